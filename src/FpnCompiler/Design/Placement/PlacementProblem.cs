using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Placement;

/// <summary>A layout and its networks, on the chip's own qubit numbers.</summary>
/// <param name="Routing">The layout.</param>
/// <param name="Routed">Its trees with their first roles.</param>
/// <param name="Ordered">The same with gate orders.</param>
/// <param name="Network">The same after the repair.</param>
/// <param name="Rank">Its cost is that of <see cref="ChipGraph"/>.</param>
internal sealed record PlacedNetwork(Routing Routing, Network Routed, Network Ordered, Network Network, Rank Rank)
{
    public bool Beats(PlacedNetwork? other) => other is null || Rank.Beats(other.Rank);
}

/// <summary>What a code asks of any chip, and the last step from a routing to a network.</summary>
internal sealed class PlacementProblem
{
    public const long UsualWork = 100_000;

    public PlacementProblem(CssCode code, int effort)
    {
        Tanner = new CodeGraph(code);
        Effort = effort;
        Flagless = FlaglessOrderEditor.Repaired(code, effort);
        int Wanted(Check check, int index) =>
            Flagless.NeedsFlag(index) ? Math.Min(check.Qubits.Length / 2, Distance(check.Basis)) : 1;
        AncillasWanted = [.. code.Checks.Select(Wanted)];
    }

    public CodeGraph Tanner { get; }

    public CssCode Code => Tanner.Code;

    public int Effort { get; }

    /// <summary>The length of one annealing run, for each qubit and check of the code.</summary>
    public long WorkPerVertex { get; init; } = UsualWork;

    public FlaglessOrderEditor Flagless { get; }

    /// <summary>
    /// For each check, the nodes it should have to itself: a root, and the flags that its distance needs.
    /// </summary>
    public ImmutableArray<int> AncillasWanted { get; }

    /// <summary>Checks that anticommute cannot run together.</summary>
    public int LeastPhases => Code.IsSubsystem ? 2 : 1;

    /// <summary>
    /// Turns trees into gadgets, repairs the distance, and weighs the result with a first schedule's depth.
    /// </summary>
    public PlacedNetwork Finish(ChipGraph graph, Routing routing)
    {
        List<int> phases = [.. routing.Trees.Select(tree => tree.Phase).Distinct().Order()];
        int Qubit(int node) => graph.Qubits[node];
        Gadget OnChip(Gadget gadget) => gadget.Renamed(Qubit) with { Phase = phases.IndexOf(gadget.Phase) };
        Network NetworkOf(Func<int, Gadget> gadgetOf) => new(
            Code, [.. routing.NodeOf.Select(Qubit)],
            [.. Enumerable.Range(0, Code.Checks.Length).Select(gadgetOf).Select(OnChip)]);

        var roles = new RoleSearch(this, graph, routing);
        var editor = new ChipGadgetEditor(this, routing.NodeOf, roles);
        Network routed = NetworkOf(check => roles.Gadget(check) with { Orders = [] });
        Network ordered = NetworkOf(editor.Gadget);
        var repair = new DistanceRepair(Code, editor, Effort);
        int lost = Enum.GetValues<Basis>().Sum(basis => repair.Run(basis, Distance(basis)));
        Network repaired = NetworkOf(editor.Gadget);

        long layers = Scheduler.Shallow(repaired, effort: 0).Schedule.Phases.Sum(phase => phase.Layers.Length);
        long cost = roles.Cost(phases.Count) + (layers * Code.N * graph.LayerCost);
        return new PlacedNetwork(routing, routed, ordered, repaired, new Rank(lost, cost));
    }

    private int Distance(Basis basis) => CodeDistance.Of(Code, basis).Upper;
}
