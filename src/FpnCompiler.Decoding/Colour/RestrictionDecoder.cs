using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Files;

namespace FpnCompiler.Decoding.Colour;

/// <summary>The flagged Restriction decoder of arXiv:2409.14283, for hyperbolic and planar colour codes.</summary>
internal sealed class RestrictionDecoder : IDecoder
{
    public const string FullName = "restriction";

    /// <summary>The variant that uses flags for matching only, without the rule for a flag edge that appears twice.</summary>
    public const string BaselineName = "restriction-baseline";

    private readonly RestrictionTables[] bases;
    private readonly RestrictionPass[] passes;

    private RestrictionDecoder(RestrictionTables[] bases, string name)
    {
        this.bases = bases;
        Name = name;
        passes = Array.ConvertAll(bases, tables => new RestrictionPass(tables, flagEdgeRule: name == FullName));
    }

    public string Name { get; }

    /// <exception cref="InputException">The model is not a colour code's.</exception>
    public static RestrictionDecoder Create(DetectorErrorModel dem, string name)
    {
        ColouredChecks[] coloured = ColouredChecks.Of(dem)
            ?? throw Refusal.Of(name, "the detectors' fourth coordinates give no colours, and the faults imply none");
        RestrictionTables[] bases = Array.ConvertAll(coloured, basis => new RestrictionTables(basis));
        return bases.All(tables => tables.Flattens)
            ? new RestrictionDecoder(bases, name)
            : throw Refusal.Of(name, "its rounds do not flatten to one colour code, with a check's first two coordinates the same in every round");
    }

    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        observables.Clear();
        bool found = true;
        foreach (RestrictionPass pass in passes)
        {
            found &= pass.TryDecode(detectors, observables);
        }

        return found;
    }

    public IDecoder Fork() => new RestrictionDecoder(bases, Name);
}
