namespace FpnCompiler.Design.Placement;

/// <summary>
/// The nodes on which a check is measured, before they have roles. Its members are numbered from 0, each after its
/// parent; any of them may become the root.
/// </summary>
/// <param name="Phase">The phase in which it runs.</param>
/// <param name="Members">Each member's node, and the way to its parent. Member 0 has none.</param>
/// <param name="Contacts">For each qubit of the check, the way to the member that touches it.</param>
internal sealed record Tree(int Phase, (int Node, TreeEdge Up)[] Members, TreeEdge[] Contacts)
{
    // Relayed gates run one after another and keep their proxies busy, so they lengthen the phase more than others do.
    private const int RelayCost = ChipGraph.Unit / 4;

    // For each link between the root and a data qubit. It draws the root to the middle, where the tree is shallowest.
    private const int ReachCost = ChipGraph.Unit / 6;

    public int Size => Members.Length;

    /// <summary>
    /// The cheapest member to be the root, and the tree's cost then. If all are proxies the root is -1.
    /// </summary>
    public (int Root, int Cost) Cheapest(ChipGraph graph, ReadOnlySpan<bool> isProxy)
    {
        Span<int> costs = stackalloc int[Size];
        CostByRoot(graph, isProxy, costs);
        int root = -1;
        for (int member = 0; member < Size; member++)
        {
            root = !isProxy[member] && (root < 0 || costs[member] < costs[root]) ? member : root;
        }

        return (root, costs[Math.Max(root, 0)]);
    }

    /// <summary>What the tree costs with each member as its root, and the others as flags or proxies.</summary>
    public void CostByRoot(ChipGraph graph, ReadOnlySpan<bool> isProxy, Span<int> costs)
    {
        // A contact is one move and a link is two. A proxy passes on all the moves beyond it, and takes two CNOTs for
        // each.
        Span<int> moves = stackalloc int[Size], data = stackalloc int[Size];
        long total = 0;
        foreach ((int member, int cost) in Contacts)
        {
            moves[member]++;
            data[member]++;
            total += isProxy[member] ? (2 * cost) + RelayCost : cost;
        }

        for (int member = Size - 1; member > 0; member--)
        {
            TreeEdge up = Members[member].Up;
            int passing = isProxy[member] ? moves[member] : 2;
            moves[up.Member] += passing;
            data[up.Member] += data[member];
            total += Crossing(up.Cost, passing, isProxy[up.Member], data[member]);
        }

        for (int member = 0; member < Size; member++)
        {
            total += (isProxy[member] ? graph.ProxyCost : graph.FlagCost)[Members[member].Node];
        }

        // Moving the root across an edge turns that edge round and no other.
        costs[0] = (int)Math.Min(total, 1 << 29);
        for (int member = 1; member < Size; member++)
        {
            TreeEdge up = Members[member].Up;
            int down = isProxy[member] ? moves[member] : 2, back = isProxy[up.Member] ? moves[up.Member] - down : 2;
            moves[member] += back;
            costs[member] = costs[up.Member] - Crossing(up.Cost, down, isProxy[up.Member], data[member])
                + Crossing(up.Cost, back, isProxy[member], Contacts.Length - data[member]);
        }

        for (int member = 0; member < Size; member++)
        {
            costs[member] += graph.RootCost[Members[member].Node] - graph.FlagCost[Members[member].Node];
        }
    }

    private static int Crossing(int gate, int moves, bool fromProxy, int dataBeyond) =>
        (moves * (fromProxy ? (2 * gate) + RelayCost : gate)) + (dataBeyond * ReachCost);
}

/// <summary>A coupler to a member of a tree, and the cost of a CNOT on it.</summary>
internal readonly record struct TreeEdge(int Member, int Cost);
