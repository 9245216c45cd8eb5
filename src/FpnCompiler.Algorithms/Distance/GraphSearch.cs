using System.Runtime.CompilerServices;
using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Finds light logicals where every column is an edge; a missing end is the boundary node. From any node of a lightest
/// logical cycle, some edge and the shortest paths to its two ends also make a lightest logical, so one half-radius
/// Dijkstra search from an end of each observable's edges suffices. Observables are taken 64 at a time, which keeps
/// memory proportional to the graph.
/// </summary>
internal sealed class GraphSearch : IExhaustiveSearch
{
    private readonly FaultMatrix matrix;
    private readonly WorkBudget budget;
    private readonly int boundary;
    private readonly int[][] edgesAt;
    private readonly (int Ends, int Weight, ulong Observables)[] edges;
    private readonly SortedDictionary<int, List<(int Edge, int Bit)>> blocks = [];
    private readonly Node[] nodes;
    private readonly PriorityQueue<int, int> byDistance = new();
    private readonly Queue<int> byArrival = new();
    private int visit;

    public GraphSearch(FaultMatrix matrix, WorkBudget budget)
    {
        this.matrix = matrix;
        this.budget = budget;
        boundary = matrix.DetectorCount;
        nodes = new Node[boundary + 1];
        edges = new (int, int, ulong)[matrix.Count];
        for (int edge = 0; edge < matrix.Count; edge++)
        {
            int last = matrix.Detectors(edge) is [.., int detector] ? detector : boundary;
            edges[edge] = (FirstEnd(edge) ^ last, matrix.Weight(edge), 0);
            foreach (int row in matrix.Observables(edge))
            {
                (int block, int bit) = Math.DivRem(row - boundary, 64);
                blocks.TryAdd(block, []);
                blocks[block].Add((edge, bit));
            }
        }

        edgesAt = [.. matrix.ColumnsByDetector(), matrix.ColumnsWithAtMost(detectors: 1)];
        budget.Spend(4L * matrix.Entries);
    }

    /// <summary>
    /// Whether to use a plain queue, which needs every weight to be 1. It is faster than the heap, and breaks ties in
    /// another order, so it finds other logicals of the same weight.
    /// </summary>
    public bool IsBreadthFirst { get; init; }

    public bool Run(int maxWeight, int perStart, long stop, LogicalSink sink)
    {
        foreach (List<(int Edge, int Bit)> block in blocks.Values)
        {
            block.ForEach(entry => edges[entry.Edge].Observables |= 1UL << entry.Bit);
            int[] roots = [.. block.Select(entry => FirstEnd(entry.Edge)).Distinct().OrderDescending()];
            int next = 0;
            for (; next < roots.Length && maxWeight > 0 && budget.IsBefore(stop); next++)
            {
                maxWeight = SearchFrom(roots[next], maxWeight, perStart, sink);

                // Every cycle through this root has been considered.
                nodes[roots[next]].IsRemoved = true;
            }

            block.ForEach(entry => edges[entry.Edge].Observables = 0);
            Array.ForEach(roots, root => nodes[root].IsRemoved = false);
            if (next < roots.Length && maxWeight > 0)
            {
                return false;
            }
        }

        return true;
    }

    private int FirstEnd(int edge) => matrix.Detectors(edge) is [int first, _] ? first : boundary;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SearchFrom(int root, int maxWeight, int wanted, LogicalSink sink)
    {
        visit++;
        byDistance.Clear();
        byArrival.Clear();
        nodes[root] = new Node { Visit = visit, Via = -1 };
        Enqueue(root, 0);
        while (TryDequeue(out int at) && 2L * nodes[at].Distance <= maxWeight)
        {
            ref Node here = ref nodes[at];
            if (here.IsSettled)
            {
                continue;
            }

            here.IsSettled = true;
            budget.Spend(12 + (3 * edgesAt[at].Length));
            foreach (int edge in edgesAt[at])
            {
                int to = edges[edge].Ends ^ at;
                int further = here.Distance + edges[edge].Weight;
                ulong observables = here.Observables ^ edges[edge].Observables;
                ref Node there = ref nodes[to];
                if (there.IsRemoved)
                {
                    continue;
                }

                if (there.Visit == visit && there.IsSettled)
                {
                    if (observables != there.Observables && further + there.Distance <= maxWeight)
                    {
                        maxWeight = sink(Cycle(edge, at, to));
                        wanted--;
                        if (wanted == 0)
                        {
                            return maxWeight;
                        }
                    }
                }
                else if (2L * further <= maxWeight && (there.Visit != visit || further < there.Distance))
                {
                    there = new Node { Visit = visit, Distance = further, Via = edge, Observables = observables };
                    Enqueue(to, further);
                }
            }
        }

        return maxWeight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int node, int distance)
    {
        if (IsBreadthFirst)
        {
            byArrival.Enqueue(node);
        }
        else
        {
            byDistance.Enqueue(node, distance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDequeue(out int node) =>
        IsBreadthFirst ? byArrival.TryDequeue(out node) : byDistance.TryDequeue(out node, out _);

    private int[] Cycle(int edge, int from, int to) => [.. SparseMatrix.Sum([edge, .. PathTo(from), .. PathTo(to)])];

    private IEnumerable<int> PathTo(int node)
    {
        for (; nodes[node].Via >= 0; node ^= edges[nodes[node].Via].Ends)
        {
            yield return nodes[node].Via;
        }
    }

    private struct Node
    {
        public ulong Observables;
        public int Visit;
        public int Distance;
        public int Via;
        public bool IsSettled;
        public bool IsRemoved;
    }
}
