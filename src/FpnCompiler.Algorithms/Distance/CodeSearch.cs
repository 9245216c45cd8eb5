using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Bounds a code's distance: its checks are the detectors, and its dual logicals the observables.
/// </summary>
internal static class CodeSearch
{
    // The default budgets, for a few tenths of a second in all. A large matrix gets more, to pay for setting it up.
    private const long GuessingWork = 1 << 26;
    private const long ProvingWork = 45_000_000;
    private const long ProvingWorkPerEntry = 30;

    /// <summary>Closes the bounds if no column has more than two checks, and otherwise narrows them.</summary>
    /// <param name="checks">The detectors.</param>
    /// <param name="duals">The observables.</param>
    /// <param name="bounds">What is known, which this updates.</param>
    /// <param name="evenWeights">Whether every logical is known to have even weight.</param>
    /// <param name="timeLimit">How long to search, in place of a fixed amount of work.</param>
    public static void Narrow(
        SparseMatrix checks, SparseMatrix duals, SearchBounds bounds, bool evenWeights, TimeSpan? timeLimit)
    {
        var matrix = new FaultMatrix(checks.RowCount, duals.RowCount);
        matrix.Reserve(checks.ColumnCount, checks.Weight + duals.Weight);
        for (int column = 0; column < checks.ColumnCount; column++)
        {
            matrix.Add(checks.Transposed[column], duals.Transposed[column]);
        }

        if (matrix.IsGraph)
        {
            new GraphSearch(matrix, new WorkBudget(long.MaxValue)) { IsBreadthFirst = true }
                .Run(bounds.Wanted, int.MaxValue, long.MaxValue, bounds.Offer);
            bounds.RaiseLower(bounds.Upper);
            return;
        }

        // One elimination of a very large matrix may cost more than all the proofs, so each side has its own budget.
        var proving = new WorkBudget(ProvingWork + (ProvingWorkPerEntry * matrix.Entries), timeLimit);
        var guessing = new WorkBudget(GuessingWork, timeLimit);
        var guesses = new RandomPivotSearch(checks, duals, guessing);
        long granted = 0;
        new LogicalSearch(matrix, proving).AlternateGuessAndProof(bounds, long.MaxValue, evenWeights, turn =>
        {
            granted += turn;
            guesses.Run(bounds, granted);
        });
        guesses.Run(bounds, guessing.End);
    }
}
