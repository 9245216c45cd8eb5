using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>
/// Hx = [A|B] and Hz = [B'|A'], for polynomials in the cyclic shifts x and y of an l by m torus, or in x alone. With
/// three terms in each, the checks get the seven-layer order of Bravyi et al. (arXiv:2308.07915).
/// </summary>
internal sealed class BicycleFamily(bool bivariate) : CodeFamily(
    bivariate ? "bivariate-bicycle" : "generalized-bicycle", bivariate ? ["l", "m", "a", "b"] : ["l", "a", "b"])
{
    public override string[] Aliases => bivariate ? ["trivariate-bicycle"] : [];

    public override IEnumerable<NamedCode> Members => bivariate ? Bivariate : Generalized;

    private static NamedCode[] Bivariate =>
    [
        Member(6, 6, "x^3 + y + y^2", "y^3 + x + x^2", k: 12, d: 6),
        Member(15, 3, "x^9 + y + y^2", "1 + x^2 + x^7", k: 8, d: 10),
        Member(9, 6, "x^3 + y + y^2", "y^3 + x + x^2", k: 8, d: 10),
        Member(12, 6, "x^3 + y + y^2", "y^3 + x + x^2", k: 12, d: 12) with { Aliases = ["gross"] },
        Member(12, 12, "x^3 + y^2 + y^7", "y^3 + x + x^2", k: 12, d: 18) with { Aliases = ["two-gross"] },
    ];

    private static NamedCode[] Generalized =>
    [
        Member(23, 1, "1 + x^5 + x^8 + x^12", "1 + x + x^5 + x^7", k: 2, d: 9),
        Member(24, 1, "1 + x^2 + x^8 + x^15", "1 + x^2 + x^12 + x^17", k: 6, d: 8),
        Member(63, 1, "1 + x + x^14 + x^16 + x^22", "1 + x^3 + x^13 + x^20 + x^42", k: 28, d: 8),
    ];

    public override CodeDraft Read(YamlValue spec, CodeDraft file)
    {
        int m = bivariate ? spec["m"].AsInt(1, CodeLimits.Qubits) : 1;
        int l = spec["l"].AsInt(1, CodeLimits.Qubits);
        CodeLimits.RequireQubits(2L * l * m, spec["l"].Place);
        return Draft(l, m, Terms(spec["a"]), Terms(spec["b"]), spec["a"].Place);

        (int, int)[] Terms(YamlValue polynomial) => Polynomial.Parse(polynomial.AsString(), l, m, polynomial.Place);
    }

    private static NamedCode Member(int l, int m, string a, string b, int k, int d) => new(
        $"{(m == 1 ? "gb" : "bb")}-{2 * l * m}",
        (2 * l * m, k, d, d),
        place => Draft(l, m, Polynomial.Parse(a, l, m, place), Polynomial.Parse(b, l, m, place), place));

    private static CodeDraft Draft(int l, int m, (int X, int Y)[] a, (int X, int Y)[] b, Place place)
    {
        int half = l * m;
        ImmutableArray<int>[] steps = a.Length == 3 && b.Length == 3
            ? [[5, 1, 6, 3, 2, 4], [2, 3, 4, 0, 5, 1]]
            : [[], []];
        IEnumerable<Check> checks =
            from basis in Enum.GetValues<Basis>()
            from cell in Enumerable.Range(0, half)
            let left = basis == Basis.X ? Shifted(cell, a, 1) : Shifted(cell, b, -1)
            let right = basis == Basis.X ? Shifted(cell, b, 1) : Shifted(cell, a, -1)
            select new Check(basis, [.. left, .. right.Select(qubit => half + qubit)]) { Steps = steps[(int)basis] };
        return CodeDraft.Of("", 2 * half, checks, place);

        IEnumerable<int> Shifted(int cell, (int X, int Y)[] terms, int sign) =>
            from term in terms
            let x = ((cell / m) + l + (sign * term.X)) % l
            let y = ((cell % m) + m + (sign * term.Y)) % m
            select (x * m) + y;
    }
}
