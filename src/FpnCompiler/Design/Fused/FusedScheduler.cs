using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.Fused;

/// <summary>
/// Finds few layers for a fused circuit, in a gate order that keeps the distance. Each logical error that is too light
/// becomes a clause against the prefixes that it needs, and the gates are timed again.
/// </summary>
internal sealed class FusedScheduler
{
    // How many layers more than the phases had may be spent on distance.
    private const int MostAddedLayers = 2;
    private const int MostHadamardStepsTried = 3;

    // A search costs more in a larger circuit, so it gets fewer: this many gates in all, within the two limits.
    private const int GatesSearchedPerEffort = 12_000;
    private const int FewestSearches = 2;
    private const int MostSearches = 40;

    // Work is counted as in DistanceOptions.Work, and the solver's in its deterministic seconds.
    private const long WorkPerSearch = 100_000_000;
    private const double SolverSeconds = 1;

    // A large circuit is searched over three rounds, which hold a first, a middle and a last.
    private const int FewestRounds = 3;
    private const int MostGatesUnrolled = 2000;

    private readonly FusedCircuit circuit;
    private readonly DesignContext context;
    private readonly ImmutableArray<RunPrefix> forbiddenByGadgets;
    private readonly Dictionary<Basis, int> distances;
    private readonly Dictionary<Basis, int> goals;
    private readonly List<LightError> known = [];
    private readonly int mostLayers;

    private FusedScheduler(FusedCircuit circuit, DesignContext context)
    {
        (this.circuit, this.context) = (circuit, context);
        forbiddenByGadgets = [.. RunPrefix.ForbiddenByGadgets(circuit)];
        distances = Enum.GetValues<Basis>()
            .ToDictionary(memory => memory, memory => CodeDistance.Of(circuit.Network.Code, memory.Dual()).Upper);
        goals = new(distances);
        mostLayers = FusedCircuit.Depth(circuit.TimesInGivenOrder()) + MostAddedLayers;
    }

    private IEnumerable<LightError> ToAvoid => known.Where(IsWorthAvoiding);

    /// <summary>
    /// Of the gate orders tried, that which loses least distance, then has fewest layers, and then fewest light errors.
    /// </summary>
    public static FusedDesign Run(FusedCircuit circuit, DesignContext context) =>
        new FusedScheduler(circuit, context).Run();

    private FusedDesign Run()
    {
        using Progress? stage = Progress.Begin("fusing the phases");
        int searches = context.Effort
            * Math.Clamp(GatesSearchedPerEffort / circuit.Gates.Length, FewestSearches, MostSearches);
        int[] times = Shallowest(circuit.TimesInGivenOrder());
        List<(int[] Times, int Lost, int Errors)> tried = [];
        while (true)
        {
            times = InFewHadamardSteps(times);
            List<LightError> found = [.. distances.Keys.SelectMany(memory => LightErrors(times, memory))];
            int lost = found.GroupBy(error => error.Memory).Sum(same => distances[same.Key] - same.Min(e => e.Weight));
            tried.Add((times, lost, found.Count));
            stage?.Say($"{FusedCircuit.Depth(times)} layers, {found.Count} light errors");

            // Avoiding errors that are heavier than one in every gate order would buy little.
            foreach (LightError error in found.Where(error => error.Prefixes.IsEmpty))
            {
                LowerGoal(error.Memory, error.Weight + 1);
            }

            if (tried.Count == searches || !found.Any(IsWorthAvoiding))
            {
                break;
            }

            known.AddRange(found);
            if (Avoiding(times) is not { } changed)
            {
                break;
            }

            times = changed;
        }

        var best = tried.MinBy(order => (order.Lost, FusedCircuit.Depth(order.Times), order.Errors));
        return circuit.ToDesign(best.Times, context.Target) with { LostDistance = best.Lost };
    }

    private bool IsWorthAvoiding(LightError error) => error.Weight < goals[error.Memory] && !error.Prefixes.IsEmpty;

    private void LowerGoal(Basis memory, int weight) => goals[memory] = Math.Min(goals[memory], weight);

    private List<LightError> LightErrors(int[] times, Basis memory)
    {
        int rounds = Math.Max(FewestRounds, Math.Min(distances[memory], MostGatesUnrolled / times.Length));
        var faults = new FusedFaults(circuit, times, context.Target, memory, rounds);
        return faults.LighterThan(distances[memory], context.Effort * WorkPerSearch);
    }

    /// <summary>Bisects the depth.</summary>
    private int[] Shallowest(int[] times)
    {
        int least = circuit.DepthLowerBound;
        while (least < FusedCircuit.Depth(times))
        {
            int depth = (least + FusedCircuit.Depth(times)) / 2;
            if (Solve(depth, times) is { } shallower)
            {
                times = shallower;
            }
            else
            {
                least = depth + 1;
            }
        }

        return times;
    }

    /// <summary>With cx gates each step of H gates lengthens the round. With others they join existing steps.</summary>
    private int[] InFewHadamardSteps(int[] times)
    {
        int present = context.Target.TwoQubitGate == TwoQubitGate.Cx ? circuit.HadamardSteps(times) : 0;
        IEnumerable<int> fewer = Enumerable.Range(1, Math.Clamp(present - 1, 0, MostHadamardStepsTried));
        return fewer.Select(steps => Solve(FusedCircuit.Depth(times), times, steps))
            .FirstOrDefault(solved => solved is not null) ?? times;
    }

    /// <summary>
    /// Times without the known errors. The heaviest are given up until there are such times; null if none is left.
    /// </summary>
    private int[]? Avoiding(int[] times)
    {
        while (ToAvoid.Any())
        {
            int depth = FusedCircuit.Depth(times);
            if (Solve(depth, times) is { } asShallow)
            {
                return asShallow;
            }

            if (depth < mostLayers && Solve(mostLayers, times) is { } deeper)
            {
                return Shallowest(deeper);
            }

            LightError heaviest = ToAvoid.MaxBy(error => error.Weight)!;
            LowerGoal(heaviest.Memory, heaviest.Weight);
        }

        return null;
    }

    private int[]? Solve(int depth, int[] near, int? hadamardSteps = null)
    {
        var model = new GateOrderModel(circuit, depth);
        if (hadamardSteps is int steps)
        {
            model.LimitHadamardSteps(steps);
        }

        foreach (LightError error in ToAvoid)
        {
            model.Forbid(error.Prefixes);
        }

        // A gadget's orders were chosen for separate phases. They hold until an error shows that they no longer serve.
        HashSet<GateRun> blamed = [.. ToAvoid.SelectMany(error => error.Prefixes).Select(prefix => prefix.Run)];
        foreach (RunPrefix prefix in forbiddenByGadgets.Where(prefix => !blamed.Contains(prefix.Run)))
        {
            model.Forbid([prefix]);
        }

        return model.Solve(near, context.Effort * SolverSeconds);
    }
}
