using FpnCompiler.Codes;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// Data qubits and trees on a chip, with their cost kept up to date. Trees of one basis and phase may share a node,
/// which is then a proxy in each. Any other overlap is a clash, as is a tree with no node of its own. Clashes are
/// allowed, at a penalty.
/// </summary>
internal sealed class Layout
{
    public const int Vacant = -1;

    /// <summary>A penalty that no detour outweighs.</summary>
    public const int Prohibitive = 100_000 * ChipGraph.Unit;

    private const int MostPenalty = 1000 * ChipGraph.Unit;
    private const int MissingFlagCost = 60 * ChipGraph.Unit;

    private readonly int[] basisOf;

    // By phase, basis and node: how many trees use it, and the sum of their checks, which names a sole user.
    private readonly (int Count, int Sum)[] users;
    private readonly int[] usersInAllPhases;
    private readonly int[] clashesAt;
    private readonly (int Cost, bool Rootless)[] prices;
    private readonly int[] nodePenalty;
    private readonly int[] checkPenalty;
    private readonly List<int> stale = [];
    private long cost;
    private long penalties;
    private int clashes;

    /// <summary>Places the data qubits and any trees. A clash first costs <paramref name="penalty"/>.</summary>
    public Layout(
        PlacementProblem problem, ChipGraph graph, int phases, int penalty,
        IEnumerable<int> nodeOf, IEnumerable<Tree> trees)
    {
        (Tanner, AncillasWanted, Graph, Phases) = (problem.Tanner, problem.AncillasWanted, graph, phases);
        basisOf = [.. problem.Code.Checks.Select(check => check.Basis == Basis.X ? 0 : 1)];
        NodeOf = new int[problem.Code.N];
        QubitAt = [.. Enumerable.Repeat(Vacant, graph.Count)];
        Trees = new Tree?[basisOf.Length];
        prices = new (int, bool)[basisOf.Length];
        users = new (int, int)[2 * phases * graph.Count];
        usersInAllPhases = new int[graph.Count];
        clashesAt = new int[graph.Count];
        nodePenalty = [.. Enumerable.Repeat(penalty, graph.Count)];
        checkPenalty = [.. Enumerable.Repeat(penalty, basisOf.Length)];
        foreach ((int qubit, int node) in nodeOf.Index())
        {
            Place(node, qubit);
        }

        foreach ((int check, Tree tree) in trees.Index())
        {
            SetTree(check, tree);
        }
    }

    public ImmutableArray<int> AncillasWanted { get; }

    public CodeGraph Tanner { get; }

    public ChipGraph Graph { get; }

    public int Phases { get; }

    /// <summary>The node of each data qubit.</summary>
    public int[] NodeOf { get; }

    /// <summary>The data qubit on each node, or <see cref="Vacant"/>.</summary>
    public int[] QubitAt { get; }

    /// <summary>Each check's tree; null while it is ripped up.</summary>
    public Tree?[] Trees { get; }

    /// <summary>The cost, the penalties for clashes and their number.</summary>
    public (long Cost, long Penalties, int Clashes) Account()
    {
        foreach (int check in stale)
        {
            Reprice(check);
        }

        stale.Clear();
        return (cost, penalties, clashes);
    }

    /// <summary>How many placed trees of this check's basis use the node in the phase.</summary>
    public int Peers(int check, int phase, int node) => users[Cell(phase, basisOf[check], node)].Count;

    /// <summary>The penalty that a tree of this check would pay for the node.</summary>
    public long Penalty(int check, int phase, int node)
    {
        int rivals = users[Cell(phase, 1 - basisOf[check], node)].Count + (QubitAt[node] == Vacant ? 0 : 1);
        return (long)nodePenalty[node] * rivals;
    }

    public bool IsUsed(int node) => usersInAllPhases[node] > 0;

    public bool Clashes(int check) =>
        prices[check].Rootless || Trees[check]!.Members.Any(member => clashesAt[member.Node] > 0);

    /// <summary>Puts a data qubit, or <see cref="Vacant"/>, on a node.</summary>
    public void Place(int node, int qubit)
    {
        int change = (qubit == Vacant ? 0 : 1) - (QubitAt[node] == Vacant ? 0 : 1);
        cost += change * Graph.DataCost(node, Phases);
        Clash(node, change * usersInAllPhases[node]);
        QubitAt[node] = qubit;
        if (qubit != Vacant)
        {
            NodeOf[qubit] = node;
        }
    }

    /// <summary>Replaces a check's tree, or rips it up.</summary>
    public void SetTree(int check, Tree? tree)
    {
        Count(check, -1);
        Trees[check] = tree;
        Count(check, 1);
        MarkStale(check);
    }

    /// <summary>
    /// Raises the penalty wherever there is a clash, and eases it elsewhere (PathFinder; McMurchie and Ebeling, 1995).
    /// </summary>
    public void Negotiate(int leastPenalty)
    {
        int Next(int penalty, bool clash) =>
            Math.Max(leastPenalty, clash ? Math.Min(penalty + (penalty / 3), MostPenalty) : penalty - (penalty / 40));
        Account();
        penalties = 0;
        for (int node = 0; node < nodePenalty.Length; node++)
        {
            nodePenalty[node] = Next(nodePenalty[node], clashesAt[node] > 0);
            penalties += (long)clashesAt[node] * nodePenalty[node];
        }

        for (int check = 0; check < checkPenalty.Length; check++)
        {
            checkPenalty[check] = Next(checkPenalty[check], prices[check].Rootless);
            penalties += prices[check].Rootless ? checkPenalty[check] : 0;
        }
    }

    private int Cell(int phase, int basis, int node) => (((phase * Graph.Count) + node) * 2) + basis;

    private void Count(int check, int step)
    {
        foreach ((int node, _) in Trees[check]?.Members ?? [])
        {
            int cell = Cell(Trees[check]!.Phase, basisOf[check], node);
            (int Count, int Sum) before = users[cell];
            (int Count, int Sum) after = (before.Count + step, before.Sum + (step * check));
            users[cell] = after;

            // Where the node became or stopped being shared, its other user's price changes.
            (int Count, int Sum) others = step > 0 ? before : after;
            if (others.Count == 1)
            {
                MarkStale(others.Sum);
            }

            usersInAllPhases[node] += step;
            Clash(node, step * (users[cell ^ 1].Count + (QubitAt[node] == Vacant ? 0 : 1)));
        }
    }

    private void MarkStale(int check)
    {
        if (!stale.Contains(check))
        {
            stale.Add(check);
        }
    }

    private void Clash(int node, int change)
    {
        clashesAt[node] += change;
        clashes += change;
        penalties += (long)change * nodePenalty[node];
    }

    private void Reprice(int check)
    {
        (int Cost, bool Rootless) before = prices[check], after = default;
        if (Trees[check] is { } tree)
        {
            Span<bool> shared = stackalloc bool[tree.Size];
            int own = 0;
            for (int member = 0; member < tree.Size; member++)
            {
                shared[member] = Peers(check, tree.Phase, tree.Members[member].Node) > 1;
                own += shared[member] ? 0 : 1;
            }

            int missingFlags = Math.Max(0, AncillasWanted[check] - Math.Max(own, 1));
            after = (tree.Cheapest(Graph, shared).Cost + (MissingFlagCost * missingFlags), own == 0);
        }

        int change = (after.Rootless ? 1 : 0) - (before.Rootless ? 1 : 0);
        prices[check] = after;
        cost += after.Cost - before.Cost;
        clashes += change;
        penalties += (long)change * checkPenalty[check];
    }
}
