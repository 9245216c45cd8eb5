using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// Gives the members of each tree their roles, and changes one gadget at a time, by a random walk, until it meets
/// requirements. The other gadgets stay as they are.
/// </summary>
internal sealed class RoleSearch
{
    private const int MissingFaultCost = 30 * ChipGraph.Unit;

    // Once the requirements are met, this part of the steps left goes to lowering the cost.
    private const int StepsPerPolishingStep = 4;

    private readonly Layout layout;
    private readonly Router router;
    private readonly Random random = new(1);
    private readonly RoleAssignment[] assignments;

    // The nodes that each check shares with others. They stay proxies.
    private readonly HashSet<int>[] shared;

    // Each kind of change, as many times as its share of the draws.
    private readonly Change[] changes;

    public RoleSearch(PlacementProblem problem, ChipGraph graph, Routing routing)
    {
        int phases = routing.Trees.Select(tree => tree.Phase + 1).DefaultIfEmpty().Max();
        layout = new Layout(problem, graph, phases, Layout.Prohibitive, routing.NodeOf, routing.Trees);
        router = new Router(layout, random) { SharingCost = Layout.Prohibitive };
        HashSet<int> Shared(Tree tree, int check) =>
            [.. tree.Members.Select(member => member.Node).Where(node => layout.Peers(check, tree.Phase, node) > 1)];
        shared = [.. routing.Trees.Select(Shared)];
        assignments = [.. routing.Trees.Select((tree, check) => FirstRoles(check, tree)!)];
        changes =
        [
            Reroute, AddFlag, .. Enumerable.Repeat<Change>(MoveRoot, 2), .. Enumerable.Repeat<Change>(ToggleProxy, 4),
            .. Enumerable.Repeat<Change>(Reorder, 4),
        ];
    }

    /// <summary>A random change at one member of a check's tree, or null if the draw was not a legal one.</summary>
    private delegate RoleAssignment? Change(int check, RoleAssignment roles, int member);

    /// <summary>Whether the gadget's gate orders can be written as masks.</summary>
    public static bool FitsMasks(Gadget gadget) =>
        gadget.Orders.All(order => order.Moves.Length <= GateOrder.MostMoves);

    /// <summary>The cost of the gadgets and data qubits.</summary>
    public long Cost(int phases) => assignments.Sum(roles => (long)roles.Cost(layout.Graph))
        + layout.NodeOf.Sum(node => (long)layout.Graph.DataCost(node, phases));

    /// <inheritdoc cref="RoleAssignment.ToGadget"/>
    public Gadget Gadget(int check) => assignments[check].ToGadget(layout.Tanner.Code, check, layout.NodeOf);

    /// <summary>Looks for a cheap gadget that meets all the requirements, and takes it if one is found.</summary>
    public bool TryMeet(int check, FaultRequirement[] requirements, int steps)
    {
        layout.SetTree(check, null);
        Trial present = Weigh(check, assignments[check], requirements)!;

        // While requirements are unmet the cost counts for little, so that the walk can leave a local minimum.
        for (; steps > 0 && present.Missing > 0; steps--)
        {
            present = Step(check, present, requirements, tolerance: MissingFaultCost / 2);
        }

        Trial? best = present.Missing == 0 ? present : null;
        for (int step = 0; step < steps / StepsPerPolishingStep; step++)
        {
            present = Step(check, present, requirements, tolerance: 1);
            best = present.Missing == 0 && present.Cost < best!.Cost ? present : best;
        }

        assignments[check] = best?.Roles ?? assignments[check];
        layout.SetTree(check, assignments[check].Tree);
        return best is not null;
    }

    /// <summary>Draws a change, and takes it if its score rises by less than a random part of the tolerance.</summary>
    private Trial Step(int check, Trial present, FaultRequirement[] requirements, int tolerance)
    {
        int member = random.Next(present.Roles.Tree.Size);
        RoleAssignment? changed = changes[random.Next(changes.Length)](check, present.Roles, member);
        Trial? trial = changed is null ? null : Weigh(check, changed, requirements);
        return trial is not null && trial.Score - present.Score <= random.Next(tolerance) ? trial : present;
    }

    private Trial? Weigh(int check, RoleAssignment roles, FaultRequirement[] requirements)
    {
        Gadget gadget = roles.ToGadget(layout.Tanner.Code, check, layout.NodeOf);
        if (!FitsMasks(gadget))
        {
            return null;
        }

        var cut = new FaultCut(gadget);
        int missing = requirements.Sum(requirement => Math.Max(0, requirement.Faults - cut.Faults(requirement.Error)));
        return new Trial(roles, missing, roles.Cost(layout.Graph));
    }

    /// <summary>Flags wherever the check has a node to itself, and the cheapest root; null if it has none.</summary>
    private RoleAssignment? FirstRoles(int check, Tree tree)
    {
        ImmutableArray<bool> isProxy = [.. tree.Members.Select(member => shared[check].Contains(member.Node))];
        int root = tree.Cheapest(layout.Graph, isProxy.AsSpan()).Root;
        return root >= 0 ? new RoleAssignment(tree, root, isProxy) : null;
    }

    private bool IsFree(int check, int phase, int node) =>
        layout.Penalty(check, phase, node) == 0 && layout.Peers(check, phase, node) == 0;

    private RoleAssignment? Reroute(int check, RoleAssignment roles, int member)
    {
        Tree tree = router.Build(check, roles.Tree.Phase);
        bool fits = tree.Members.All(m => IsFree(check, tree.Phase, m.Node) || shared[check].Contains(m.Node));
        return fits ? FirstRoles(check, tree) : null;
    }

    private RoleAssignment? AddFlag(int check, RoleAssignment roles, int member)
    {
        Tree tree = roles.Tree;
        (int Node, int Cost)[] neighbours = layout.Graph.Edges[tree.Members[member].Node];
        (int flag, int cost) = neighbours[random.Next(neighbours.Length)];
        if (!IsFree(check, tree.Phase, flag) || tree.Members.Any(m => m.Node == flag))
        {
            return null;
        }

        Tree grown = tree with { Members = [.. tree.Members, (flag, new TreeEdge(member, cost))] };
        return roles with { Tree = grown, IsProxy = roles.IsProxy.Add(false) };
    }

    private RoleAssignment? MoveRoot(int check, RoleAssignment roles, int member) =>
        roles.IsProxy[member] ? null : roles with { Root = member };

    private RoleAssignment? ToggleProxy(int check, RoleAssignment roles, int member) =>
        member == roles.Root || shared[check].Contains(roles.Tree.Members[member].Node)
            ? null
            : roles with { IsProxy = roles.IsProxy.SetItem(member, !roles.IsProxy[member]) };

    /// <summary>Gives one move another rank: anywhere, or among the moves of its kind.</summary>
    private RoleAssignment Reorder(int check, RoleAssignment roles, int member)
    {
        const int Kinds = 3, Ranks = RoleAssignment.RanksPerKind;
        var kind = (MoveKind)random.Next(Kinds);
        ImmutableArray<int> qubits = layout.Tanner.Code.Checks[check].Qubits;
        int far = kind == MoveKind.Contact
            ? layout.NodeOf[qubits[random.Next(qubits.Length)]]
            : roles.Tree.Members[member].Node;
        int rank = random.Next(2) == 0 ? random.Next(Kinds * Ranks) : ((int)kind * Ranks) + random.Next(Ranks);
        return roles with { Ranks = roles.Ranks.SetItem((kind, far), rank) };
    }

    /// <summary>Roles, with the faults by which they miss the requirements and their cost.</summary>
    private sealed record Trial(RoleAssignment Roles, int Missing, int Cost)
    {
        public long Score => ((long)Missing * MissingFaultCost) + Cost;
    }
}
