using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Algorithms.Symmetry;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>Finds the symmetries of a matrix that take each logical to a logical of the same weight.</summary>
internal static class ColumnOrbits
{
    private const int DetectorColour = 0;

    // Work for each entry of the matrix: for some hundreds of refinements, and for one pass of building or checking.
    private const long MostWorkPerEntry = 1500;
    private const long PassPerEntry = 30;

    /// <summary>All the columns, in their orbits. Without symmetries each is an orbit by itself.</summary>
    public static int[][] Of(FaultMatrix matrix, WorkBudget budget)
    {
        // The vertices are the columns, and then the detectors that have any.
        int[][] detectors = Array.FindAll(matrix.ColumnsByDetector(), columns => columns.Length > 0);
        int[] colours =
            [.. Enumerable.Range(0, matrix.Count).Select(matrix.Weight), .. detectors.Select(_ => DetectorColour)];
        var edges = detectors.SelectMany((columns, detector) => columns.Select(c => (c, matrix.Count + detector)));
        var portion = new WorkBudget(Math.Min(MostWorkPerEntry * matrix.Entries, budget.Share(3) - budget.Used));
        List<int[]> generators = Automorphisms.Generators(colours, edges, portion);
        budget.Spend(portion.Used + (PassPerEntry * matrix.Entries));

        long stop = budget.Share(3);
        IEnumerable<int[]> symmetries = generators.TakeWhile(_ => budget.IsBefore(stop))
            .Select(generator => generator[..matrix.Count])
            .Where(symmetry => KeepsLogicals(matrix, symmetry, budget));
        return Permutations.Orbits(symmetries, matrix.Count);
    }

    /// <summary>
    /// A symmetry of the detectors takes silent sets to silent sets. It keeps the logicals among them just if the
    /// images of the observables are sums of rows. That fails where only some logical qubits are observed.
    /// </summary>
    private static bool KeepsLogicals(FaultMatrix matrix, int[] symmetry, WorkBudget budget)
    {
        budget.Spend(PassPerEntry * matrix.Entries);
        var columns = Enumerable.Range(0, matrix.Count).Select(column => matrix[column].ToImmutableArray());
        ImmutableArray<int>[] rows =
            [.. new SparseMatrix(matrix.DetectorCount + matrix.ObservableCount, columns).Transposed.Rows];
        var images = rows.Skip(matrix.DetectorCount).Select(row => SparseMatrix.Sum(row.Select(c => symmetry[c])));
        int Rank(IEnumerable<ImmutableArray<int>> of) => new Elimination(new SparseMatrix(matrix.Count, of)).Rank;
        return Rank(rows) == Rank(rows.Concat(images));
    }
}
