namespace FpnCompiler.Algorithms.Algebra;

/// <summary>
/// Orders most rows of a sparse matrix into a triangle without adding any two: a column that is in one remaining row
/// becomes that row's pivot. When there is none, a row is set aside. On a graph the pivots are a breadth-first spanning
/// tree.
/// </summary>
/// <param name="Pivots">A row holds no pivot column that comes before its own.</param>
/// <param name="Gap">The rows set aside.</param>
internal sealed record Triangulation((int Row, int Column)[] Pivots, int[] Gap)
{
    /// <param name="matrix">The matrix.</param>
    /// <param name="columns">The columns that may be used, the most favoured first.</param>
    public static Triangulation Of(SparseMatrix matrix, int[] columns)
    {
        SparseMatrix rowsOf = matrix.Transposed;
        int[] remaining = new int[matrix.ColumnCount];
        bool[] removed = new bool[matrix.RowCount];

        // Columns by their number of remaining rows. An entry is stale once that number has fallen.
        Queue<int>[] waiting = [.. Enumerable.Range(0, rowsOf.MaxRowWeight + 2).Select(_ => new Queue<int>())];
        foreach (int column in columns)
        {
            remaining[column] = rowsOf[column].Length;
            waiting[remaining[column]].Enqueue(column);
        }

        List<(int, int)> pivots = [];
        List<int> gap = [];
        for (int count = 1; count < waiting.Length;)
        {
            if (!waiting[count].TryDequeue(out int column))
            {
                count++;
            }
            else if (remaining[column] == count)
            {
                int row = FirstRemaining(rowsOf[column], removed);
                if (count == 1)
                {
                    pivots.Add((row, column));
                }
                else
                {
                    gap.Add(row);
                }

                removed[row] = true;
                foreach (int other in matrix[row])
                {
                    if (--remaining[other] > 0)
                    {
                        waiting[remaining[other]].Enqueue(other);
                        count = Math.Min(count, remaining[other]);
                    }
                }
            }
        }

        gap.AddRange(Enumerable.Range(0, matrix.RowCount).Where(row => !removed[row]));
        return new Triangulation([.. pivots], [.. gap]);
    }

    private static int FirstRemaining(ReadOnlySpan<int> rows, bool[] removed)
    {
        int i = 0;
        while (removed[rows[i]])
        {
            i++;
        }

        return rows[i];
    }
}
