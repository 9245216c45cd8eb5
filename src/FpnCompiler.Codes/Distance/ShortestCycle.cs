using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Codes.Distance;

/// <summary>
/// The exact distance of a matchable code. Checks are nodes, with one more for the boundary, and qubits are edges. A logical operator
/// is a cycle that crosses some dual logical an odd number of times, so it passes through an edge of one: a breadth-first search from
/// each such edge finds the shortest. Dual logicals are taken 64 at a time, as bits.
/// </summary>
internal sealed class ShortestCycle
{
    private readonly SparseMatrix edgesAt;
    private readonly int[] firstEnd;

    // The XOR of an edge's ends, which gives either from the other.
    private readonly int[] bothEnds;
    private readonly ulong[] crossings;
    private readonly (int Search, int Depth, int Edge, ulong Crossings)[] reached;
    private readonly List<int> queue = [];
    private int search;

    public ShortestCycle(SparseMatrix checks)
    {
        (int boundary, int n) = (checks.RowCount, checks.ColumnCount);
        ImmutableArray<int> open = [.. Enumerable.Range(0, n).Where(qubit => checks.Transposed[qubit].Length < 2)];
        edgesAt = new SparseMatrix(n, checks.Rows.Append(open));
        (firstEnd, bothEnds, crossings) = (new int[n], new int[n], new ulong[n]);
        for (int qubit = 0; qubit < n; qubit++)
        {
            ReadOnlySpan<int> ends = checks.Transposed[qubit];
            firstEnd[qubit] = ends.Length > 0 ? ends[0] : boundary;
            bothEnds[qubit] = firstEnd[qubit] ^ (ends.Length > 1 ? ends[1] : boundary);
        }

        reached = new (int, int, int, ulong)[boundary + 1];
    }

    /// <summary>A lightest logical operator, given any.</summary>
    public ImmutableArray<int> Find(SparseMatrix duals, ImmutableArray<int> best)
    {
        foreach (ImmutableArray<int>[] block in duals.Rows.Chunk(64))
        {
            foreach ((int bit, int qubit) in block.SelectMany((dual, bit) => dual.Select(qubit => (bit, qubit))))
            {
                crossings[qubit] |= 1UL << bit;
            }

            int[] crossed = [.. block.SelectMany(dual => dual)];
            foreach (int source in crossed.Select(qubit => firstEnd[qubit]).Distinct())
            {
                best = SearchFrom(source, best);
            }

            Array.ForEach(crossed, qubit => crossings[qubit] = 0);
        }

        return best;
    }

    private ImmutableArray<int> SearchFrom(int source, ImmutableArray<int> best)
    {
        reached[source] = (++search, 0, -1, 0);
        queue.Clear();
        queue.Add(source);
        for (int i = 0; i < queue.Count && (2 * reached[queue[i]].Depth) + 1 < best.Length; i++)
        {
            int node = queue[i];
            (_, int depth, _, ulong crossed) = reached[node];
            foreach (int edge in edgesAt[node])
            {
                int next = bothEnds[edge] ^ node;
                if (reached[next].Search != search)
                {
                    reached[next] = (search, depth + 1, edge, crossed ^ crossings[edge]);
                    queue.Add(next);
                }
                else if (reached[next].Crossings != (crossed ^ crossings[edge]) && depth + reached[next].Depth + 1 < best.Length)
                {
                    best = SparseMatrix.Sum([.. PathTo(node), edge, .. PathTo(next)]);
                }
            }
        }

        return best;
    }

    private IEnumerable<int> PathTo(int node)
    {
        for (; reached[node].Edge >= 0; node ^= bothEnds[reached[node].Edge])
        {
            yield return reached[node].Edge;
        }
    }
}
