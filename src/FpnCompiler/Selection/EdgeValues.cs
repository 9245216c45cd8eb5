using System.Numerics;

namespace FpnCompiler.Selection;

/// <summary>
/// How a memory's <see cref="RateEstimate"/> changes with the probabilities of the edges of one round, to first order
/// in their weights. Unflagged edges start as the graph has them, and flagged ones at 0. Only cycles count, so a planar
/// code has no values.
/// </summary>
internal sealed class EdgeValues
{
    /// <summary>The rounds of the memory whose graph is given. The edges are those of the middle one.</summary>
    public const int Rounds = 5;

    // A change of schedule can make a new edge between two detectors that are this many edges apart.
    private const int Reach = 3;

    private readonly Dictionary<Symptom, Edge> edges = [];
    private readonly double hiding;

    /// <param name="graph">The memory's faults.</param>
    /// <param name="distance">The code's distance against them.</param>
    public EdgeValues(FaultGraph graph, int distance)
    {
        const int Middle = Rounds / 2;
        hiding = graph.Hiding.Where(weight => weight > 0).DefaultIfEmpty().Average();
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

                var edge = new Edge(graph.UnflaggedChance(from, to, flips), new Lazy<double>(
                    () => Enumerable.Range(1, distance).Sum(length => Walks.Between(walks, back, length, flips))));
                (int a, int b) = (graph.Nodes[from].Index!.Value, graph.Nodes[to].Index!.Value);
                bool spansRounds = graph.Nodes[to].Round > Middle;
                edges[Symptom.Of(a, isNext: false) ^ Symptom.Of(b, spansRounds) ^ new Symptom(flips)] = edge;
                if (!spansRounds)
                {
                    // An error after both checks' gates is the same edge, a round later.
                    edges[Symptom.Of(a, isNext: true) ^ Symptom.Of(b, isNext: true) ^ new Symptom(flips)] = edge;
                }
            }
        }
    }

    /// <summary>Adds to a symptom's probability, and gives the estimate's rise: 0 if it is no edge.</summary>
    public double Add(Symptom symptom, double chance)
    {
        if (!edges.TryGetValue(symptom, out Edge? edge))
        {
            if (!edges.TryGetValue(symptom with { Flags = 0 }, out Edge? unflagged))
            {
                return 0;
            }

            edges[symptom] = edge = new Edge(0, unflagged.Closing);
        }

        double before = edge.Weight;
        edge.Chance += chance;
        return (edge.Weight - before) * edge.Closing.Value * Math.Pow(hiding, BitOperations.PopCount(symptom.Flags));
    }

    /// <summary>An edge's probability, and the weight of the walks that make a logical error with it.</summary>
    private sealed class Edge(double chance, Lazy<double> closing)
    {
        public double Chance { get; set; } = chance;

        public double Weight => Math.Sqrt(Math.Max(0, Chance));

        public Lazy<double> Closing => closing;
    }
}
