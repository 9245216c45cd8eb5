namespace FpnCompiler.Algorithms.Algebra;

/// <summary>
/// Gaussian elimination of a sparse matrix without fill: a <see cref="Triangulation"/>, then dense elimination of the
/// few rows it sets aside (the approximate triangulation of Richardson and Urbanke). Vectors go through the triangle 64
/// at a time, one in each bit lane of a word a column.
/// </summary>
internal sealed class Elimination
{
    private readonly SparseMatrix matrix;
    private readonly Triangulation triangle;

    // The columns outside the triangle, and each one's index among them.
    private readonly int[] rest;
    private readonly int[] restIndex;

    // The gap rows reduced over `rest`, each followed by the set of gap rows summed in it.
    private readonly ulong[][] dense;
    private readonly int[] densePivots;

    /// <param name="matrix">The matrix.</param>
    /// <param name="columns">The columns to keep, those favoured as pivots first; by default all.</param>
    public Elimination(SparseMatrix matrix, int[]? columns = null)
    {
        this.matrix = matrix;
        columns ??= [.. Enumerable.Range(0, matrix.ColumnCount)];
        triangle = Triangulation.Of(matrix, columns);
        bool[] isPivot = new bool[matrix.ColumnCount];
        Array.ForEach(triangle.Pivots, pivot => isPivot[pivot.Column] = true);
        rest = Array.FindAll(columns, column => !isPivot[column]);
        restIndex = new int[matrix.ColumnCount];
        for (int i = 0; i < rest.Length; i++)
        {
            restIndex[rest[i]] = i;
        }

        dense = GapRows();
        densePivots = BitRows.Reduce(dense, RestWords);
        Array.ForEach(Array.FindAll(densePivots, pivot => pivot >= 0), pivot => isPivot[rest[pivot]] = true);
        FreeColumns = Array.FindAll(rest, column => !isPivot[column]);
        Rank = columns.Length - FreeColumns.Length;
    }

    public int Rank { get; }

    /// <summary>The kept columns that are not pivots, in the order given.</summary>
    public int[] FreeColumns { get; }

    /// <summary>An estimate of the word operations that the elimination took.</summary>
    public long Work => (((long)matrix.Weight + matrix.ColumnCount) * (16 + BitRows.Words(dense.Length)))
        + ((long)dense.Length * dense.Length * (2 + (RestWords / 8))) + ((long)dense.Length * rest.Length / 2);

    private int RestWords => BitRows.Words(rest.Length);

    /// <summary>For each free column, the kernel vector that is 1 there and 0 in the other free columns.</summary>
    public IEnumerable<List<int>> KernelVectors(int[] free)
    {
        foreach (int[] block in free.Chunk(64))
        {
            ulong[] lanes = KernelLanes(block);
            List<int>[] vectors = [.. block.Select(_ => new List<int>())];
            for (int column = 0; column < lanes.Length; column++)
            {
                foreach (int lane in BitRows.OnesOf(lanes[column]))
                {
                    vectors[lane].Add(column);
                }
            }

            foreach (List<int> vector in vectors)
            {
                yield return vector;
            }
        }
    }

    /// <summary>
    /// The rows to leave out so that the others are independent and span the same space, chosen greedily in the order
    /// given.
    /// </summary>
    public HashSet<int> RedundantRows(int[] order)
    {
        // Each vanished gap row is one dependency. Clearing its sum of gap rows again shows which rows of the triangle
        // are in it.
        ulong[][] vanished = [.. dense.Where((_, row) => densePivots[row] < 0)];
        ulong[][] dependencies = BitRows.Create(vanished.Length, order.Length);
        for (int first = 0; first < vanished.Length; first += 64)
        {
            ulong[] rowLanes = new ulong[matrix.RowCount];
            for (int lane = 0; lane < 64 && first + lane < vanished.Length; lane++)
            {
                foreach (int bit in BitRows.Support(vanished[first + lane]))
                {
                    rowLanes[triangle.Gap[bit - (RestWords << 6)]] |= 1UL << lane;
                }
            }

            ClearTriangle(rowLanes);
            Unpack(rowLanes, order, dependencies.AsSpan(first));
        }

        return [.. BitRows.Reduce(dependencies, BitRows.Words(order.Length)).Select(pivot => order[pivot])];
    }

    // Adds each lane to its row, whose bit i stands for the word order[i].
    private static void Unpack(ulong[] lanes, int[] order, Span<ulong[]> rows)
    {
        for (int i = 0; i < order.Length; i++)
        {
            foreach (int lane in BitRows.OnesOf(lanes[order[i]]))
            {
                BitRows.Flip(rows[lane], i);
            }
        }
    }

    private ulong[] KernelLanes(int[] free)
    {
        ulong[] lanes = new ulong[matrix.ColumnCount];
        for (int lane = 0; lane < free.Length; lane++)
        {
            lanes[free[lane]] = 1UL << lane;
            for (int row = 0; row < dense.Length; row++)
            {
                if (densePivots[row] >= 0 && BitRows.Get(dense[row], restIndex[free[lane]]))
                {
                    lanes[rest[densePivots[row]]] |= 1UL << lane;
                }
            }
        }

        for (int i = triangle.Pivots.Length - 1; i >= 0; i--)
        {
            ulong sum = 0;
            foreach (int column in matrix[triangle.Pivots[i].Row])
            {
                sum ^= lanes[column];
            }

            lanes[triangle.Pivots[i].Column] = sum;
        }

        return lanes;
    }

    private ulong[][] GapRows()
    {
        ulong[][] rows = BitRows.Create(triangle.Gap.Length, (RestWords << 6) + triangle.Gap.Length);
        for (int first = 0; first < rows.Length; first += 64)
        {
            ulong[] rowLanes = new ulong[matrix.RowCount];
            for (int lane = 0; lane < 64 && first + lane < rows.Length; lane++)
            {
                rowLanes[triangle.Gap[first + lane]] = 1UL << lane;
                BitRows.Flip(rows[first + lane], (RestWords << 6) + first + lane);
            }

            Unpack(ClearTriangle(rowLanes), rest, rows.AsSpan(first));
        }

        return rows;
    }

    // Given sets of gap rows, adds to each the rows of the triangle that clear the triangle's columns, and returns the
    // sums.
    private ulong[] ClearTriangle(ulong[] rowLanes)
    {
        ulong[] sums = new ulong[matrix.ColumnCount];
        Array.ForEach(triangle.Gap, Add);
        foreach ((int row, int column) in triangle.Pivots)
        {
            rowLanes[row] = sums[column];
            Add(row);
        }

        return sums;

        void Add(int row)
        {
            ulong lanes = rowLanes[row];
            foreach (int column in lanes == 0 ? [] : matrix[row])
            {
                sums[column] ^= lanes;
            }
        }
    }
}
