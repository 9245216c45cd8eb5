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

    public PhaseProblem(Network network, int phase)
    {
        Gadgets = [.. network.Gadgets.Where(gadget => gadget.Phase == phase)];
        Trees = [.. Gadgets.Select(
            gadget => gadget.Ancillas.Select(ancilla => AddAncilla(gadget, ancilla)).ToImmutableArray())];
        GatesOf = [.. Trees.Select(tree => tree.SelectMany(ancilla => ancilla.Gates).ToImmutableArray())];
        GadgetOf = [.. GatesOf.SelectMany((gates, gadget) => gates.Select(gate => (gate, gadget))).Order()
            .DistinctBy(e => e.gate)
            .Select(e => e.gadget)];
        HasSharedFlags = GatesOf.Sum(gates => gates.Length) > Gates.Count;
        QubitCount = Gates.SelectMany(gate => gate.Holds).Max(hold => hold.Qubit) + 1;
        GatesAt = Gates.Index()
            .SelectMany(gate => gate.Item.Holds.Select(hold => (hold.Qubit, (gate.Index, hold.Reach))))
            .ToLookup(e => e.Qubit, e => e.Item2);
        Crossings = [.. FindCrossings()];
        CrossingsOf =
            Crossings.Index().SelectMany(c => new[] { (Gadget: c.Item.X, c.Index), (Gadget: c.Item.Z, c.Index) })
            .ToLookup(e => e.Gadget, e => e.Index);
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
    public ILookup<int, (int Gate, int Reach)> GatesAt { get; }

    public ImmutableArray<Crossing> Crossings { get; }

    /// <summary>For each gadget, indices into <see cref="Crossings"/>.</summary>
    public ILookup<int, int> CrossingsOf { get; }

    /// <summary>
    /// Whether the other phase's times suit this one too, as those of a colour code's X checks suit its Z checks.
    /// </summary>
    public bool Mirrors(PhaseProblem other)
    {
        static bool IsSame(RoutedCnot a, RoutedCnot b) => a.Move == b.Move && a.Route.SequenceEqual(b.Route);
        static IEnumerable<IReadOnlySet<ulong>?> Orders(PhaseProblem problem) =>
            problem.Trees.SelectMany(tree => tree).Select(ancilla => ancilla.Prefixes);
        return Crossings.IsEmpty && Gates.Count == other.Gates.Count && Gates.Zip(other.Gates, IsSame).All(same => same)
            && Orders(this).SequenceEqual(Orders(other));
    }

    public int[] EmptyTimes() => [.. Enumerable.Repeat(Unscheduled, Gates.Count)];

    /// <summary>The layer after the last that a gate takes.</summary>
    public int End(int gate, int[] times) => times[gate] + Gates[gate].Reach + 1;

    public int Depth(int[] times) => Enumerable.Range(0, Gates.Count).Max(gate => End(gate, times));

    /// <summary>No schedule of this phase has fewer layers, unless CNOTs on proxies cancel.</summary>
    public int DepthLowerBound() => Math.Max(
        GatesAt.Max(holders => holders.Sum(holder => (2 * holder.Reach) + 1)),
        Trees.Select((tree, gadget) => LeastSpan(gadget, tree[0])).Max());

    /// <summary>
    /// A lower bound on the layers from an ancilla's first move to its last. Its flags open one at a time.
    /// </summary>
    public int LeastSpan(int gadget, AncillaGates ancilla) => Trees[gadget]
        .Where(flag => ancilla.Gates.Contains(flag.Open)).Select(flag => LeastSpan(gadget, flag))
        .OrderDescending().Select((span, earlier) => earlier + span + 2).Append(ancilla.Gates.Length).Max();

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
                if (other != gate && times[other] != Unscheduled && Math.Abs(times[other] - time) <= hold.Reach + reach)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The gadget's gates in one order that it allows: each flag works as soon as it is opened.</summary>
    public IEnumerable<int> InOrder(int gadget, int ancilla = 0)
    {
        foreach (int gate in Trees[gadget][ancilla].Gates)
        {
            yield return gate;
            bool opens = Gates[gate].Move.Kind == MoveKind.Open;
            for (int child = ancilla + 1; opens && child < Trees[gadget].Length; child++)
            {
                foreach (int inner in Trees[gadget][child].Open == gate ? InOrder(gadget, child) : [])
                {
                    yield return inner;
                }
            }
        }
    }

    private AncillaGates AddAncilla(Gadget gadget, int ancilla)
    {
        int GateFor(Move move)
        {
            if (gateOf.TryAdd(move, Gates.Count))
            {
                Gates.Add(new RoutedCnot(move, gadget.Basis, gadget.Route(move.Near, move.Far)));
            }

            return gateOf[move];
        }

        GateOrder? order = gadget.Orders.FirstOrDefault(o => o.Ancilla == ancilla);
        ImmutableArray<int> gates = [.. (order?.Moves ?? gadget.MovesOf(ancilla)).Select(GateFor)];
        if (ancilla == gadget.Root)
        {
            return new AncillaGates(gates, order?.Prefixes, Unscheduled, Unscheduled);
        }

        int parent = gadget.Links.First(link => link.Child == ancilla).Parent;
        return new AncillaGates(
            gates, order?.Prefixes, GateFor(new Move(MoveKind.Open, parent, ancilla)),
            GateFor(new Move(MoveKind.Close, parent, ancilla)));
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
/// <param name="Prefixes">
/// See <see cref="GateOrder"/>; null if opens precede contacts and contacts precede closes.
/// </param>
/// <param name="Open">The parent's gate that must come before them all; negative for the root.</param>
/// <param name="Close">The parent's gate that must come after them all; negative for the root.</param>
internal sealed record AncillaGates(ImmutableArray<int> Gates, IReadOnlySet<ulong>? Prefixes, int Open, int Close);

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
