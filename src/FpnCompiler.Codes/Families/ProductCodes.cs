using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>Codes made of two blocks of qubits, from a pair of polynomials or of classical codes.</summary>
internal static class ProductCodes
{
    /// <summary>
    /// Hx = [A|B] and Hz = [B'|A'], for polynomials in the cyclic shifts x and y of an l by m torus. With three terms in each, the checks
    /// get the seven-layer order of Bravyi et al. (arXiv:2308.07915).
    /// </summary>
    public static (int N, IEnumerable<Check> Checks) Bicycle(int l, int m, (int X, int Y)[] a, (int X, int Y)[] b)
    {
        int half = l * m;
        ImmutableArray<int>[] steps = a.Length == 3 && b.Length == 3 ? [[5, 1, 6, 3, 2, 4], [2, 3, 4, 0, 5, 1]] : [[], []];
        return (2 * half,
            from basis in Enum.GetValues<Basis>()
            from cell in Enumerable.Range(0, half)
            let left = basis == Basis.X ? Shifted(cell, a, 1) : Shifted(cell, b, -1)
            let right = basis == Basis.X ? Shifted(cell, b, 1) : Shifted(cell, a, -1)
            select new Check(basis, [.. left, .. right.Select(qubit => half + qubit)]) { Steps = steps[(int)basis] });

        IEnumerable<int> Shifted(int cell, (int X, int Y)[] terms, int sign) =>
            terms.Select(term => (((cell / m) + l + (sign * term.X)) % l * m) + (((cell % m) + m + (sign * term.Y)) % m));
    }

    /// <summary>Hx = [H1 ⊗ I | I ⊗ H2'] and Hz = [I ⊗ H2 | H1' ⊗ I] (Tillich and Zémor).</summary>
    public static (int N, IEnumerable<Check> Checks) HypergraphProduct(SparseMatrix h1, SparseMatrix h2, Place place)
    {
        (int n1, int m1, int n2, int m2) = (h1.ColumnCount, h1.RowCount, h2.ColumnCount, h2.RowCount);
        int n = CodeLimits.RequireQubits(((long)n1 * n2) + ((long)m1 * m2), place);
        IEnumerable<Check> x =
            from row in Enumerable.Range(0, m1)
            from bit in Enumerable.Range(0, n2)
            select new Check(
                Basis.X, [.. h1[row].ToArray().Select(i => Left(i, bit)), .. h2.Transposed[bit].ToArray().Select(j => Right(row, j))]);
        IEnumerable<Check> z =
            from bit in Enumerable.Range(0, n1)
            from row in Enumerable.Range(0, m2)
            select new Check(
                Basis.Z, [.. h2[row].ToArray().Select(j => Left(bit, j)), .. h1.Transposed[bit].ToArray().Select(i => Right(i, row))]);
        return (n, x.Concat(z));

        int Left(int i, int j) => (i * n2) + j;
        int Right(int i, int j) => (n1 * n2) + (i * m2) + j;
    }
}
