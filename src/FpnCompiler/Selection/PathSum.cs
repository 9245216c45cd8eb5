using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Selection;

/// <summary>
/// A quick stand-in for the logical error rate under matching, for ranking circuits that are alike. A path of faults
/// from boundary to boundary fails when about half of them occur, so it counts as the product of √p over its edges
/// (Dennis et al., quant-ph/0110143). The sum is over walks that never turn straight back. It is not a rate.
/// </summary>
internal sealed class PathSum
{
    private const int Boundary = -1;

    // Observables are kept as the bits of a word.
    private const int MostObservables = 64;

    private readonly Dictionary<(int A, int B, ulong Flips), double> edges = [];
    private readonly List<(int[] Nodes, ulong Flips, double Chance)> heavier = [];

    /// <summary>
    /// The sum for a memory, on the detectors of its basis without the flags. It is infinite if the faults are not the
    /// edges of a graph there, and 0 if no logical error ends on a boundary.
    /// </summary>
    /// <param name="dem">A model with our coordinates.</param>
    /// <param name="memory">The memory's basis.</param>
    /// <param name="longest">The most edges of a walk: a few more than the distance.</param>
    public static double Of(DetectorErrorModel dem, Basis memory, int longest)
    {
        bool[] counts =
            [.. dem.Coordinates.Select(c => DetectorCoordinates.Parse(c) is { IsFlag: false } at && at.IsZ == (memory == Basis.Z))];
        var sum = new PathSum();
        foreach (Fault fault in dem.Faults)
        {
            sum.Add([.. fault.Detectors.Where(detector => counts[detector])], fault.Observables, fault.Probability);
        }

        return sum.Total(dem.DetectorCount, dem.ObservableCount, longest);
    }

    private static (int, int, ulong) Edge(ReadOnlySpan<int> nodes, ulong flips) =>
        (nodes.Length > 1 ? nodes[^2] : Boundary, nodes.Length > 0 ? nodes[^1] : Boundary, flips);

    private void Add(int[] nodes, ImmutableArray<int> observables, double chance)
    {
        ulong flips = observables.Aggregate(0UL, (bits, index) => bits ^ (1UL << (index % MostObservables)));
        if (nodes.Length > 2)
        {
            heavier.Add((nodes, flips, chance));
        }
        else if (nodes.Length > 0 || flips != 0)
        {
            edges[Edge(nodes, flips)] = edges.GetValueOrDefault(Edge(nodes, flips)) + chance;
        }
    }

    private double Total(int nodeCount, int observables, int longest)
    {
        ILookup<(int, int), ulong> flipsOf = edges.Keys.ToLookup(edge => (edge.A, edge.B), edge => edge.Flips);
        foreach ((int[] nodes, ulong flips, double chance) in heavier)
        {
            if (Split(nodes, flips, flipsOf) is not { } parts)
            {
                return double.PositiveInfinity;
            }

            parts.ForEach(part => edges[part] += chance);
        }

        return Enumerable.Range(0, Math.Min(observables, MostObservables)).Sum(o => Walks(nodeCount, o, longest));
    }

    /// <summary>Known edges that add up to a fault, or null.</summary>
    private static List<(int, int, ulong)>? Split(int[] nodes, ulong flips, ILookup<(int, int), ulong> flipsOf)
    {
        const int MostNodes = 6;
        if (nodes.Length is 0 or > MostNodes)
        {
            return nodes.Length == 0 && flips == 0 ? [] : null;
        }

        int last = nodes[^1];
        foreach (int partner in nodes[..^1].Append(Boundary))
        {
            foreach (ulong own in flipsOf[(partner, last)])
            {
                if (Split([.. nodes[..^1].Where(node => node != partner)], flips ^ own, flipsOf) is { } rest)
                {
                    return [.. rest, (partner, last, own)];
                }
            }
        }

        return null;
    }

    /// <summary>The walks that flip one observable. Each is met from both its ends.</summary>
    private double Walks(int nodeCount, int observable, int longest)
    {
        // Arcs 2e and 2e + 1 are the two directions of edge e. The boundary is the last node.
        int[] head = [.. edges.Keys.SelectMany(edge => new[] { edge.B, edge.A }).Select(n => n < 0 ? nodeCount : n)];
        int[] flip = [.. edges.Keys.Select(edge => (int)((edge.Flips >> observable) & 1))];
        double[] weight = [.. edges.Values.Select(Math.Sqrt)];

        // The weight of the walks that have just taken each arc, and that have just reached each node, by their parity.
        double[,] onArc = new double[head.Length, 2];
        double[,] atNode = new double[nodeCount + 1, 2];
        atNode[nodeCount, 0] = 1;
        double total = 0;
        for (int length = 1; length <= longest; length++)
        {
            double[,] nextOnArc = new double[head.Length, 2];
            double[,] nextAtNode = new double[nodeCount + 1, 2];
            for (int arc = 0; arc < head.Length; arc++)
            {
                int tail = head[arc ^ 1];
                for (int parity = 0; parity < 2 && (tail < nodeCount || length == 1); parity++)
                {
                    double onward = weight[arc / 2] * Math.Max(0, atNode[tail, parity] - onArc[arc ^ 1, parity]);
                    nextOnArc[arc, parity ^ flip[arc / 2]] = onward;
                    nextAtNode[head[arc], parity ^ flip[arc / 2]] += onward;
                }
            }

            (onArc, atNode) = (nextOnArc, nextAtNode);
            total += atNode[nodeCount, 1] / 2;
        }

        return total;
    }
}
