namespace FpnCompiler.Design.Placement;

/// <summary>
/// Looks for the code's Tanner graph among the chip's couplers, by branch and bound. Where it is found, each check has
/// one ancilla beside all its data qubits. A match that lacks a few couplers is a good start for routing.
/// </summary>
internal sealed class DirectEmbedding
{
    // Above the cost of any calibration, so that a match with fewer gaps always wins.
    private const long GapCost = 1L << 40;
    private const int Orders = 4;
    private const long WorkPerOrder = 400_000;

    private readonly CodeGraph tanner;
    private readonly ChipGraph graph;
    private readonly int[] nodeOf;
    private readonly bool[] taken;
    private long bound;
    private int[]? best;

    private DirectEmbedding(CodeGraph tanner, ChipGraph graph, int gaps)
    {
        (this.tanner, this.graph, bound) = (tanner, graph, (gaps + 1) * GapCost);
        (nodeOf, taken) = (new int[tanner.Count], new bool[graph.Count]);
    }

    /// <summary>
    /// The node of each vertex in the cheapest match found with at most <paramref name="gaps"/> couplers missing, or
    /// null.
    /// </summary>
    public static int[]? Find(CodeGraph tanner, ChipGraph graph, int gaps, int effort)
    {
        var search = new DirectEmbedding(tanner, graph, gaps);
        var random = new Random(1);

        // A vertex is only tried beside a neighbour placed before it, so a gap can hide a match from one order and not
        // from another.
        for (int attempt = 0; attempt < Orders && tanner.Count <= graph.Count; attempt++)
        {
            (int[] order, int parts) = search.Order(random, depthFirst: attempt % 2 == 1);
            long steps = (effort * WorkPerOrder / Math.Min(graph.Count, 400)) + (20L * tanner.Count)
                + ((long)parts * graph.Count);
            for (long start = 0, spent = 0; start < graph.Count && spent < 2 * effort * WorkPerOrder; start++)
            {
                spent += search.Extend(order, (int)start, steps) ? steps : 0;
            }
        }

        return search.best;
    }

    /// <summary>
    /// An order of the vertices, and the number of connected parts. Those with most neighbours before them come first,
    /// as they have fewest choices. Ties go breadth first, which suits a lattice, or depth first, which suits a long
    /// line.
    /// </summary>
    private (int[] Order, int Parts) Order(Random random, bool depthFirst)
    {
        int[] before = new int[tanner.Count];
        int parts = 0;
        int Rank(int vertex) =>
            random.Next(1 << 16) + (Math.Min(tanner.Neighbours[vertex].Length, 64) * (depthFirst ? 1 << 16 : -1 << 16));
        List<int> order = [];
        PriorityQueue<int, (int, int)> waiting =
            new(Enumerable.Range(0, tanner.Count).Select(vertex => (vertex, (0, Rank(vertex)))));
        for (int ticket = 0; waiting.TryDequeue(out int vertex, out _);)
        {
            if (before[vertex] >= 0)
            {
                parts += before[vertex] == 0 ? 1 : 0;
                before[vertex] = -1;
                order.Add(vertex);
                foreach (int other in tanner.Neighbours[vertex].Where(other => before[other] >= 0))
                {
                    before[other]++;
                    waiting.Enqueue(other, (-before[other], ticket));
                    ticket += depthFirst ? -1 : 1;
                }
            }
        }

        return ([.. order], parts);
    }

    /// <summary>Searches with the first vertex on one node, and says whether that used up its steps.</summary>
    private bool Extend(int[] order, int start, long steps)
    {
        Array.Fill(nodeOf, -1);
        Array.Clear(taken);
        List<(long Cost, int Depth, int Node)> choices = [(Cost(order[0], start), 0, start)];
        for (int placed = 0; choices.Count > 0 && steps > 0; steps--)
        {
            (long cost, int depth, int node) = choices[^1];
            choices.RemoveAt(choices.Count - 1);
            if (cost >= bound)
            {
                continue;
            }

            for (; placed > depth; placed--)
            {
                taken[nodeOf[order[placed - 1]]] = false;
                nodeOf[order[placed - 1]] = -1;
            }

            nodeOf[order[placed]] = node;
            taken[node] = true;
            placed++;
            if (placed == order.Length)
            {
                (best, bound) = ([.. nodeOf], cost);
            }
            else
            {
                steps -= Offer(order[placed], placed, cost, choices) / 4;
            }
        }

        return choices.Count > 0;
    }

    /// <summary>Stacks the places for a vertex, the cheapest on top, and returns their number.</summary>
    private int Offer(int vertex, int depth, long cost, List<(long Cost, int Depth, int Node)> choices)
    {
        int first = choices.Count;
        bool anchored = false;
        foreach (int neighbour in tanner.Neighbours[vertex])
        {
            anchored |= nodeOf[neighbour] >= 0;
            foreach ((int node, _) in nodeOf[neighbour] < 0 ? [] : graph.Edges[nodeOf[neighbour]])
            {
                if (!taken[node] && (cost + Cost(vertex, node), depth, node) is var choice
                    && choices.IndexOf(choice, first) < 0)
                {
                    choices.Add(choice);
                }
            }
        }

        for (int node = 0; !anchored && node < graph.Count; node++)
        {
            if (!taken[node])
            {
                choices.Add((cost + Cost(vertex, node), depth, node));
            }
        }

        choices.Sort(first, choices.Count - first, null);
        choices.Reverse(first, choices.Count - first);
        return choices.Count - first;
    }

    private long Cost(int vertex, int node)
    {
        long cost = vertex < tanner.Code.N ? graph.DataCost(node, phases: 1) : graph.RootCost[node];
        foreach (int neighbour in tanner.Neighbours[vertex])
        {
            cost += nodeOf[neighbour] < 0 ? 0 : graph.GateCost(node, nodeOf[neighbour]) ?? GapCost;
        }

        return cost;
    }
}
