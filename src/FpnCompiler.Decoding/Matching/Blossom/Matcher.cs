using System.Runtime.CompilerServices;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>
/// Exact minimum-weight matching by the sparse blossom algorithm (Higgott and Gidney, arXiv:2303.15933): finds the lightest
/// set of edges that meets the given nodes an odd number of times and all others an even number. An instance serves one thread.
/// This part holds the shot's weights; the others seed the regions, flood the graph, grow the trees and read off the edges.
/// </summary>
internal sealed partial class Matcher(MatchingGraph graph)
{
    private readonly int boundary = graph.NodeCount;
    private readonly Arc[] arcs = [.. graph.Arcs];
    private readonly int[] weights = [.. graph.Weights];

    // No arc out of a node is shorter than this. Overrides only ever lower it.
    private readonly int[] clearance = [.. graph.ShortestArc];
    private readonly bool[] oddNode = new bool[graph.NodeCount + 1];
    private readonly bool[] oddEdge = new bool[graph.Weights.Length];
    private Scratch<int> overridden = new();
    private Scratch<int> madeNegative = new();
    private Scratch<int> events = new();
    private Scratch<int> matched = new();

    /// <summary>An edge's present weight, to within 1e-6.</summary>
    public double Weight(int edge) => MatchingGraph.Dequantise(weights[edge]);

    /// <summary>Gives an edge another weight, of either sign, until <see cref="ResetWeights"/>. Takes constant time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetWeight(int edge, double weight)
    {
        int quantised = MatchingGraph.Quantise(weight), length = Math.Abs(quantised);
        EdgeEnds ends = graph.EdgeEnds[edge];
        overridden.Add(edge);
        if (quantised < 0)
        {
            madeNegative.Add(edge);
        }

        weights[edge] = quantised;
        arcs[ends.ArcFromA].Length = arcs[ends.ArcFromB].Length = length;
        clearance[ends.A] = Branchless.Min(clearance[ends.A], length);
        clearance[ends.B] = Branchless.Min(clearance[ends.B], length);
    }

    /// <summary>Returns to the graph's own weights, in time proportional to the overrides.</summary>
    public void ResetWeights()
    {
        foreach (int edge in overridden.Span)
        {
            EdgeEnds ends = graph.EdgeEnds[edge];
            weights[edge] = graph.Weights[edge];
            arcs[ends.ArcFromA].Length = arcs[ends.ArcFromB].Length = Math.Abs(weights[edge]);
            clearance[ends.A] = graph.ShortestArc[ends.A];
            clearance[ends.B] = graph.ShortestArc[ends.B];
        }

        overridden.Clear();
        madeNegative.Clear();
    }

    /// <summary>Matches one shot under the present weights.</summary>
    /// <param name="nodes">The nodes that fired, each once, in any order.</param>
    /// <param name="edges">The edges used, each once; valid until the next call.</param>
    /// <returns>False if no set of edges explains the nodes.</returns>
    public bool TryMatch(ReadOnlySpan<int> nodes, out ReadOnlySpan<int> edges)
    {
        matched.Clear();
        bool negatives = graph.NegativeEdges.Length + madeNegative.Count > 0;
        bool found = Solve(negatives ? AssumeNegativeEdges(nodes) : nodes);
        if (negatives)
        {
            KeepOdd(ref matched, oddEdge);
        }

        edges = found ? matched.Span : [];
        return found;
    }

    /// <summary>Leaves one copy of each item that occurs an odd number of times. The marks are false before and after.</summary>
    private static void KeepOdd(ref Scratch<int> items, bool[] marks)
    {
        Span<int> all = items.Span;
        foreach (int item in all)
        {
            marks[item] ^= true;
        }

        int kept = 0;
        foreach (int item in all)
        {
            all[kept] = item;
            kept += marks[item] ? 1 : 0;
            marks[item] = false;
        }

        items.Count = kept;
    }

    /// <summary>Takes every negative edge as used. Undoing one then costs the size of its weight, which is its arcs' length.</summary>
    private ReadOnlySpan<int> AssumeNegativeEdges(ReadOnlySpan<int> nodes)
    {
        events.Clear();
        events.AddRange(nodes);
        Assume(graph.NegativeEdges);
        Assume(madeNegative.Span);
        foreach (int edge in matched.Span)
        {
            oddEdge[edge] = false;
        }

        KeepOdd(ref events, oddNode);
        return events.Span;

        void Assume(ReadOnlySpan<int> candidates)
        {
            foreach (int edge in candidates)
            {
                if (weights[edge] < 0 && !oddEdge[edge])
                {
                    oddEdge[edge] = true;
                    matched.Add(edge);
                    Fire(graph.EdgeEnds[edge].A);
                    Fire(graph.EdgeEnds[edge].B);
                }
            }
        }

        void Fire(int node)
        {
            if (node != boundary)
            {
                events.Add(node);
            }
        }
    }

    private bool Solve(ReadOnlySpan<int> nodes)
    {
        Seed(nodes);
        while (treeCount > 0 && queue.TryTake(out Visit next))
        {
            now = next.Time;
            if (next.Subject < 0)
            {
                Shrink(~next.Subject);
            }
            else if (nextVisit[next.Subject] == now)
            {
                Advance(next.Subject);
            }
        }

        bool found = treeCount == 0;
        if (found)
        {
            CollectEdges();
        }

        ClearFlood(nodes);
        return found;
    }
}
