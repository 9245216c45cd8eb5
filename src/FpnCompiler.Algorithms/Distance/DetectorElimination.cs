using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Removes detectors without changing the distance. A logical holds an even number of a detector's columns, so they can
/// be replaced by their sums in pairs, and a sum is needless if other columns give it at no greater weight. That
/// disposes of most flags: a hook error plus the fault that hides its flag is usually no better than two data errors.
/// </summary>
internal sealed class DetectorElimination
{
    private const int MaxDegree = 40;

    // Beyond this a column is a long chain, and summing it further gains nothing.
    private const int MaxWeight = 64;

    private readonly FaultMatrix all;
    private readonly ColumnIndex index;
    private readonly WorkBudget budget;
    private readonly List<int>[] touching;
    private readonly List<Column> columns = [];

    private DetectorElimination(FaultMatrix matrix, WorkBudget budget)
    {
        this.budget = budget;
        all = new FaultMatrix(matrix.DetectorCount, matrix.ObservableCount);
        index = new ColumnIndex(all);
        touching = [.. Enumerable.Range(0, matrix.DetectorCount).Select(_ => new List<int>())];
        for (int column = 0; column < matrix.Count; column++)
        {
            if (!matrix[column].IsEmpty && index.Find(matrix[column]) < 0)
            {
                Add(matrix[column], 1, [column]);
            }
        }

        budget.Spend(10L * matrix.Entries);
    }

    /// <summary>Reduces a matrix whose columns all have weight 1, as far as a third of the budget allows.</summary>
    /// <returns>
    /// The reduced matrix, and a map from a set of its columns to the ascending original columns with the same sum.
    /// </returns>
    public static (FaultMatrix Reduced, Func<int[], int[]> Expand) Reduce(FaultMatrix matrix, WorkBudget budget)
    {
        if (matrix.IsGraph)
        {
            return (matrix, set => [.. set.Order()]);
        }

        long stop = budget.Share(3);
        var elimination = new DetectorElimination(matrix, budget);
        elimination.Run(stop);
        List<Column> columns = elimination.columns;
        int[] live = [.. Enumerable.Range(0, columns.Count).Where(column => columns[column].IsLive)];
        int[] Expand(int[] set) => [.. SparseMatrix.Sum(set.SelectMany(column => columns[live[column]].Originals))];
        return (elimination.all.Select(live), Expand);
    }

    private void Run(long stop)
    {
        // A detector is tried again whenever its columns have changed.
        var pending = new SortedSet<int>(Enumerable.Range(0, touching.Length));
        while (pending.Count > 0)
        {
            int[] pass = [.. pending.Where(d => touching[d].Count is > 0 and <= MaxDegree)
                .OrderBy(d => touching[d].Count)];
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
        int[] old = [.. touching[detector]];
        if (old.Length > MaxDegree || old.Any(column => all.Weight(column) > MaxWeight))
        {
            return;
        }

        Array.ForEach(old, Remove);
        int firstNew = all.Count;
        var pairs = old.SelectMany((a, i) =>
            old.Take(i).Select(b => (A: a, B: b, Weight: all.Weight(a) + all.Weight(b))));
        foreach ((int a, int b, int weight) in pairs.OrderBy(pair => pair.Weight))
        {
            budget.Spend(60);
            int[] sum = FaultMatrix.Xor(all[a], all[b]);
            if (sum.Length == 0 || IsSumOfOthers(sum, weight, parts: 3))
            {
                continue;
            }

            if (all.Count - firstNew == old.Length)
            {
                // The matrix would grow, so leave it as it was.
                Array.ForEach([.. Enumerable.Range(firstNew, old.Length)], Remove);
                Array.ForEach(old, Revive);
                return;
            }

            Add(sum, weight, FaultMatrix.Xor(columns[a].Originals, columns[b].Originals));
        }

        changed.UnionWith(old.SelectMany(column => all.Detectors(column).ToArray()));
    }

    private bool IsSumOfOthers(int[] rows, int weight, int parts)
    {
        if (Fits(index.Find(rows), weight))
        {
            return true;
        }

        List<int>? rarest = null;
        foreach (int row in rows)
        {
            if (row < touching.Length && (rarest is null || touching[row].Count < rarest.Count))
            {
                rarest = touching[row];
            }
        }

        if (rarest is null)
        {
            return false;
        }

        budget.Spend(6 * rarest.Count);
        ulong hash = SplitMix.HashOfSet(rows);
        foreach (int first in rarest)
        {
            int second = index.Guess(hash ^ columns[first].Hash);
            if (Fits(second, weight - all.Weight(first))
                && all[second].SequenceEqual(FaultMatrix.Xor(rows, all[first])))
            {
                return true;
            }
        }

        return parts > 2 && rarest.Exists(first => weight - all.Weight(first) >= 2 && budget.Spend(30)
            && IsSumOfOthers(FaultMatrix.Xor(rows, all[first]), weight - all.Weight(first), parts - 1));
    }

    private bool Fits(int column, int weight) => column >= 0 && columns[column].IsLive && all.Weight(column) <= weight;

    private void Add(ReadOnlySpan<int> rows, int weight, int[] originals)
    {
        columns.Add(new Column(originals, SplitMix.HashOfSet(rows)));
        Revive(all.Add(rows, weight));
    }

    private void Revive(int column)
    {
        columns[column].IsLive = true;
        index.Put(column);
        foreach (int detector in all.Detectors(column))
        {
            touching[detector].Add(column);
        }
    }

    private void Remove(int column)
    {
        columns[column].IsLive = false;
        foreach (int detector in all.Detectors(column))
        {
            budget.Spend(10 + (touching[detector].Count / 8));
            touching[detector].Remove(column);
        }
    }

    private sealed record Column(int[] Originals, ulong Hash)
    {
        public bool IsLive { get; set; }
    }
}
