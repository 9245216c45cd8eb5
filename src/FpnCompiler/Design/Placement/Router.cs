namespace FpnCompiler.Design.Placement;

/// <summary>
/// Builds a check's Steiner tree by joining one data qubit at a time along the cheapest path (Takahashi and Matsuyama).
/// Costs are perturbed a little, so that another call may give another tree. The chip's graph must be connected.
/// </summary>
internal sealed class Router(Layout layout, Random random)
{
    private const int None = -1;

    private readonly ChipGraph graph = layout.Graph;
    private readonly List<(int Node, TreeEdge Up)> members = [];
    private readonly int[] memberAt = [.. Enumerable.Repeat(None, layout.Graph.Count)];
    private readonly (long Search, long Cost, int From, int Gate)[] reached =
        new (long, long, int, int)[layout.Graph.Count];
    private readonly PriorityQueue<int, long> frontier = new();
    private TreeEdge[] contacts = [];
    private int check;
    private int phase;
    private long search;

    /// <summary>What a path pays for a node that another tree of its basis uses.</summary>
    public int SharingCost { get; init; } = 4 * ChipGraph.Unit;

    /// <summary>The nodes visited so far, as a measure of work.</summary>
    public long Work { get; private set; }

    public Tree Build(int check, int phase)
    {
        (this.check, this.phase) = (check, phase);
        contacts = new TreeEdge[layout.Tanner.Code.Checks[check].Qubits.Length];
        Array.Fill(contacts, new TreeEdge(None, 0));
        return Complete();
    }

    /// <summary>
    /// Keeps as much of a tree as still leads to its data qubits, unless a data qubit has landed on it.
    /// </summary>
    public Tree Reconnect(int check, Tree old, int moved, int alsoMoved)
    {
        (this.check, phase) = (check, old.Phase);
        foreach ((int node, _) in old.Members)
        {
            if (layout.QubitAt[node] is int qubit and not Layout.Vacant && (qubit == moved || qubit == alsoMoved))
            {
                return Build(check, old.Phase);
            }
        }

        contacts = [.. old.Contacts];
        for (int slot = 0; slot < contacts.Length; slot++)
        {
            int qubit = layout.Tanner.Code.Checks[check].Qubits[slot];
            contacts[slot] = qubit == moved || qubit == alsoMoved ? new TreeEdge(None, 0) : contacts[slot];
        }

        members.AddRange(old.Members);
        Prune();
        return Complete();
    }

    private Tree Complete()
    {
        Span<int> slots = stackalloc int[contacts.Length];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = slot;
        }

        random.Shuffle(slots);
        foreach (int slot in slots)
        {
            if (contacts[slot].Member == None)
            {
                contacts[slot] = Join(layout.NodeOf[layout.Tanner.Code.Checks[check].Qubits[slot]]);
            }
        }

        AddFlags();
        var tree = new Tree(phase, [.. members], contacts);
        foreach ((int node, _) in members)
        {
            memberAt[node] = None;
        }

        members.Clear();
        return tree;
    }

    /// <summary>
    /// Dijkstra's search from a data qubit to the tree so far. The first data qubit takes a neighbour at random.
    /// </summary>
    private TreeEdge Join(int data)
    {
        search++;
        frontier.Clear();
        foreach ((int node, int gate) in graph.Edges[data])
        {
            Reach(node, gate + (members.Count == 0 ? random.Next(12 * ChipGraph.Unit) : 0), None, gate);
        }

        int end;
        while (frontier.TryDequeue(out end, out long cost) && members.Count > 0 && memberAt[end] == None)
        {
            foreach ((int node, int gate) in cost > reached[end].Cost ? [] : graph.Edges[end])
            {
                Reach(node, cost + (2 * gate), end, gate);
            }
        }

        if (members.Count == 0)
        {
            Add(end, new TreeEdge(None, 0));
        }

        for (; reached[end].From != None; end = reached[end].From)
        {
            Add(reached[end].From, new TreeEdge(memberAt[end], reached[end].Gate));
        }

        return new TreeEdge(memberAt[end], reached[end].Gate);
    }

    private void Reach(int node, long cost, int from, int gate)
    {
        Work++;
        if (reached[node].Search != search || cost < reached[node].Cost)
        {
            cost += memberAt[node] == None ? NodeCost(node) + random.Next(ChipGraph.Unit) : 0;
            if (reached[node].Search != search || cost < reached[node].Cost)
            {
                reached[node] = (search, cost, from, gate);
                frontier.Enqueue(node, cost);
            }
        }
    }

    private long NodeCost(int node) =>
        graph.FlagCost[node] + layout.Penalty(check, phase, node)
            + (layout.Peers(check, phase, node) > 0 ? SharingCost : 0);

    /// <summary>Hangs further nodes on the tree until enough of its members are its own.</summary>
    private void AddFlags()
    {
        int missing = layout.AncillasWanted[check];
        foreach ((int node, _) in members)
        {
            missing -= layout.Peers(check, phase, node) == 0 ? 1 : 0;
        }

        for (; missing > 0; missing--)
        {
            (long Cost, int Node, TreeEdge Up) best = (long.MaxValue, None, default);
            for (int member = 0; member < members.Count; member++)
            {
                foreach ((int node, int gate) in graph.Edges[members[member].Node])
                {
                    long cost = (2 * gate) + NodeCost(node);
                    bool free = memberAt[node] == None && layout.Peers(check, phase, node) == 0;
                    best = free && cost < best.Cost ? (cost, node, new TreeEdge(member, gate)) : best;
                }
            }

            if (best.Node == None || best.Cost > 50 * ChipGraph.Unit)
            {
                return;
            }

            Add(best.Node, best.Up);
        }
    }

    private void Add(int node, TreeEdge up)
    {
        memberAt[node] = members.Count;
        members.Add((node, up));
    }

    /// <summary>Drops the members that lie on no path between two contacts.</summary>
    private void Prune()
    {
        Span<int> below = stackalloc int[members.Count], renumbered = stackalloc int[members.Count];
        foreach (TreeEdge contact in contacts)
        {
            if (contact.Member != None)
            {
                below[contact.Member]++;
            }
        }

        for (int member = members.Count - 1; member > 0; member--)
        {
            below[members[member].Up.Member] += below[member];
        }

        int top = below.LastIndexOf(below[0]), kept = 0;
        for (int member = top; member < below.Length; member++)
        {
            if (below[member] > 0)
            {
                (int node, TreeEdge up) = members[member];
                members[kept] =
                    (node, member == top ? new TreeEdge(None, 0) : up with { Member = renumbered[up.Member] });
                memberAt[node] = renumbered[member] = kept++;
            }
        }

        members.RemoveRange(kept, members.Count - kept);
        foreach (ref TreeEdge contact in contacts.AsSpan())
        {
            contact = contact.Member == None ? contact : contact with { Member = renumbered[contact.Member] };
        }
    }
}
