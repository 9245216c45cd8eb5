using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Families;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>The codes that <see cref="CssCode.Load"/> knows by name.</summary>
public static partial class CodeCatalog
{
    /// <summary>The single codes: the 30 hyperbolic codes of arXiv:2409.14283, bicycle codes and others.</summary>
    public static ImmutableArray<CatalogEntry> Entries { get; } =
        [.. CodeFamilies.All.SelectMany(family => family.Members.Select(code => new CatalogEntry(family.Name, code)))];

    /// <summary>
    /// The families with a code for each distance D: a pattern such as <c>surface-D</c>, and what it is.
    /// </summary>
    public static ImmutableArray<(string Pattern, string Description)> Families { get; } =
        [.. Sized.SelectMany(family => family.Patterns)];

    private static IEnumerable<SizedFamily> Sized => CodeFamilies.All.OfType<SizedFamily>();

    /// <summary>Whether a text is taken as a name, and not as a path.</summary>
    internal static bool IsName(string typed) => Parameters().IsMatch(typed) || Maker(typed) is not null;

    /// <summary>The code of a name in any case, or of parameters such as <c>[[144,12,12]]</c>; else null.</summary>
    internal static CodeDraft? Find(string typed)
    {
        if (Parameters().Match(typed) is not { Success: true } match)
        {
            return Maker(typed)?.Invoke(new Place(typed));
        }

        int Number(int group) => int.Parse(match.Groups[group].ValueSpan, provider: null);
        string[] names = [.. WithParameters(Number(1), Number(2), Number(3))];
        if (names is not [string name])
        {
            throw new InputException(names.Length == 0
                ? $"no code in the catalog is {typed}; `fpnc codes list` shows those that have names"
                : $"{typed} could be {string.Join(" or ", names)}; give the name");
        }

        CodeDraft draft = Find(name)!;
        draft.Warnings.Add($"{typed} is taken as {name}; other codes may have the same parameters");
        return draft;
    }

    /// <summary>The stated distance of the code with exactly this name, n and k; null if there is none.</summary>
    internal static int? DistanceOf(string name, double n, double k)
    {
        if (Entries.FirstOrDefault(entry => entry.Name == name) is { } single)
        {
            return single.N == n && single.K == k ? single.Distance : null;
        }

        int dash = name.LastIndexOf('-');
        return dash > 0 && CodeFamilies.Named(name[..dash]) is SizedFamily family
            && int.TryParse(name.AsSpan(dash + 1), provider: null, out int d)
            && family.Has(d) && family.Qubits(d) == n && family.K == k
            ? d
            : null;
    }

    /// <summary>The name that the user may have meant, or null.</summary>
    internal static string? Nearest(string typed)
    {
        string name = CodeFamilies.Normalised(typed);
        string size = Size().Match(name) is { Success: true } match ? match.Value : "3";
        IEnumerable<string> sized =
            Sized.Where(family => family.OfSize(size) is not null).Select(family => $"{family.Name}-{size}");
        IEnumerable<string> single = Entries.SelectMany(entry => entry.Code.Aliases.Prepend(entry.Name));
        return Spelling.Nearest(name.Replace("-code", ""), sized.Concat(single));
    }

    private static Func<Place, CodeDraft>? Maker(string typed)
    {
        string name = CodeFamilies.Normalised(typed);
        if (Entries.FirstOrDefault(entry => entry.Name == name || entry.Code.Aliases.Contains(name)) is { } found)
        {
            return _ =>
            {
                CodeDraft draft = found.Code.Make(new Place(found.Name));
                (draft.Name, draft.Distance) = (found.Name, found.Distance);
                return draft;
            };
        }

        int dash = name.LastIndexOf('-');
        return dash > 0 && CodeFamilies.Named(name[..dash]) is SizedFamily family
            ? family.OfSize(name[(dash + 1)..])
            : null;
    }

    // Single codes come first: the smallest members of the colour families are the Steane code again.
    private static IEnumerable<string> WithParameters(int n, int k, int d)
    {
        CatalogEntry[] single = [.. Entries.Where(entry => (entry.N, entry.K, entry.Distance) == (n, k, d))];
        return single.Length > 0
            ? single.Select(entry => entry.Name)
            : Sized.Where(family => family.ProtectsBothBases && family.Has(d) && family.Qubits(d) == n && family.K == k)
                .Select(family => $"{family.Name}-{d}");
    }

    [GeneratedRegex(@"^\s*\[\[? *([0-9]{1,9}) *, *([0-9]{1,9}) *, *([0-9]{1,9}) *\]\]?\s*$")]
    private static partial Regex Parameters();

    [GeneratedRegex("[0-9]+(x[0-9]+)?$")]
    private static partial Regex Size();
}
