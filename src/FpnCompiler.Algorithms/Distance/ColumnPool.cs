using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// The columns of a matrix that is being reduced, each the sum of some original ones. A column is needless if others
/// give its sum at no greater weight.
/// </summary>
internal sealed class ColumnPool
{
    private readonly ColumnIndex index;
    private readonly WorkBudget budget;
    private readonly List<int>[] touching;
    private readonly List<Column> columns = [];

    /// <summary>An empty pool with the rows of a matrix.</summary>
    public ColumnPool(FaultMatrix original, WorkBudget budget)
    {
        this.budget = budget;
        All = new FaultMatrix(original.DetectorCount, original.ObservableCount);
        index = new ColumnIndex(All);
        touching = [.. Enumerable.Range(0, original.DetectorCount).Select(_ => new List<int>())];
    }

    /// <summary>Every column that was ever added.</summary>
    public FaultMatrix All { get; }

    public IReadOnlyList<int> Touching(int detector) => touching[detector];

    public bool IsLive(int column) => columns[column].IsLive;

    public int[] OriginalsOf(int column) => columns[column].Originals;

    /// <summary>The live columns, and a map from a set of them to the ascending originals with the same sum.</summary>
    public ReducedMatrix Result()
    {
        int[] live = [.. Enumerable.Range(0, columns.Count).Where(column => columns[column].IsLive)];
        return new(All.Select(live), set => [.. SparseMatrix.Sum(set.SelectMany(column => OriginalsOf(live[column])))]);
    }

    /// <summary>Whether a live column of at most this weight has these rows.</summary>
    public bool Has(ReadOnlySpan<int> rows, int weight) => Fits(index.Find(rows), weight);

    /// <summary>True only if so many live columns or fewer, of at most this weight in all, sum to these rows.</summary>
    public bool HasSum(int[] rows, int weight, int parts)
    {
        if (Has(rows, weight))
        {
            return true;
        }

        List<int> rarest = Rarest(rows);
        budget.Spend(6 * rarest.Count);
        ulong hash = SplitMix.HashOfSet(rows);
        foreach (int first in rarest)
        {
            int second = index.Guess(hash ^ columns[first].Hash);
            if (Fits(second, weight - All.Weight(first))
                && All[second].SequenceEqual(FaultMatrix.Xor(rows, All[first])))
            {
                return true;
            }
        }

        return parts > 2 && rarest.Exists(first => weight - All.Weight(first) >= 2 && budget.Spend(30)
            && HasSum(FaultMatrix.Xor(rows, All[first]), weight - All.Weight(first), parts - 1));
    }

    /// <summary>Likewise for more columns, if they can be taken out in turn and each leaves fewer detectors.</summary>
    public bool HasLongSum(int[] rows, int weight) => HasSum(rows, weight, parts: 2) || Rarest(rows).Exists(first =>
    {
        int left = weight - All.Weight(first);
        if (left < 2 || !budget.Spend(30))
        {
            return false;
        }

        int[] rest = FaultMatrix.Xor(rows, All[first]);
        return DetectorsIn(rest) < DetectorsIn(rows) && HasLongSum(rest, left);
    });

    public void Add(ReadOnlySpan<int> rows, int weight, int[] originals)
    {
        columns.Add(new Column(originals, SplitMix.HashOfSet(rows)));
        Revive(All.Add(rows, weight));
    }

    public void Revive(int column)
    {
        columns[column].IsLive = true;
        index.Put(column);
        foreach (int detector in All.Detectors(column))
        {
            touching[detector].Add(column);
        }
    }

    public void Remove(int column)
    {
        columns[column].IsLive = false;
        foreach (int detector in All.Detectors(column))
        {
            budget.Spend(10 + (touching[detector].Count / 8));
            touching[detector].Remove(column);
        }
    }

    /// <summary>The columns of the detector among these rows that has fewest; none if there is no detector.</summary>
    private List<int> Rarest(int[] rows)
    {
        List<int>? rarest = null;
        foreach (int row in rows)
        {
            if (row < touching.Length && (rarest is null || touching[row].Count < rarest.Count))
            {
                rarest = touching[row];
            }
        }

        return rarest ?? [];
    }

    private int DetectorsIn(int[] rows) => rows.AsSpan().LastIndexOfAnyInRange(0, All.DetectorCount - 1) + 1;

    private bool Fits(int column, int weight) => column >= 0 && columns[column].IsLive && All.Weight(column) <= weight;

    private sealed record Column(int[] Originals, ulong Hash)
    {
        public bool IsLive { get; set; }
    }
}

/// <summary>A matrix that stands for another, and a map from a set of its columns to the other's, ascending.</summary>
internal sealed record ReducedMatrix(FaultMatrix Matrix, Func<int[], int[]> Expand);
