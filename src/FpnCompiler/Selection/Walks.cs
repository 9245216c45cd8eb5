using System.Runtime.InteropServices;

namespace FpnCompiler.Selection;

/// <summary>
/// The walks of one length from one node of a <see cref="FaultGraph"/>, summed by their end and by the observables that
/// they flip. A walk weighs the product of its edges, and stops if it reaches the boundary.
/// </summary>
internal sealed class Walks
{
    // Among cycles, a walk is dropped when it is this much lighter than the heaviest of its length.
    private const double Negligible = 1e-3;

    private readonly Arc[][] arcs;
    private readonly int length;

    private Walks(Arc[][] arcs, int length, Dictionary<(int Node, ulong Flips), double> ends) =>
        (this.arcs, this.length, Ends) = (arcs, length, ends);

    public Dictionary<(int Node, ulong Flips), double> Ends { get; }

    private int Boundary => arcs.Length - 1;

    private Dictionary<int, double> ByNode => field ??=
        Ends.AggregateBy(end => end.Key.Node, 0.0, (sum, end) => sum + end.Value).ToDictionary();

    /// <summary>The walks of each length from 0 to <paramref name="longest"/>.</summary>
    public static Walks[] From(int start, Arc[][] arcs, int longest)
    {
        var walks = new Walks[longest + 1];
        walks[0] = new Walks(arcs, 0, new() { [(start, 0)] = 1 });
        for (int length = 1; length <= longest; length++)
        {
            // From the boundary, the heaviest walks are those that stay near it.
            walks[length] = walks[length - 1].Extended(start == arcs.Length - 1 ? 0 : Negligible);
        }

        return walks;
    }

    /// <summary>
    /// The walks of some length between two detectors whose observables are other than <paramref name="flips"/>. Each
    /// is joined from two halves, which the arguments must reach.
    /// </summary>
    public static double Between(Walks[] first, Walks[] second, int length, ulong flips)
    {
        (Walks shorter, Walks longer) = (first[length / 2], second[(length + 1) / 2]);
        double total = 0;
        foreach (((int node, ulong own), double weight) in shorter.Ends)
        {
            if (node != shorter.Boundary && longer.ByNode.TryGetValue(node, out double all))
            {
                total += weight * (all - longer.Ends.GetValueOrDefault((node, own ^ flips)));
            }
        }

        return total;
    }

    private Walks Extended(double negligible)
    {
        Dictionary<(int Node, ulong Flips), double> longer = new(2 * Ends.Count);
        double least = negligible * Ends.Values.DefaultIfEmpty().Max();
        foreach (((int node, ulong flips), double weight) in Ends)
        {
            foreach (Arc arc in weight >= least && (length == 0 || node != Boundary) ? arcs[node] : [])
            {
                CollectionsMarshal.GetValueRefOrAddDefault(longer, (arc.To, flips ^ arc.Flips), out _) +=
                    weight * arc.Weight;
            }
        }

        return new Walks(arcs, length + 1, longer);
    }
}
