using System.Runtime.InteropServices;
using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// A sparse binary matrix with a weighted column per fault, or per qubit of a code, whose checks are then the
/// detectors and whose logical operators of the other basis are the observables. Detectors are the first rows.
/// A <i>logical</i> is a set of columns whose sum is zero on every detector but not on every observable.
/// </summary>
internal sealed class FaultMatrix(int detectorCount, int observableCount)
{
    private readonly List<int> rows = [];
    private readonly List<(int Start, int Detectors, int Length, int Weight)> columns = [];

    public int DetectorCount => detectorCount;

    public int ObservableCount => observableCount;

    public int Count => columns.Count;

    public int Entries => rows.Count;

    /// <summary>Whether no column has more than two detectors.</summary>
    public bool IsGraph { get; private set; } = true;

    /// <summary>The rows of a column, ascending.</summary>
    public ReadOnlySpan<int> this[int column] =>
        CollectionsMarshal.AsSpan(rows).Slice(columns[column].Start, columns[column].Length);

    /// <summary>Writes the sum of two ascending sets, and returns its length.</summary>
    public static int Xor(ReadOnlySpan<int> a, ReadOnlySpan<int> b, Span<int> sum)
    {
        int i = 0, j = 0, length = 0;
        while (i < a.Length && j < b.Length)
        {
            if (a[i] == b[j])
            {
                i++;
                j++;
            }
            else
            {
                sum[length++] = a[i] < b[j] ? a[i++] : b[j++];
            }
        }

        ReadOnlySpan<int> rest = i < a.Length ? a[i..] : b[j..];
        rest.CopyTo(sum[length..]);
        return length + rest.Length;
    }

    public static int[] Xor(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        int[] sum = new int[a.Length + b.Length];
        Array.Resize(ref sum, Xor(a, b, sum));
        return sum;
    }

    public ReadOnlySpan<int> Detectors(int column) =>
        CollectionsMarshal.AsSpan(rows).Slice(columns[column].Start, columns[column].Detectors);

    /// <summary>The observables of a column, as row numbers.</summary>
    public ReadOnlySpan<int> Observables(int column) => this[column][columns[column].Detectors..];

    public int Weight(int column) => columns[column].Weight;

    /// <summary>No logical is heavier than this.</summary>
    public long TotalWeight() => columns.Sum(column => (long)column.Weight);

    public int Add(ReadOnlySpan<int> ascendingRows, int weight = 1)
    {
        int start = rows.Count;
        rows.AddRange(ascendingRows);
        return Close(start, weight);
    }

    /// <summary>Adds a column of weight 1, from its ascending detectors and its ascending observables.</summary>
    public void Add(ReadOnlySpan<int> detectors, ReadOnlySpan<int> observables)
    {
        int start = rows.Count;
        rows.AddRange(detectors);
        foreach (int observable in observables)
        {
            rows.Add(detectorCount + observable);
        }

        Close(start, weight: 1);
    }

    /// <summary>Makes room at once for a large matrix, which would otherwise be copied as it grows.</summary>
    public void Reserve(int columnCount, int entries)
    {
        columns.Capacity = columnCount;
        rows.Capacity = entries;
    }

    /// <summary>The matrix of the given columns alone, in their order.</summary>
    public FaultMatrix Select(IEnumerable<int> chosen)
    {
        var part = new FaultMatrix(detectorCount, observableCount);
        foreach (int column in chosen)
        {
            part.Add(this[column], Weight(column));
        }

        return part;
    }

    public bool IsLogical(IEnumerable<int> set) =>
        SparseMatrix.Sum(set.SelectMany(column => this[column].ToArray())) is [int first, ..] && first >= detectorCount;

    /// <summary>For each detector, the columns that flip it, ascending.</summary>
    public int[][] ColumnsByDetector()
    {
        var detectors = Enumerable.Range(0, Count).Select(column => Detectors(column).ToImmutableArray());
        return [.. new SparseMatrix(detectorCount, detectors).Transposed.Rows.Select(row => row.ToArray())];
    }

    public int[] ColumnsWithAtMost(int detectors) =>
        [.. Enumerable.Range(0, Count).Where(column => columns[column].Detectors <= detectors)];

    public int[] ColumnsWithObservables() =>
        [.. Enumerable.Range(0, Count).Where(column => !Observables(column).IsEmpty)];

    private int Close(int start, int weight)
    {
        int end = rows.Count;
        while (end > start && rows[end - 1] >= detectorCount)
        {
            end--;
        }

        IsGraph &= end - start <= 2;
        columns.Add((start, end - start, rows.Count - start, weight));
        return columns.Count - 1;
    }
}
