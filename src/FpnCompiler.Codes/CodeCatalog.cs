using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Families;
using FpnCompiler.Codes.Hyperbolic;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>A named code with its published parameters. The code itself is built when it is loaded.</summary>
internal sealed class CatalogEntry
{
    internal CatalogEntry(string name, string family, (int N, int K, int DX, int DZ) parameters, Func<Place, CodeDraft> make)
    {
        (Name, Family, Make) = (name, family, make);
        (N, K, DistanceX, DistanceZ) = parameters;
    }

    /// <summary>The name that <see cref="CssCode.Load"/> takes.</summary>
    public string Name { get; }

    /// <summary>The family, as a spec names it.</summary>
    public string Family { get; }

    /// <summary>The number of data qubits.</summary>
    public int N { get; }

    /// <summary>The number of logical qubits.</summary>
    public int K { get; }

    /// <summary>The published weight of the lightest logical X.</summary>
    public int DistanceX { get; }

    /// <summary>The published weight of the lightest logical Z.</summary>
    public int DistanceZ { get; }

    internal Func<Place, CodeDraft> Make { get; }
}

/// <summary>The codes that have names.</summary>
internal static class CodeCatalog
{
    /// <summary>The single codes: the 30 hyperbolic codes of arXiv:2409.14283, bicycle codes and others.</summary>
    public static ImmutableArray<CatalogEntry> Entries { get; } =
    [
        Hyperbolic(colour: false, 4, 5, (60, 8, 6, 4), "(aabb)^3"),
        Hyperbolic(colour: false, 4, 5, (160, 18, 8, 6), "(aabbAbb)^2"),
        Hyperbolic(colour: false, 4, 5, (360, 38, 8, 8), "(aabb)^4"),
        Hyperbolic(colour: false, 4, 5, (660, 68, 10, 8), "(aBaBaBaBB)^2"),
        Hyperbolic(colour: false, 4, 5, (1800, 182, 10, 10), "(aabbaBaBBaB)^2"),
        Hyperbolic(colour: false, 4, 5, (1920, 194, 12, 10), "(aabbaaBabbAbb)^2"),
        Hyperbolic(colour: false, 4, 6, (36, 8, 4, 4), "(aabb)^2"),
        Hyperbolic(colour: false, 4, 6, (336, 58, 8, 6), "aabbbaBabABBaBBB"),
        Hyperbolic(colour: false, 4, 6, (864, 146, 10, 8), "aabbaabbbaaBBAABBB"),
        Hyperbolic(colour: false, 5, 5, (30, 8, 3, 3), "(aB)^3"),
        Hyperbolic(colour: false, 5, 5, (40, 10, 4, 4), "(aabb)^2"),
        Hyperbolic(colour: false, 5, 5, (80, 18, 5, 5), "aabbAbbaaB"),
        Hyperbolic(colour: false, 5, 5, (150, 32, 6, 6), "aabbAbAABBaB"),
        Hyperbolic(colour: false, 5, 5, (900, 182, 8, 8), "aabbAbAbAABBaBaB"),
        Hyperbolic(colour: false, 5, 6, (60, 18, 4, 3), "(aabb)^2"),
        Hyperbolic(colour: false, 5, 6, (120, 34, 6, 5), "aabbAbbaaBB"),
        Hyperbolic(colour: false, 5, 6, (2520, 674, 8, 6), "(aabbaBB)^2", "(aaBB)^4"),
        Hyperbolic(colour: true, 4, 6, (24, 8, 4, 4), "abcacb"),
        Hyperbolic(colour: true, 4, 6, (120, 24, 6, 6), "ababcbacabc"),
        Hyperbolic(colour: true, 4, 6, (216, 40, 8, 8), "abcabcacbacb"),
        Hyperbolic(colour: true, 4, 6, (1320, 224, 10, 10), "ababcabcacbabcabacabc"),
        Hyperbolic(colour: true, 4, 6, (1440, 244, 12, 12), "(abcacb)^3", "(ababcabcabc)^2"),
        Hyperbolic(colour: true, 4, 8, (32, 12, 4, 4), "abacbc"),
        Hyperbolic(colour: true, 4, 8, (400, 104, 8, 8), "ababcababcabcbac", "(abacbc)^5"),
        Hyperbolic(colour: true, 4, 8, (2688, 676, 12, 12), "(ababcacbc)^2", "(abacbc)^3"),
        Hyperbolic(colour: true, 4, 10, (40, 16, 4, 4), "abcacb"),
        Hyperbolic(colour: true, 4, 10, (1000, 304, 8, 8), "abcabcacbacb"),
        Hyperbolic(colour: true, 5, 8, (320, 116, 4, 4), "abcabcabcacb"),
        Hyperbolic(colour: true, 5, 8, (360, 130, 6, 6), "ababcabcacabc"),
        Hyperbolic(colour: true, 5, 8, (1920, 676, 8, 8), "ababcbcacabcabc"),
        Bicycle(6, 6, "x^3 + y + y^2", "y^3 + x + x^2", k: 12, d: 6),
        Bicycle(15, 3, "x^9 + y + y^2", "1 + x^2 + x^7", k: 8, d: 10),
        Bicycle(9, 6, "x^3 + y + y^2", "y^3 + x + x^2", k: 8, d: 10),
        Bicycle(12, 6, "x^3 + y + y^2", "y^3 + x + x^2", k: 12, d: 12),
        Bicycle(12, 12, "x^3 + y^2 + y^7", "y^3 + x + x^2", k: 12, d: 18),
        Bicycle(23, 1, "1 + x^5 + x^8 + x^12", "1 + x + x^5 + x^7", k: 2, d: 9),
        Bicycle(24, 1, "1 + x^2 + x^8 + x^15", "1 + x^2 + x^12 + x^17", k: 6, d: 8),
        Bicycle(63, 1, "1 + x + x^14 + x^16 + x^22", "1 + x^3 + x^13 + x^20 + x^42", k: 28, d: 8),
        new("hgp-58", "hypergraph-product", (58, 16, 3, 3), place =>
            CodeDraft.Of(ProductCodes.HypergraphProduct(Hamming(), Hamming(), place), place)),
        new("steane", "steane", (7, 1, 3, 3), place => CodeDraft.Of(PlanarCodes.Steane(), place)),
    ];

    /// <summary>The families with a code for each distance D: a pattern such as <c>surface-D</c>, and what it is.</summary>
    public static ImmutableArray<(string Pattern, string Description)> Families { get; } =
        [.. SizedFamily.All.Select(family => ($"{family.Name}-D", family.Description))];

    /// <summary>The code of a name, in any case; null if there is none.</summary>
    internal static CodeDraft? Find(string typed)
    {
        string name = Normalised(typed);
        if (Entries.FirstOrDefault(entry => entry.Name == name) is { } found)
        {
            CodeDraft draft = found.Make(new Place(name));
            (draft.Name, draft.Distance) = (name, Math.Min(found.DistanceX, found.DistanceZ));
            return draft;
        }

        int dash = name.LastIndexOf('-');
        return dash > 0 && SizedFamily.Named(name[..dash]) is { } family && int.TryParse(name.AsSpan(dash + 1), out int distance)
            ? family.Draft(distance, new Place(typed))
            : null;
    }

    /// <summary>The name that the user may have meant, or null.</summary>
    internal static string? Nearest(string typed)
    {
        string name = Normalised(typed);
        string digits = name[name.AsSpan().TrimEnd("0123456789").Length..];
        IEnumerable<string> sized = SizedFamily.All.Select(family => $"{family.Name}-{(digits.Length > 0 ? digits : "3")}");
        return Spelling.Nearest(name, sized.Concat(Entries.Select(entry => entry.Name)));
    }

    internal static string Normalised(string name) => name.Trim().ToLowerInvariant().Replace('_', '-').Replace("colour", "color");

    private static CatalogEntry Hyperbolic(bool colour, int r, int s, (int N, int K, int DX, int DZ) parameters, params string[] relators) =>
        new($"{(colour ? "hcc" : "hsc")}-{r}-{s}-{parameters.N}", colour ? "hyperbolic-color" : "hyperbolic-surface", parameters, place =>
        {
            var tiling = new Tiling(colour, r, s, place);
            return tiling.Quotient(relators.Select(relator => Relator.Parse(relator, tiling, place)), place);
        });

    private static CatalogEntry Bicycle(int l, int m, string a, string b, int k, int d) =>
        new($"{(m == 1 ? "gb" : "bb")}-{2 * l * m}", m == 1 ? "generalized-bicycle" : "bivariate-bicycle", (2 * l * m, k, d, d), place =>
            CodeDraft.Of(ProductCodes.Bicycle(l, m, Polynomial.Parse(a, l, m, place), Polynomial.Parse(b, l, m, place)), place));

    private static SparseMatrix Hamming() => new(7, [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]);
}
