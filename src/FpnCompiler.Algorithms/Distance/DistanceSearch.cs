namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Bounds a matrix's distance on its smallest projection, and moves to a larger one only if the logicals do not lift.
/// Logicals of weight <paramref name="knownUpper"/> or more are of no interest.
/// </summary>
internal sealed class DistanceSearch(ProjectionChain chain, WorkBudget budget, int knownUpper)
{
    private const int MaxLiftAttempts = 400;

    // Hook errors tie a logical to neighbouring rounds, but seldom to more than these.
    private static readonly int[] WindowRounds = [2, 3];

    private readonly HashSet<(int Level, ulong Hash)> tried = [];

    // Each searches some columns of one level.
    private List<(LogicalSearch Search, int Level, int[] Columns)>? windows;
    private int lower = 1;
    private int[]? witness;

    private int Upper => witness?.Length ?? knownUpper;

    private bool IsOpen => lower < Upper;

    /// <summary>A proven lower bound, at most the known upper one, and the lightest logical found below that.</summary>
    public (int Lower, int[]? Witness) Run()
    {
        foreach (int level in chain.AffordableLevels(budget).TakeWhile(_ => IsOpen))
        {
            Solve(level);
        }

        GuessInWindows(budget.End);
        return lower <= Upper
            ? (lower, witness)
            : throw new InvalidOperationException("The distance search contradicts itself.");
    }

    private void Solve(int level)
    {
        var search = new LogicalSearch(chain[level], budget);
        int[]? lightest = null;
        var bounds = new SearchBounds(lower, Upper, logical =>
        {
            lightest = logical;
            Offer(level, logical);
        });

        // A projection leaves a little work for lifting what it has found.
        search.Narrow(bounds, level == 0 ? long.MaxValue : budget.AllBut(20), guessElsewhere: stop =>
        {
            if (lightest?.Length < Upper)
            {
                OpenWindows(level);
                GuessHeavier(search, level, budget.Used + ((stop - budget.Used) / 2));
            }

            GuessInWindows(stop);
            return Upper;
        });
        lower = bounds.Lower;
        if (lightest?.Length < Upper)
        {
            LiftAnother(search, level, lightest);
        }
    }

    /// <summary>The lightest logical of a projection did not lift, but another of its weight may.</summary>
    private void LiftAnother(LogicalSearch search, int level, int[] lightest)
    {
        int attempts = 0;
        int weight = lightest.Length;
        search.Enumerate(weight, perStart: 4, Math.Min(budget.Share(4), 2 * budget.Used), logical =>
        {
            Offer(level, logical);
            attempts++;
            return Upper > weight && attempts < MaxLiftAttempts ? weight : 0;
        });
        if (Upper > weight + 1 && !budget.IsSpent)
        {
            LiftWithExtraFaults(level, lightest);
        }

        if (Upper > weight)
        {
            GuessHeavier(search, level, Math.Min(budget.Share(2), 4 * budget.Used));
            OpenWindows(level);
        }
    }

    /// <summary>Tries to lift every logical that would lower the bound, and not just the lightest.</summary>
    private void GuessHeavier(LogicalSearch search, int level, long stop) => search.Guess(Upper - 1, stop, logical =>
    {
        if (tried.Add((level, SplitMix.HashOfSet(logical))))
        {
            Offer(level, logical);
        }

        return IsOpen ? Upper - 1 : 0;
    });

    /// <summary>
    /// Lifts a logical at the price of faults that the projection does not see, such as measurement errors.
    /// </summary>
    private void LiftWithExtraFaults(int level, int[] logical)
    {
        Projection projection = chain.Onto(level);
        FaultMatrix fine = projection.Fine;
        int[] preimages = [.. logical.SelectMany(projection.Preimages)];
        HashSet<int> near = [.. preimages.SelectMany(column => fine.Detectors(column).ToArray())];
        bool IsNear(int column) => fine.Detectors(column).ToArray().Any(near.Contains);
        int[] columns = [.. preimages, .. projection.Vanishing.Where(IsNear)];
        var search = new LogicalSearch(fine.Select(columns), budget);
        var bounds = new SearchBounds(lower, Upper, set => Offer(level - 1, Array.ConvertAll(set, i => columns[i])));
        search.Narrow(bounds, Math.Min(budget.Share(8), 2 * budget.Used), guessElsewhere: _ => Upper);
    }

    /// <summary>
    /// Where logicals of a sum over time do not lift, a witness is sought in the first rounds as they are.
    /// </summary>
    private void OpenWindows(int level)
    {
        if (windows is not null || budget.IsSpent)
        {
            return;
        }

        FaultMatrix fine = chain[level - 1];
        windows = [];
        foreach (int rounds in WindowRounds)
        {
            int end = rounds * chain[level].DetectorCount;
            bool IsInside(int column) => fine.Detectors(column) is [.., int last] && last < end;
            if (end < fine.DetectorCount)
            {
                int[] columns = [.. Enumerable.Range(0, fine.Count).Where(IsInside)];
                windows.Add((new LogicalSearch(fine.Select(columns), budget), level - 1, columns));
            }
        }
    }

    private void GuessInWindows(long stop)
    {
        for (int index = 0; index < windows?.Count && IsOpen; index++)
        {
            (LogicalSearch search, int level, int[] columns) = windows[index];
            long share = (stop - budget.Used) / (windows.Count - index);
            search.Guess(Upper - 1, budget.Used + share, set =>
            {
                Offer(level, Array.ConvertAll(set, i => columns[i]));
                return IsOpen ? Upper - 1 : 0;
            });
        }
    }

    private void Offer(int level, int[] logical)
    {
        if (logical.Length < Upper && chain.Lift(level, logical, budget) is { } lifted)
        {
            witness = lifted;
        }
    }
}
