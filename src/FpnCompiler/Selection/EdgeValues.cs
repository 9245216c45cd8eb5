using FpnCompiler.Algorithms;

namespace FpnCompiler.Selection;

/// <summary>
/// How a memory's <see cref="RateEstimate"/> changes with the probabilities of the edges of one round, to first order
/// in their weights. An edge is known by its symptom: the XOR of <see cref="Detector"/> for its ends, and of its flips.
/// Only cycles count, so a planar code has no values.
/// </summary>
internal sealed class EdgeValues
{
    /// <summary>The rounds of the memory whose graph is given. The edges are those of the middle one.</summary>
    public const int Rounds = 5;

    // A change of schedule can make a new edge between two detectors that are this many edges apart.
    private const int Reach = 3;

    private readonly Dictionary<ulong, Edge> edges = [];

    /// <param name="graph">The memory's faults.</param>
    /// <param name="distance">The code's distance against them.</param>
    public EdgeValues(FaultGraph graph, int distance)
    {
        const int Middle = Rounds / 2;
        int longest = Math.Max(Reach, (distance + 1) / 2);
        Dictionary<int, Walks[]> walksFrom = Enumerable.Range(0, graph.Boundary)
            .Where(node => graph.Nodes[node].Round is Middle or Middle + 1)
            .ToDictionary(node => node, node => Walks.From(node, graph.Arcs, longest));
        foreach ((int from, Walks[] walks) in walksFrom.Where(start => graph.Nodes[start.Key].Round == Middle))
        {
            foreach ((int to, ulong flips) in walks[1..(Reach + 1)].SelectMany(near => near.Ends.Keys).Distinct())
            {
                if (to == from || !walksFrom.TryGetValue(to, out Walks[]? back))
                {
                    continue;
                }

                double weight = walks[1].Ends.GetValueOrDefault((to, flips));
                var edge = new Edge(weight * weight, new Lazy<double>(
                    () => Enumerable.Range(1, distance).Sum(length => Walks.Between(walks, back, length, flips))));
                (int a, int b) = (graph.Nodes[from].Index!.Value, graph.Nodes[to].Index!.Value);
                bool spansRounds = graph.Nodes[to].Round > Middle;
                edges[Detector(a, isNext: false) ^ Detector(b, spansRounds) ^ flips] = edge;
                if (!spansRounds)
                {
                    // An error after both checks' gates is the same edge, a round later.
                    edges[Detector(a, isNext: true) ^ Detector(b, isNext: true) ^ flips] = edge;
                }
            }
        }
    }

    /// <summary>The hash of a stabilizer's detector, by its index in its basis, in this round or the next.</summary>
    public static ulong Detector(int stabilizer, bool isNext) =>
        SplitMix.At(~(ulong)((2 * stabilizer) + (isNext ? 1 : 0)));

    /// <summary>Adds to an edge's probability, and gives the estimate's rise. Other symptoms give 0.</summary>
    public double Add(ulong symptom, double chance)
    {
        if (!edges.TryGetValue(symptom, out Edge? edge))
        {
            return 0;
        }

        double before = edge.Weight;
        edge.Chance += chance;
        return (edge.Weight - before) * edge.Closing.Value;
    }

    /// <summary>An edge's probability, and the weight of the walks that make a logical error with it.</summary>
    private sealed class Edge(double chance, Lazy<double> closing)
    {
        public double Chance { get; set; } = chance;

        public double Weight => Math.Sqrt(Math.Max(0, Chance));

        public Lazy<double> Closing => closing;
    }
}
