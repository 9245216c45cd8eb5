namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Finds a matrix's columns by their rows. The hash only locates a column: its rows are always compared.
/// </summary>
internal sealed class ColumnIndex(FaultMatrix matrix)
{
    private readonly Dictionary<ulong, int> byHash = [];

    /// <summary>Makes a column the one that is found for its rows.</summary>
    public void Put(int column) => byHash[SplitMix.HashOfSet(matrix[column])] = column;

    /// <summary>A column with this hash, or -1. The caller must compare its rows.</summary>
    public int Guess(ulong hash) => byHash.TryGetValue(hash, out int column) ? column : -1;

    /// <summary>A column with exactly these rows, or -1.</summary>
    public int Find(ReadOnlySpan<int> rows)
    {
        int column = Guess(SplitMix.HashOfSet(rows));
        return column >= 0 && matrix[column].SequenceEqual(rows) ? column : -1;
    }

    public int FindOrAdd(ReadOnlySpan<int> rows)
    {
        int column = Find(rows);
        if (column < 0)
        {
            column = matrix.Add(rows);
            Put(column);
        }

        return column;
    }
}
