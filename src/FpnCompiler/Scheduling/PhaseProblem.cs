using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Scheduling;

/// <summary>
/// The constraints on the times of one phase's gates, each a <see cref="RoutedCnot"/>. A solution is an array with the
/// layer of each gate, counted from 0.
/// </summary>
internal sealed class PhaseProblem
{
    /// <summary>The time of a gate that has none yet.</summary>
    public const int Unscheduled = -1;

    private readonly Dictionary<Move, int> gateOf = [];
    private readonly bool joinsFlags;

    /// <param name="network">The network.</param>
    /// <param name="phase">The phase.</param>
    /// <param name="joinsFlags">
    /// Whether a proxy that has a root's first two flags relays both in one gate, and links to one flag may interleave.
    /// Only the greedy scheduler allows it.
    /// </param>
    public PhaseProblem(Network network, int phase, bool joinsFlags = false)
    {
        this.joinsFlags = joinsFlags;
        Gadgets = [.. network.Gadgets.Where(gadget => gadget.Phase == phase)];
        Trees = [.. Gadgets.Select(
            gadget => gadget.Ancillas.Select(ancilla => AddAncilla(gadget, ancilla)).ToImmutableArray())];
        GatesOf = [.. Trees.Select(tree => tree.SelectMany(ancilla => ancilla.Gates).ToImmutableArray())];
        GadgetOf = [.. GatesOf.SelectMany((gates, gadget) => gates.Select(gate => (gate, gadget))).Order()
            .DistinctBy(e => e.gate)
            .Select(e => e.gadget)];
        HasSharedFlags = GatesOf.Sum(gates => gates.Length) > Gates.Count;
        QubitCount = Gates.SelectMany(gate => gate.Holds).Max(hold => hold.Qubit) + 1;
        var holders = Gates.Index().SelectMany(gate => gate.Item.Holds, (gate, hold) => (Gate: gate.Index, hold))
            .ToLookup(e => e.hold.Qubit, e => (e.Gate, e.hold.Reach));
        GatesAt = [.. Enumerable.Range(0, QubitCount).Select(qubit => holders[qubit].ToArray())];
        Crossings = [.. FindCrossings()];
        var crossingsOf = Crossings.SelectMany((c, index) => new[] { (Gadget: c.X, index), (Gadget: c.Z, index) })
            .ToLookup(e => e.Gadget, e => e.index);
        CrossingsOf = [.. Gadgets.Select((_, gadget) => crossingsOf[gadget].ToArray())];
    }

    public ImmutableArray<Gadget> Gadgets { get; }

    public List<RoutedCnot> Gates { get; } = [];

    /// <summary>For each gadget its ancillas, parents first.</summary>
    public ImmutableArray<ImmutableArray<AncillaGates>> Trees { get; }

    /// <summary>For each gadget its gates. The contacts of a shared flag are in two gadgets.</summary>
    public ImmutableArray<ImmutableArray<int>> GatesOf { get; }

    /// <summary>For each gate its gadget, or the first of two that share it.</summary>
    public ImmutableArray<int> GadgetOf { get; }

    /// <summary>Whether two gadgets use one flag together.</summary>
    public bool HasSharedFlags { get; }

    /// <summary>One more than the highest qubit.</summary>
    public int QubitCount { get; }

    /// <summary>For each qubit the gates that hold it.</summary>
    public (int Gate, int Reach)[][] GatesAt { get; }

    public ImmutableArray<Crossing> Crossings { get; }

    /// <summary>For each gadget, indices into <see cref="Crossings"/>.</summary>
    public int[][] CrossingsOf { get; }

    public int LongestGadget => Trees.Max(tree => tree[0].LeastSpan);

    /// <summary>No schedule of this phase has fewer layers, unless CNOTs on proxies cancel.</summary>
    public int DepthLowerBound => GatesAt
        .Select((holders, qubit) => holders.Sum(holder =>
            HoldsAtEndsOnly(holder.Gate, qubit) ? Math.Min(2, holder.Reach + 1) : (2 * holder.Reach) + 1))
        .Append(LongestGadget).Max();

    /// <summary>
    /// Whether the other phase's times suit this one too, as those of a colour code's X checks suit its Z checks.
    /// </summary>
    public bool Mirrors(PhaseProblem other)
    {
        static bool IsSame(RoutedCnot a, RoutedCnot b) => a.Move == b.Move && a.Holds.SequenceEqual(b.Holds);
        static IEnumerable<IReadOnlySet<ulong>?> Orders(PhaseProblem problem) =>
            problem.Trees.SelectMany(tree => tree).Select(ancilla => ancilla.Prefixes);
        return Crossings.IsEmpty && Gates.Count == other.Gates.Count && Gates.Zip(other.Gates, IsSame).All(same => same)
            && Orders(this).SequenceEqual(Orders(other));
    }

    public int[] EmptyTimes() => [.. Enumerable.Repeat(Unscheduled, Gates.Count)];

    /// <summary>The layer after the last that a gate takes.</summary>
    public int End(int gate, int[] times) => times[gate] + Gates[gate].Reach + 1;

    public int Depth(int[] times) => Enumerable.Range(0, Gates.Count).Max(gate => End(gate, times));

    /// <summary>The first layer from <paramref name="earliest"/> on at which the gate's qubits are all free.</summary>
    public int FirstFit(int gate, int earliest, int[] times)
    {
        int time = Math.Max(earliest, Gates[gate].Reach);
        while (!Fits(gate, time, times))
        {
            time++;
        }

        return time;
    }

    /// <summary>Whether the gate's qubits are free of other scheduled gates at this time.</summary>
    public bool Fits(int gate, int time, int[] times)
    {
        foreach (Hold hold in Gates[gate].Holds)
        {
            foreach ((int other, int reach) in GatesAt[hold.Qubit])
            {
                int gap = Math.Abs(times[other] - time);
                if (other == gate || times[other] == Unscheduled || gap > hold.Reach + reach)
                {
                    continue;
                }

                bool endsMeet = gap == hold.Reach + reach || gap == Math.Abs(hold.Reach - reach);
                if (endsMeet || !HoldsAtEndsOnly(gate, hold.Qubit) || !HoldsAtEndsOnly(other, hold.Qubit))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The gadget's gates in one order that it allows: each flag works as soon as it is opened.</summary>
    public IEnumerable<int> InOrder(int gadget)
    {
        IEnumerable<int> From(AncillaGates ancilla) => ancilla.Gates
            .SelectMany(gate => Trees[gadget].Where(flag => flag.Open == gate).SelectMany(From).Prepend(gate));
        return From(Trees[gadget][0]);
    }

    /// <summary>An ancilla's flags open one at a time, so at best the longest goes first.</summary>
    private static int LeastSpan(Gadget gadget, int ancilla) => gadget.Links
        .Where(link => link.Parent == ancilla).Select(link => LeastSpan(gadget, link.Child)).OrderDescending()
        .Select((span, earlier) => earlier + span + 2).Append(gadget.MovesOf(ancilla).Count()).Max();

    /// <summary>Two links to one flag commute, so one may come between the other's two CNOTs on it.</summary>
    private bool HoldsAtEndsOnly(int gate, int qubit) => joinsFlags && Gates[gate].Links(qubit);

    /// <summary>
    /// A fault on a proxy that relays two flags flips both. For the first two that is no new hook error: up to the
    /// check, a fault on the root after them does the same.
    /// </summary>
    private static (int, int)? FlagsOnOneProxy(Gadget gadget) =>
        gadget.Links is [Link first, Link second, ..] && second.Parent == gadget.Root
        && gadget.Route(gadget.Root, first.Child) is { IsEmpty: false } route
        && route.SequenceEqual(gadget.Route(gadget.Root, second.Child))
            ? (first.Child, second.Child)
            : null;

    private AncillaGates AddAncilla(Gadget gadget, int ancilla)
    {
        (int First, int Second)? joined = joinsFlags ? FlagsOnOneProxy(gadget) : null;
        int GateFor(Move move)
        {
            bool isJoined = move.Far == joined?.First || move.Far == joined?.Second;
            move = isJoined ? move with { Far = joined!.Value.First } : move;
            if (gateOf.TryAdd(move, Gates.Count))
            {
                ImmutableArray<int> route = gadget.Route(move.Near, move.Far);
                Gates.Add(new RoutedCnot(move, gadget.Basis, route, isJoined ? joined?.Second : null));
            }

            return gateOf[move];
        }

        GateOrder? order = gadget.Orders.FirstOrDefault(o => o.Ancilla == ancilla);
        ImmutableArray<int> gates = [.. (order?.Moves ?? gadget.MovesOf(ancilla)).Select(GateFor).Distinct()];
        int ParentGate(MoveKind kind) => gadget.Links.Where(link => link.Child == ancilla)
            .Select(link => GateFor(new Move(kind, link.Parent, ancilla))).FirstOrDefault(-1);
        int span = LeastSpan(gadget, ancilla) - (joined is not null && ancilla == gadget.Root ? 2 : 0);
        return new AncillaGates(gates, order?.Prefixes, ParentGate(MoveKind.Open), ParentGate(MoveKind.Close), span);
    }

    private IEnumerable<Crossing> FindCrossings()
    {
        IEnumerable<(int Gadget, int Data, int Gate)> Contacts(Basis basis) =>
            from gadget in Gadgets.Index()
            where gadget.Item.Basis == basis
            from contact in gadget.Item.Contacts
            select (gadget.Index, contact.Data, gateOf[new Move(MoveKind.Contact, contact.Ancilla, contact.Data)]);
        return Contacts(Basis.X).Join(Contacts(Basis.Z), x => x.Data, z => z.Data, (x, z) => (x, z))
            .GroupBy(both => (X: both.x.Gadget, Z: both.z.Gadget))
            .Select(pair => new Crossing(pair.Key.X, pair.Key.Z, [.. pair.Select(both => (both.x.Gate, both.z.Gate))]));
    }
}

/// <summary>The moves of one ancilla.</summary>
/// <param name="Gates">Its moves on the qubits beyond it, in one allowed order.</param>
/// <param name="Prefixes">See <see cref="GateOrder"/>; null for opens, then contacts, then closes.</param>
/// <param name="Open">The parent's gate that must come before them all; negative for the root.</param>
/// <param name="Close">The parent's gate that must come after them all; negative for the root.</param>
/// <param name="LeastSpan">A lower bound on the layers from its first move to its last.</param>
internal sealed record AncillaGates(
    ImmutableArray<int> Gates, IReadOnlySet<ulong>? Prefixes, int Open, int Close, int LeastSpan);

/// <summary>
/// An X and a Z gadget that overlap. An even number of their common qubits must see the X check first.
/// </summary>
internal sealed record Crossing(int X, int Z, ImmutableArray<(int X, int Z)> Gates)
{
    public bool Commutes(int[] times)
    {
        bool even = true;
        foreach ((int x, int z) in Gates)
        {
            even ^= times[x] < times[z];
        }

        return even;
    }
}
