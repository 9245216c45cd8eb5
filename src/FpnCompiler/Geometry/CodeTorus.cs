using FpnCompiler.Codes;

namespace FpnCompiler.Geometry;

/// <summary>
/// A code with two qubits on each cell of a torus, whose checks are the same round every cell: a toric or a bivariate
/// bicycle code. It is recognised from the usual ways to number such qubits.
/// </summary>
/// <param name="Size">The cells along each side.</param>
/// <param name="BlockStride">How far apart the numbers of a cell's two qubits are.</param>
internal sealed record CodeTorus(Cell Size, int BlockStride)
{
    // A narrower torus is a ring, which folds to a strip with very long couplers.
    private const int LeastSide = 3;

    /// <summary>The torus of a code, or null.</summary>
    public static CodeTorus? Of(int n, ImmutableArray<Check> checks)
    {
        int cells = n / 2;
        HashSet<ImmutableArray<int>> supports = new(checks.Select(check => check.Qubits), SupportComparer.Instance);
        IEnumerable<CodeTorus> tori =
            from columns in Enumerable.Range(LeastSide, Math.Max(0, (cells / LeastSide) - LeastSide + 1))
            where n % (2 * columns) == 0
            from stride in new[] { cells, columns, 1 }
            select new CodeTorus(new Cell(columns, cells / columns), stride);
        return tori.Select(torus => (Torus: torus, Missing: torus.MissingShifts(supports)))
            .Where(fit => fit.Missing <= MostMissing(supports))
            .OrderBy(fit => fit.Missing)
            .Select(fit => fit.Torus)
            .FirstOrDefault();
    }

    /// <summary>Which of a cell's two qubits this is.</summary>
    public int BlockOf(int qubit) => qubit / BlockStride % 2;

    public Cell CellOf(int qubit)
    {
        int number = (qubit / (2 * BlockStride) * BlockStride) + (qubit % BlockStride);
        return new Cell(number % Size.X, number / Size.X);
    }

    // Redundant checks may have been dropped.
    private static int MostMissing(HashSet<ImmutableArray<int>> supports) => supports.Count / 2;

    private int Shifted(int qubit, Cell by)
    {
        Cell cell = CellOf(qubit) + by;
        int number = (cell.Y % Size.Y * Size.X) + (cell.X % Size.X);
        return (((2 * (number / BlockStride)) + BlockOf(qubit)) * BlockStride) + (number % BlockStride);
    }

    /// <summary>How often a step along either side turns a check into something else.</summary>
    private int MissingShifts(HashSet<ImmutableArray<int>> supports)
    {
        IEnumerable<ImmutableArray<int>> shifted =
            from support in supports
            from step in Cell.Directions.Take(2)
            select support.Select(qubit => Shifted(qubit, step)).Order().ToImmutableArray();
        return shifted.Where(support => !supports.Contains(support)).Take(MostMissing(supports) + 1).Count();
    }
}
