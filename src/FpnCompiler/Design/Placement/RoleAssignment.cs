using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Placement;

/// <summary>A tree with a role for each member and an order for its moves: all that makes a gadget.</summary>
/// <param name="Tree">The tree.</param>
/// <param name="Root">The member that is the parity qubit.</param>
/// <param name="IsProxy">For each member, whether it only relays. The rest, but for the root, are flags.</param>
internal sealed record RoleAssignment(Tree Tree, int Root, ImmutableArray<bool> IsProxy)
{
    /// <summary>
    /// The span of ranks that the moves of each kind take by default: opens, then contacts, then closes.
    /// </summary>
    public const int RanksPerKind = 1000;

    /// <summary>
    /// The moves that leave the default order, by their kind and far node. An ancilla makes its moves by ascending
    /// rank.
    /// </summary>
    public ImmutableDictionary<(MoveKind Kind, int Far), int> Ranks { get; init; } =
        ImmutableDictionary<(MoveKind, int), int>.Empty;

    public int Cost(ChipGraph graph)
    {
        Span<int> costs = stackalloc int[Tree.Size];
        Tree.CostByRoot(graph, IsProxy.AsSpan(), costs);
        return costs[Root];
    }

    /// <summary>The gadget on nodes, with its contacts in the check's order and one order for each ancilla.</summary>
    public Gadget ToGadget(CssCode code, int check, IReadOnlyList<int> nodeOf)
    {
        List<Link> links = [];
        var contacts = new Contact[Tree.Contacts.Length];
        Dictionary<(int Near, int Far), int[]> routes = [];
        List<(Move Move, int Rank)> moves = [];
        int Rank(MoveKind kind, int far, int usual) =>
            Ranks.GetValueOrDefault((kind, far), ((int)kind * RanksPerKind) + usual);

        // Returns the length of the longest branch from a member on; long branches open first and close last.
        int Visit(int member, int from, int near, int[] proxies)
        {
            int node = Tree.Members[member].Node, parent = near, height = 1;
            if (!IsProxy[member] && member != Root)
            {
                links.Add(new Link(parent, node));
                routes[(parent, node)] = proxies;
            }

            (near, proxies) = IsProxy[member] ? (near, (int[])[.. proxies, node]) : (node, []);
            for (int slot = 0; slot < contacts.Length; slot++)
            {
                if (Tree.Contacts[slot].Member == member)
                {
                    int data = nodeOf[code.Checks[check].Qubits[slot]];
                    contacts[slot] = new Contact(near, data);
                    routes[(near, data)] = proxies;
                    moves.Add((new Move(MoveKind.Contact, near, data), Rank(MoveKind.Contact, data, RanksPerKind / 2)));
                }
            }

            for (int other = 0; other < Tree.Size; other++)
            {
                if (other != from
                    && (Tree.Members[other].Up.Member == member || Tree.Members[member].Up.Member == other))
                {
                    height = Math.Max(height, 1 + Visit(other, member, near, proxies));
                }
            }

            if (!IsProxy[member] && member != Root)
            {
                int lead = Math.Min(10 * height, RanksPerKind / 2);
                int open = Rank(MoveKind.Open, node, (RanksPerKind / 2) - lead);
                int close = Rank(MoveKind.Close, node, (RanksPerKind / 2) + lead);
                moves.Add((new Move(MoveKind.Open, parent, node), Math.Min(open, close)));
                moves.Add((new Move(MoveKind.Close, parent, node), Math.Max(open, close)));
            }

            return height;
        }

        Visit(Root, -1, -1, []);
        return new Gadget(
            check, code.Checks[check].Basis, Tree.Phase, Tree.Members[Root].Node, [.. links], [.. contacts])
        {
            Orders = [.. moves.OrderBy(m => m.Rank).GroupBy(m => m.Move.Near, m => m.Move)
                .Select(own => GateOrder.Exactly([.. own]))],
            Routes = routes.Where(route => route.Value.Length > 0)
                .ToImmutableDictionary(route => route.Key, route => route.Value.ToImmutableArray()),
        };
    }
}
