using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Connected-cluster search (Dumer, Kovalev and Pryadko, arXiv:1611.07164). A lightest logical holds a column that
/// flips an observable, and no part of it is silent by itself. So it is reached by starting from such a column and
/// adding, again and again, a column on a detector that still fires. A column whose branch is finished is barred from
/// its siblings', so that each set is met once.
/// </summary>
internal sealed class ClusterSearch : IExhaustiveSearch
{
    // Prices are weights in fixed point, always rounded down so that their sum stays a lower bound.
    private const long Unit = 1 << 20;

    private readonly FaultMatrix matrix;
    private readonly WorkBudget budget;
    private readonly int[][] touching;
    private readonly Column[] columns;
    private readonly int[] starts;
    private readonly long[] shareOfUnit;
    private readonly long[] leastPrice;
    private readonly long detectorsPerWeight;
    private readonly List<int> chosen = [];
    private readonly List<int> candidates = [];
    private readonly int[] firedStack = new int[1 << 12];
    private LogicalSink sink = _ => 0;
    private int maxWeight;
    private int wanted;
    private long stop;
    private bool cutShort;

    public ClusterSearch(FaultMatrix matrix, WorkBudget budget)
    {
        this.matrix = matrix;
        this.budget = budget;
        touching = matrix.ColumnsByDetector();
        columns = [.. Enumerable.Range(0, matrix.Count)
            .Select(c => new Column { Weight = matrix.Weight(c), Size = matrix.Detectors(c).Length })];
        starts = matrix.ColumnsWithObservables();
        int largest = columns.Select(c => c.Size).DefaultIfEmpty().Max();
        shareOfUnit = [.. Enumerable.Range(0, largest + 1).Select(n => Unit / Math.Max(n, 1))];
        leastPrice = Array.ConvertAll(touching,
            list => list.Select(c => columns[c].Weight * shareOfUnit[columns[c].Size]).DefaultIfEmpty().Min());
        detectorsPerWeight = columns.Select(c => ((c.Size * Unit) + c.Weight - 1) / c.Weight).DefaultIfEmpty().Max();
        budget.Spend(8L * matrix.Entries);
    }

    /// <summary>
    /// Orbits of columns under symmetries that take logicals to logicals. If they are given, only logicals that meet
    /// one are sought, and through one column of each orbit, as any other has an image there.
    /// </summary>
    public IReadOnlyList<int[]>? Orbits { get; init; }

    /// <summary>A filter of the same matrix. It changes the work that a search takes, and not what it finds.</summary>
    public CompletionFilter? Filter { get; init; }

    private bool IsOver => cutShort || wanted == 0 || maxWeight == 0;

    public bool Run(int maxWeight, int perStart, long stop, LogicalSink sink)
    {
        (this.maxWeight, this.stop, this.sink, cutShort) = (maxWeight, stop, sink, false);
        IReadOnlyList<int[]> groups = Orbits ?? Array.ConvertAll(starts, start => new[] { start });
        foreach (int[] group in groups)
        {
            wanted = perStart;
            if (!IsOver)
            {
                Take(group[0], [], 0, firedStack);
            }

            Array.ForEach(group, column => columns[column].IsBarred = true);
        }

        foreach (int column in groups.SelectMany(group => group))
        {
            columns[column].IsBarred = false;
        }

        return !cutShort;
    }

    /// <summary>Explores the sets that add this column to those chosen, and leaves it barred.</summary>
    /// <remarks><paramref name="free"/> is room for the fired detectors of this set and of those below it.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int column, ReadOnlySpan<int> before, int weight, Span<int> free)
    {
        columns[column].IsBarred = true;
        weight += columns[column].Weight;
        int mostFired = before.Length + columns[column].Size;
        free = free.Length < mostFired ? new int[mostFired] : free;
        Span<int> fired = free[..FaultMatrix.Xor(before, matrix.Detectors(column), free)];
        long price = 0;
        foreach (int detector in fired)
        {
            price += leastPrice[detector];
        }

        cutShort |= !budget.Spend(8 + (2 * fired.Length)) || budget.Used >= stop;
        int left = maxWeight - weight;
        if (price > left * Unit || cutShort || Filter?.MayComplete(fired, left) == false)
        {
            return;
        }

        chosen.Add(column);
        if (fired.IsEmpty)
        {
            Report();
        }
        else
        {
            int first = candidates.Count;
            cutShort |= !RuntimeHelpers.TryEnsureSufficientExecutionStack();
            ListCandidates(fired, left);
            int end = candidates.Count;
            for (int i = first; i < end && !IsOver; i++)
            {
                Take(candidates[i], fired, weight, free[fired.Length..]);
            }

            for (int i = first; i < end; i++)
            {
                columns[candidates[i]].IsBarred = false;
            }

            CollectionsMarshal.SetCount(candidates, first);
        }

        chosen.RemoveAt(chosen.Count - 1);
    }

    private void Report()
    {
        budget.Spend(20 * chosen.Count);
        if (matrix.IsLogical(chosen))
        {
            wanted--;
            maxWeight = sink([.. chosen]);
        }
    }

    /// <summary>
    /// Lists the usable columns of the fired detector that has fewest, or nothing if the weight left cannot silence all
    /// of them: a column that covers n fired detectors charges each 1/n of its weight, and every detector must pay its
    /// cheapest column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListCandidates(ReadOnlySpan<int> fired, int left)
    {
        Column[] state = columns;
        long steps = 0;
        foreach (int detector in fired)
        {
            steps += touching[detector].Length;
            foreach (int column in touching[detector])
            {
                state[column].Covered++;
            }
        }

        long unspent = left * Unit;
        int rarest = -1, fewest = int.MaxValue;
        for (int i = 0; i < fired.Length && unspent >= 0; i++)
        {
            long price = long.MaxValue / 2;
            int usable = 0;
            foreach (int column in touching[fired[i]])
            {
                ref Column c = ref state[column];
                if (IsUsable(c, fired.Length, left))
                {
                    usable++;
                    price = Math.Min(price, c.Weight * shareOfUnit[c.Covered]);
                }
            }

            unspent -= price;
            if (usable < fewest)
            {
                (rarest, fewest) = (fired[i], usable);
            }
        }

        foreach (int column in unspent >= 0 ? touching[rarest] : [])
        {
            if (IsUsable(state[column], fired.Length, left))
            {
                candidates.Add(column);
            }
        }

        foreach (int detector in fired)
        {
            foreach (int column in touching[detector])
            {
                state[column].Covered = 0;
            }
        }

        budget.Spend(10 + steps + (steps / 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsUsable(in Column c, int fired, int left) =>
        !c.IsBarred && c.Weight <= left
        && (fired + c.Size - (2 * c.Covered)) * Unit <= (left - c.Weight) * detectorsPerWeight;

    private struct Column
    {
        public int Weight;
        public int Size;
        public int Covered;
        public bool IsBarred;
    }
}
