using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>A member of a family that has a name and published parameters. It is built when it is asked for.</summary>
internal sealed record NamedCode(string Name, (int N, int K, int DX, int DZ) Parameters, Func<Place, CodeDraft> Make)
{
    /// <summary>Its other names in the literature.</summary>
    public string[] Aliases { get; init; } = [];
}

/// <summary>A construction of codes, which a spec names under <c>family</c>.</summary>
/// <param name="name">In lower case, with hyphens.</param>
/// <param name="keys">The keys of its parameters in a spec.</param>
internal abstract class CodeFamily(string name, params string[] keys)
{
    public string Name => name;

    public string[] Keys => keys;

    /// <summary>Its other names.</summary>
    public virtual string[] Aliases => [];

    /// <summary>Its members in the catalog.</summary>
    public virtual IEnumerable<NamedCode> Members => [];

    /// <summary>The code that a spec describes. One without a name gets its file's.</summary>
    /// <param name="spec">The spec.</param>
    /// <param name="file">The empty draft of the spec's file, which takes warnings.</param>
    public abstract CodeDraft Read(YamlValue spec, CodeDraft file);
}
