namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Removes detectors without changing the distance. A logical holds an even number of a detector's columns, so they can
/// be replaced by their sums in pairs, and a sum is needless if other columns give it at no greater weight. That
/// disposes of most flags: a hook error plus the fault that hides its flag is usually no better than two data errors.
/// </summary>
internal sealed class DetectorElimination
{
    // Beyond this a column is a long chain, and summing it further gains nothing.
    private const int MaxWeight = 64;

    // Every sum of this many columns can be tried.
    private const int ShortSum = 3;

    private static readonly Limits Quick = new(MaxDegree: 40, MaxGrowth: 1, int.MaxValue, TriesLongSums: false);

    private readonly Limits limits;
    private readonly ColumnPool pool;
    private readonly FaultMatrix all;
    private readonly WorkBudget budget;

    private DetectorElimination(FaultMatrix matrix, Limits limits, WorkBudget budget)
    {
        (this.limits, this.budget) = (limits, budget);
        pool = new ColumnPool(matrix, budget);
        all = pool.All;
        for (int column = 0; column < matrix.Count; column++)
        {
            if (!matrix[column].IsEmpty && !pool.Has(matrix[column], matrix.Weight(column)))
            {
                pool.Add(matrix[column], matrix.Weight(column), [column]);
            }
        }

        budget.Spend(10L * matrix.Entries);
    }

    /// <summary>Reduces a matrix whose columns all have weight 1, as far as a third of the budget allows.</summary>
    public static ReducedMatrix Reduce(FaultMatrix matrix, WorkBudget budget)
    {
        if (matrix.IsGraph)
        {
            return new(matrix, set => [.. set.Order()]);
        }

        long stop = budget.Share(3);
        var elimination = new DetectorElimination(matrix, Quick, budget);
        elimination.Run([.. Enumerable.Range(0, matrix.DetectorCount)], stop);
        return elimination.pool.Result();
    }

    /// <summary>
    /// Removes the flags that <see cref="Reduce"/> left, even if the matrix grows: their sums are heavy, and cost a
    /// search little. A flag is taken to be any detector that one fault fires alone. The distance is unchanged if it is
    /// at most <paramref name="heaviestWanted"/>, and otherwise stays above that.
    /// </summary>
    public static ReducedMatrix RemoveFlags(FaultMatrix matrix, int heaviestWanted, WorkBudget budget)
    {
        long stop = budget.Share(3);
        var thorough = new Limits(MaxDegree: 64, MaxGrowth: 3, heaviestWanted, TriesLongSums: true);
        var elimination = new DetectorElimination(matrix, thorough, budget);
        bool IsFlag(int detector) => elimination.pool.Has([detector], weight: 1);
        elimination.Run([.. Enumerable.Range(0, matrix.DetectorCount).Where(IsFlag)], stop);
        elimination.RemoveNeedlessColumns(stop);
        return elimination.pool.Result();
    }

    private void Run(HashSet<int> removable, long stop)
    {
        bool IsWorthTrying(int detector) => removable.Contains(detector)
            && pool.Touching(detector).Count > 0 && pool.Touching(detector).Count <= limits.MaxDegree;

        // A detector is tried again whenever its columns have changed.
        var pending = new SortedSet<int>(removable);
        while (pending.Count > 0)
        {
            int[] pass = [.. pending.Where(IsWorthTrying).OrderBy(d => pool.Touching(d).Count)];
            pending.Clear();
            foreach (int detector in pass.TakeWhile(_ => budget.IsBefore(stop)))
            {
                pending.Remove(detector);
                TryEliminate(detector, pending);
            }
        }
    }

    private void TryEliminate(int detector, SortedSet<int> changed)
    {
        int[] old = [.. pool.Touching(detector)];
        if (old.Length > limits.MaxDegree || old.Any(column => all.Weight(column) > MaxWeight))
        {
            return;
        }

        Array.ForEach(old, pool.Remove);
        int firstNew = all.Count;
        var pairs = old.SelectMany((a, i) =>
            old.Take(i).Select(b => (A: a, B: b, Weight: all.Weight(a) + all.Weight(b))));
        var wanted = pairs.Where(pair => pair.Weight <= limits.HeaviestWanted).OrderBy(pair => pair.Weight);
        foreach ((int a, int b, int weight) in wanted)
        {
            budget.Spend(60);
            int[] sum = FaultMatrix.Xor(all[a], all[b]);
            if (sum.Length == 0 || IsNeedless(sum, weight))
            {
                continue;
            }

            if (all.Count - firstNew == limits.MaxGrowth * old.Length)
            {
                // The matrix would grow too much, so leave it as it was.
                Array.ForEach([.. Enumerable.Range(firstNew, all.Count - firstNew)], pool.Remove);
                Array.ForEach(old, pool.Revive);
                return;
            }

            pool.Add(sum, weight, FaultMatrix.Xor(pool.OriginalsOf(a), pool.OriginalsOf(b)));
        }

        changed.UnionWith(old.SelectMany(column => all.Detectors(column).ToArray()));
    }

    /// <summary>Columns that later sums made needless slow a search, and hide symmetries.</summary>
    private void RemoveNeedlessColumns(long stop)
    {
        var sums = Enumerable.Range(0, all.Count).Where(column => pool.IsLive(column) && all.Weight(column) > 1);
        foreach (int column in sums.TakeWhile(_ => budget.IsBefore(stop)))
        {
            pool.Remove(column);
            if (all.Weight(column) <= limits.HeaviestWanted && !IsNeedless([.. all[column]], all.Weight(column)))
            {
                pool.Revive(column);
            }
        }
    }

    private bool IsNeedless(int[] rows, int weight) => limits.TriesLongSums && weight > ShortSum
        ? pool.HasLongSum(rows, weight)
        : pool.HasSum(rows, weight, parts: ShortSum);

    /// <param name="MaxDegree">A detector with more columns stays.</param>
    /// <param name="MaxGrowth">So does one whose columns would become more than this many times as many.</param>
    /// <param name="HeaviestWanted">Heavier sums are dropped.</param>
    /// <param name="TriesLongSums">Whether a heavy sum is compared with those of more than a few columns.</param>
    private sealed record Limits(int MaxDegree, int MaxGrowth, int HeaviestWanted, bool TriesLongSums);
}
