using System.Runtime.CompilerServices;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>An edge of a matching graph. Edges may be parallel; one with both ends on the boundary is used only if negative.</summary>
/// <param name="A">A node, or <see cref="MatchingGraph.Boundary"/>.</param>
/// <param name="B">Another node, or <see cref="MatchingGraph.Boundary"/>.</param>
/// <param name="Weight">Minus the log of its odds, of either sign.</param>
internal readonly record struct GraphEdge(int A, int B, double Weight);

/// <summary>One direction of an edge. The boundary is the node after the last.</summary>
internal record struct Arc(int To, int Length);

/// <summary>An edge's two nodes and its arc out of each. An end on the boundary has the spare arc after the last.</summary>
internal readonly record struct EdgeEnds(int A, int B, int ArcFromA, int ArcFromB);

/// <summary>A weighted graph laid out for <see cref="Matcher"/>. Read-only, so threads share it.</summary>
internal sealed class MatchingGraph
{
    public const int Boundary = Edge.Boundary;

    /// <summary>Weights are clamped to this size, which is above that of any probability a double holds.</summary>
    public const double MaxWeight = 1000;

    /// <summary>So many arcs may be read at once from any arc, since <see cref="Arcs"/> ends in padding.</summary>
    public const int ArcsAtOnce = 8;

    private const double HalfStepsPerUnit = 1 << 19;

    public MatchingGraph(int nodeCount, IReadOnlyList<GraphEdge> edges)
    {
        NodeCount = nodeCount;
        FirstArc = new int[nodeCount + 2];
        FirstUpwardArc = new int[nodeCount + 1];
        foreach (GraphEdge edge in edges)
        {
            (int low, int high) = Ends(edge);
            FirstArc[low + 1]++;
            FirstArc[high + 1]++;
            FirstUpwardArc[high == nodeCount ? low : high]++;
        }

        for (int node = 0; node < nodeCount; node++)
        {
            FirstArc[node + 1] += FirstArc[node];
            FirstUpwardArc[node] += FirstArc[node];
        }

        int spare = FirstArc[nodeCount + 1] = FirstArc[nodeCount];
        Arcs = new Arc[spare + ArcsAtOnce];
        EdgeOfArc = new int[spare + 1];
        EdgeEnds = new EdgeEnds[edges.Count];
        Weights = new int[edges.Count];
        ShortestArc = new int[nodeCount + 1];
        Array.Fill(ShortestArc, int.MaxValue);
        int[] nextDownward = [.. FirstArc], nextUpward = [.. FirstUpwardArc];
        for (int e = 0; e < edges.Count; e++)
        {
            (int low, int high) = Ends(edges[e]);
            Weights[e] = Quantise(edges[e].Weight);
            EdgeEnds[e] = new EdgeEnds(low, high, AddArc(low, high, e), AddArc(high, low, e));
        }

        NegativeEdges = [.. Enumerable.Range(0, edges.Count).Where(e => Weights[e] < 0)];

        int AddArc(int from, int to, int edge)
        {
            if (from == nodeCount)
            {
                return spare;
            }

            int arc = to > from && to != nodeCount ? nextUpward[from]++ : nextDownward[from]++;
            Arcs[arc] = new Arc(to, Math.Abs(Weights[edge]));
            EdgeOfArc[arc] = edge;
            ShortestArc[from] = Math.Min(ShortestArc[from], Arcs[arc].Length);
            return arc;
        }
    }

    public int NodeCount { get; }

    /// <summary>The arcs out of each node: those to the boundary or a lower node, then those to a higher node.</summary>
    public Arc[] Arcs { get; }

    public int[] FirstArc { get; }

    public int[] FirstUpwardArc { get; }

    public int[] EdgeOfArc { get; }

    public EdgeEnds[] EdgeEnds { get; }

    /// <summary>Each edge's signed weight, quantised.</summary>
    public int[] Weights { get; }

    /// <summary>The length of the shortest arc out of each node.</summary>
    public int[] ShortestArc { get; }

    public int[] NegativeEdges { get; }

    /// <summary>
    /// A weight in steps of about 1e-6. It is even, so that two growing regions meet at a whole time, and never 0, so that
    /// a shortest path repeats no edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Quantise(double weight)
    {
        double size = double.MinNative(Math.Abs(weight), MaxWeight);
        int length = 2 * Math.Max(1, (int)((size * HalfStepsPerUnit) + 0.5));
        return weight < 0 ? -length : length;
    }

    public static double Dequantise(int weight) => weight / (2 * HalfStepsPerUnit);

    private (int Low, int High) Ends(GraphEdge edge)
    {
        int a = edge.A == Boundary ? NodeCount : edge.A, b = edge.B == Boundary ? NodeCount : edge.B;
        if (a < 0 || b < 0 || edge.A >= NodeCount || edge.B >= NodeCount || (a == b && a != NodeCount) || double.IsNaN(edge.Weight))
        {
            throw new ArgumentException($"{edge} is not an edge of a graph of {NodeCount} nodes.", nameof(edge));
        }

        return (Math.Min(a, b), Math.Max(a, b));
    }
}
