using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Networks;

namespace FpnCompiler.Scheduling;

/// <summary>
/// A schedule, and a lower bound on the CNOT layers of any schedule of the same gadgets in the same phases.
/// </summary>
internal sealed record ScheduledRound(RoundSchedule Schedule, int LayersLowerBound);

/// <summary>Turns a network into a round, one phase at a time.</summary>
internal static class Scheduler
{
    /// <summary>The paper's greedy scheduler.</summary>
    public static ScheduledRound Greedy(Network network) =>
        Run(network, GreedyScheduler.Run, cancelPairs: false, joinsFlags: true);

    /// <summary>The shallowest schedule found with the given effort. It keeps each gadget's gate orders.</summary>
    public static ScheduledRound Shallow(Network network, int effort)
    {
        int[] Solve(PhaseProblem problem) => problem.HasSharedFlags
            ? GreedyScheduler.Run(problem)
            : GivenSteps(network, problem) ?? ShallowScheduler.Run(problem, effort);
        return Run(network, Solve, cancelPairs: true);
    }

    /// <summary>The round with the times that <paramref name="solve"/> gives each phase.</summary>
    public static ScheduledRound Run(
        Network network, Func<PhaseProblem, int[]> solve, bool cancelPairs, bool joinsFlags = false)
    {
        List<Phase> phases = [];
        int bound = 0;
        (PhaseProblem Problem, int[] Times)? last = null;
        foreach (int phase in network.Gadgets.Select(gadget => gadget.Phase).Distinct().Order())
        {
            using Progress? stage = Progress.Begin($"phase {phase + 1} of {network.PhaseCount}");
            var problem = new PhaseProblem(network, phase, joinsFlags);
            int[] times = last is { } solved && problem.Mirrors(solved.Problem) ? solved.Times : solve(problem);
            last = (problem, times);
            TimedCnot[] all = [.. problem.Gates.SelectMany((gate, i) => gate.Cnots(times[i])).OrderBy(c => c.Layer)];
            TimedCnot[] left = cancelPairs ? CancelProxyPairs.Run(all, problem) : all;
            bound += left.Length < all.Length ? problem.LongestGadget : problem.DepthLowerBound;
            phases.Add(new Phase(
                [.. problem.Gadgets.SelectMany(UsesOf).Distinct().OrderBy(use => use.Qubit)],
                [.. left.GroupBy(timed => timed.Layer, timed => timed.Cnot).OrderBy(layer => layer.Key)
                    .Select(layer => layer.OrderBy(cnot => cnot.Control).ToImmutableArray())]));
        }

        return new ScheduledRound(new RoundSchedule(network.DataQubits, [.. phases]), bound);
    }

    private static IEnumerable<AncillaUse> UsesOf(Gadget gadget) =>
    [
        new(gadget.Root, Role.Parity, gadget.Basis, gadget.Check),
        .. gadget.Links.Select(link => new AncillaUse(link.Child, Role.Flag, gadget.Basis.Dual())),
        .. gadget.Proxies.Select(proxy => new AncillaUse(proxy, Role.Proxy, gadget.Basis)),
    ];

    /// <summary>
    /// The times that the code itself gives, where every check has them and is measured directly in an allowed order.
    /// </summary>
    private static int[]? GivenSteps(Network network, PhaseProblem problem)
    {
        if (problem.Gadgets.Any(g => !g.Links.IsEmpty || network.Code.Checks[g.Check].Steps.IsDefaultOrEmpty)
            || problem.Gates.Any(gate => gate.Reach > 0))
        {
            return null;
        }

        int[] times = problem.EmptyTimes();
        foreach ((Gadget gadget, ImmutableArray<AncillaGates> tree) in problem.Gadgets.Zip(problem.Trees))
        {
            Check check = network.Code.Checks[gadget.Check];
            Dictionary<int, int> stepOf =
                check.Qubits.Zip(check.Steps).ToDictionary(e => network.DataQubits[e.First], e => e.Second);
            ulong prefix = 0;
            foreach ((int position, int gate) in tree[0].Gates.Index()
                .OrderBy(e => stepOf[problem.Gates[e.Item].Move.Far]))
            {
                times[gate] = stepOf[problem.Gates[gate].Move.Far];
                prefix |= 1UL << position;
                if (tree[0].Prefixes?.Contains(prefix) == false)
                {
                    return null;
                }
            }
        }

        return times;
    }
}
