using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Passes;

/// <summary>Brings every qubit down to the degree limit by moving some of its couplers onto proxies.</summary>
internal static class AddProxies
{
    public static Pass Pass { get; } = new("proxies", before =>
    {
        int maxDegree = before.Context.Target.MaxDegree;
        return before.After("proxies", Run(before.Network, maxDegree), maxDegree);
    });

    /// <param name="network">A network without proxies.</param>
    /// <param name="maxDegree">At least 3.</param>
    public static Network Run(Network network, int maxDegree)
    {
        // A proxy is prepared in the basis of the checks it relays, so it serves one basis a phase.
        var ends = from gadget in network.Gadgets
                   from edge in gadget.Edges
                   group (gadget.Phase, gadget.Basis) by edge into uses
                   from qubit in new[] { uses.Key.Near, uses.Key.Far }
                   group new Branch([uses.Key], [.. uses], Depth: 0) by qubit;
        int next = network.Qubits()[^1] + 1;
        Dictionary<((int Near, int Far) Edge, int End), List<int>> relays = [];
        foreach (IGrouping<int, Branch> end in ends.OrderBy(end => end.Key))
        {
            List<Branch> branches = [.. end];
            while (branches.Count > maxDegree)
            {
                List<Branch> moved = Gather(branches, Math.Min(maxDegree - 1, branches.Count - maxDegree + 1));
                int depth = moved.Max(branch => branch.Depth) + 1;
                var joined = new Branch([.. moved.SelectMany(b => b.Edges)], [.. moved.SelectMany(b => b.Uses)], depth);
                foreach ((int, int) edge in joined.Edges)
                {
                    relays.TryAdd((edge, end.Key), []);
                    relays[(edge, end.Key)].Add(next);
                }

                next++;
                branches.RemoveAll(moved.Contains);
                branches.Add(joined);
            }
        }

        // Each list runs from the edge towards its end.
        IEnumerable<int> Relays((int Near, int Far) edge, int end) => relays.GetValueOrDefault((edge, end), []);
        ImmutableArray<int> Route((int Near, int Far) edge) =>
            [.. Relays(edge, edge.Near).Reverse(), .. Relays(edge, edge.Far)];
        Gadget Routed(Gadget gadget) => gadget with
        {
            Routes = gadget.Edges.Where(edge => !Route(edge).IsEmpty).ToImmutableDictionary(edge => edge, Route),
        };
        return network with { Gadgets = [.. network.Gadgets.Select(Routed)] };
    }

    /// <summary>
    /// Up to <paramref name="count"/> branches that one proxy can serve: shallow ones, and in different phases if
    /// possible.
    /// </summary>
    private static List<Branch> Gather(List<Branch> branches, int count)
    {
        List<Branch> best = [];
        foreach (Branch first in branches.OrderBy(branch => branch.Depth))
        {
            List<Branch> group = [first];
            while (group.Count < count && branches.Except(group).Where(b => group.All(b.FitsWith))
                .MinBy(b => (b.Depth, group.Sum(member => member.Uses.Count(b.Uses.Contains)))) is { } fitting)
            {
                group.Add(fitting);
            }

            best = group.Count > best.Count ? group : best;
            if (best.Count == count)
            {
                break;
            }
        }

        return best.Count >= 2 ? best
            : throw new InvalidOperationException("No two couplers of a qubit can share a proxy.");
    }

    /// <summary>One coupler of a qubit, and the edges routed through it.</summary>
    private sealed record Branch(List<(int Near, int Far)> Edges, HashSet<(int Phase, Basis Basis)> Uses, int Depth)
    {
        public bool FitsWith(Branch other) => !Uses.Any(use => other.Uses.Contains((use.Phase, use.Basis.Dual())));
    }
}
