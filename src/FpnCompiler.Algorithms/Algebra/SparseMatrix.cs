namespace FpnCompiler.Algorithms.Algebra;

/// <summary>A matrix over GF(2), stored as the ascending columns of each row.</summary>
internal sealed class SparseMatrix
{
    private readonly int[] starts;
    private readonly int[] entries;
    private SparseMatrix? transposed;

    public SparseMatrix(int columnCount, IEnumerable<ImmutableArray<int>> rows)
    {
        List<int> rowStarts = [0];
        List<int> all = [];
        foreach (ImmutableArray<int> row in rows)
        {
            all.AddRange(row.AsSpan());
            rowStarts.Add(all.Count);
        }

        (ColumnCount, starts, entries) = (columnCount, [.. rowStarts], [.. all]);
    }

    private SparseMatrix(SparseMatrix original)
    {
        (ColumnCount, transposed) = (original.RowCount, original);
        starts = new int[original.ColumnCount + 1];
        entries = new int[original.entries.Length];
        foreach (int column in original.entries)
        {
            starts[column + 1]++;
        }

        for (int column = 0; column < original.ColumnCount; column++)
        {
            starts[column + 1] += starts[column];
        }

        int[] next = [.. starts];
        for (int row = 0; row < original.RowCount; row++)
        {
            foreach (int column in original[row])
            {
                entries[next[column]++] = row;
            }
        }
    }

    public int RowCount => starts.Length - 1;

    public int ColumnCount { get; }

    /// <summary>The number of ones.</summary>
    public int Weight => entries.Length;

    public int MaxRowWeight => Enumerable.Range(0, RowCount).Select(row => this[row].Length).DefaultIfEmpty().Max();

    public SparseMatrix Transposed => transposed ??= new SparseMatrix(this);

    public IEnumerable<ImmutableArray<int>> Rows =>
        Enumerable.Range(0, RowCount).Select(row => this[row].ToImmutableArray());

    public ReadOnlySpan<int> this[int row] => entries.AsSpan(starts[row], starts[row + 1] - starts[row]);

    /// <summary>The sum of unit vectors: the indices that occur an odd number of times, ascending.</summary>
    public static ImmutableArray<int> Sum(IEnumerable<int> indices) => [.. CancelPairs(indices.ToArray())];

    /// <summary>Sorts the items, and moves those that occur an odd number of times to the front, once each.</summary>
    public static Span<int> CancelPairs(Span<int> items)
    {
        Sort(items);
        int length = 0;
        foreach (int item in items)
        {
            if (length > 0 && items[length - 1] == item)
            {
                length--;
            }
            else
            {
                items[length++] = item;
            }
        }

        return items[..length];
    }

    // Most lists are short and nearly in order, and for those the framework's set-up costs more than the sorting.
    private static void Sort(Span<int> items)
    {
        const int LongestByInsertion = 16;
        if (items.Length > LongestByInsertion)
        {
            items.Sort();
            return;
        }

        for (int next = 1; next < items.Length; next++)
        {
            for (int i = next; i > 0 && items[i] < items[i - 1]; i--)
            {
                (items[i], items[i - 1]) = (items[i - 1], items[i]);
            }
        }
    }

    /// <summary>The product with a vector: the rows that meet it in an odd number of columns.</summary>
    public ImmutableArray<int> Times(ReadOnlySpan<int> vector)
    {
        List<int> met = [];
        foreach (int column in vector)
        {
            met.AddRange(Transposed[column]);
        }

        return Sum(met);
    }
}
