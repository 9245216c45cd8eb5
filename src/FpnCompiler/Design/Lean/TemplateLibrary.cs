using System.Collections.Concurrent;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>The size of a gadget.</summary>
/// <param name="Weight">Its data qubits.</param>
/// <param name="Shared">Its ancillas that also serve another check. Shared ancilla i holds slots 2i and 2i + 1 and one link.</param>
/// <param name="Own">Its other ancillas.</param>
internal readonly record struct GadgetSize(int Weight, int Shared, int Own)
{
    /// <summary>Its data qubits and flags together.</summary>
    public int Bits => Weight + Shared + Own - 1;

    /// <summary>The smallest gadget within the degree limit. A tree of m ancillas has m(degree - 2) + 2 couplers to spare.</summary>
    public static GadgetSize Least(int weight, int shared, int maxDegree) => new(
        weight, shared, shared <= 2 && weight == 2 * shared ? 0 : Math.Max(1, (weight - shared - 2 + maxDegree - 3) / (maxDegree - 2)));
}

/// <summary>Finds, by hill climbing, the few templates of each size that are shallowest and have the fewest shortcuts.</summary>
internal sealed class TemplateLibrary
{
    private const int Kept = 6;
    private const int StepsPerClimb = 50;

    // A layer adds idle noise to the whole chip, so it counts as this factor in risk.
    private const double RiskPerLayer = 1.6;

    // A link is two of an ancilla's moves.
    private const int MostDegree = GateOrder.MostMoves / 2;

    private static readonly ConcurrentDictionary<int, TemplateLibrary> ByDegree = [];

    private readonly int degree;
    private readonly ConcurrentDictionary<GadgetSize, ImmutableArray<GadgetTemplate>> found = [];

    private TemplateLibrary(int degree) => this.degree = degree;

    /// <summary>The size of <see cref="FreeOrders"/>.</summary>
    public static GadgetSize FreeOrderSize => new(Weight: 4, Shared: 0, Own: 1);

    public ImmutableArray<GadgetTemplate> this[GadgetSize size] => found.GetOrAdd(size, Search);

    /// <summary>Flagless gadgets of weight 4 that allow one, two or all three ways to split their qubits into a first and a last pair.</summary>
    public ImmutableArray<GadgetTemplate> FreeOrders => field.IsDefault ? field = [.. Enumerable.Range(1, 3).Select(AllowingSplits)] : field;

    /// <summary>Templates depend on their size and the degree alone, so all passes and threads share them.</summary>
    public static TemplateLibrary For(int maxDegree) => ByDegree.GetOrAdd(Math.Min(maxDegree, MostDegree), degree => new(degree));

    public GadgetSize Least(int weight, int shared) => GadgetSize.Least(weight, shared, degree);

    /// <summary>Whether a size is worth searching: from the least, up to a flag more than one on each pair.</summary>
    public bool Offers(GadgetSize size)
    {
        int least = Least(size.Weight, size.Shared).Own;
        return size.Own >= least && size.Own <= Math.Max((size.Weight / 2) + 2 - size.Shared, least + 1);
    }

    /// <summary>How much worse a gadget is for its depth.</summary>
    public static double DepthFactor(GadgetTemplate template) => Enumerable.Range(0, template.Depth).Aggregate(1.0, (factor, _) => factor * RiskPerLayer);

    private static double Score(GadgetTemplate template) => (1 + template.Shortcuts.Sum(shortcut => shortcut.Risk)) * DepthFactor(template);

    private GadgetTemplate AllowingSplits(int splits)
    {
        Gadget plain = this[FreeOrderSize][0].Gadget;
        IEnumerable<ulong> pairs = Enumerable.Range(1, splits).Select(partner => 1UL | (1UL << partner));
        var order = new GateOrder(plain.Orders[0].Moves, plain.Orders[0].Prefixes.Union(pairs).ToHashSet());
        return new GadgetTemplate(plain with { Orders = [order] });
    }

    private ImmutableArray<GadgetTemplate> Search(GadgetSize size)
    {
        var random = new Random(1);
        int bits = size.Bits;
        int climbs = bits > ShortcutTable.MaxBits ? 0 : bits == size.Weight ? 1 : Math.Clamp((1 << 18) >> bits, 2, bits <= 6 ? 8 : 32);
        List<GadgetTemplate> results = [Draft(size, random, balanced: true).ToTemplate()];
        for (int climb = 0; climb < climbs; climb++)
        {
            Sketch sketch = Draft(size, random, balanced: climb % 2 == 0);
            GadgetTemplate best = sketch.ToTemplate();
            for (int step = 0; step < StepsPerClimb && bits > size.Weight; step++)
            {
                if (sketch.Mutated(random, degree) is { } changed && changed.ToTemplate() is var template && Score(template) <= Score(best))
                {
                    (sketch, best) = (changed, template);
                }
            }

            results.Add(best);
        }

        static string Signature(GadgetTemplate template) => string.Join(
            ' ', template.Shortcuts.Select(s => s.Error).Order().Concat(template.Gadget.Orders.Select(order => -order.Moves.Length)));
        return [.. results.OrderBy(Score).DistinctBy(Signature).Take(Kept)];
    }

    /// <summary>A random tree. Ancilla 0 is the root, and the shared ancillas come last.</summary>
    private Sketch Draft(GadgetSize size, Random random, bool balanced)
    {
        List<Move>[] moves = [.. Enumerable.Range(0, size.Own + size.Shared).Select(_ => new List<Move>())];
        var sketch = new Sketch(size, moves);
        int[] WithRoom(int count) => [.. Enumerable.Range(0, count).Where(ancilla => sketch.Degree(ancilla) < degree)];
        for (int child = 1; child < moves.Length; child++)
        {
            int[] parents = size.Own == 0 ? [0] : WithRoom(Math.Min(child, size.Own));
            int parent = parents[balanced ? 0 : random.Next(parents.Length)];
            moves[parent].Insert(moves[parent].Count / 2, new Move(MoveKind.Open, parent, child));
            moves[parent].Add(new Move(MoveKind.Close, parent, child));
        }

        for (int slot = 0; slot < size.Weight; slot++)
        {
            int[] hosts = slot < 2 * size.Shared ? [size.Own + (slot / 2)] : WithRoom(size.Own);
            int host = balanced ? hosts.Reverse().MinBy(sketch.Degree) : hosts[random.Next(hosts.Length)];
            moves[host].Insert(moves[host].Count(move => move.Kind == MoveKind.Open), new Move(MoveKind.Contact, host, slot));
        }

        return sketch;
    }

    /// <summary>Each ancilla's moves in order. Opens and closes name ancillas by their index here, and contacts name slots.</summary>
    private sealed record Sketch(GadgetSize Size, List<Move>[] Moves)
    {
        public int Degree(int ancilla) => Moves[ancilla].Count(move => move.Kind != MoveKind.Close) + Math.Min(ancilla, 1);

        /// <summary>The sketch with one move elsewhere, or null if the draw was not a legal one.</summary>
        public Sketch? Mutated(Random random, int maxDegree)
        {
            List<Move>[] moves = [.. Moves.Select(list => list.ToList())];
            int from = random.Next(Math.Max(1, Size.Own));
            if (moves[from].Count == 0)
            {
                return null;
            }

            Move move = moves[from][random.Next(moves[from].Count)];
            int to = move.Kind == MoveKind.Contact && Size.Own > 1 && random.Next(3) == 0 ? random.Next(Size.Own) : from;
            moves[from].Remove(move);
            moves[to].Insert(random.Next(moves[to].Count + 1), move with { Near = to });
            var changed = new Sketch(Size, moves);
            bool opensFirst = moves[to].Index().All(
                m => m.Item.Kind != MoveKind.Close || moves[to].IndexOf(m.Item with { Kind = MoveKind.Open }) < m.Index);
            return opensFirst && changed.Degree(to) <= maxDegree ? changed : null;
        }

        public GadgetTemplate ToTemplate()
        {
            int Qubit(int ancilla) => Size.Weight + (ancilla == 0 ? Moves.Length : ancilla) - 1;

            // Slots of own ancillas are numbered in gate order, so that equal templates look equal.
            List<int> slots = [.. Enumerable.Range(0, 2 * Size.Shared)];
            slots.AddRange(Moves.Take(Size.Own).SelectMany(list => list).Where(m => m.Kind == MoveKind.Contact).Select(m => m.Far));
            ImmutableArray<Move>[] orders =
            [
                .. Moves.Where(list => list.Count > 0).Select(list => list
                    .Select(m => new Move(m.Kind, Qubit(m.Near), m.Kind == MoveKind.Contact ? slots.IndexOf(m.Far) : Qubit(m.Far)))
                        .ToImmutableArray()),
            ];
            IEnumerable<Move> Of(MoveKind kind) => orders.SelectMany(order => order).Where(move => move.Kind == kind);
            return new GadgetTemplate(new Gadget(
                0, Basis.X, 0, Qubit(0), [.. Of(MoveKind.Open).Select(m => new Link(m.Near, m.Far))],
                [.. Of(MoveKind.Contact).Select(m => new Contact(m.Near, m.Far))])
            {
                Orders = [.. orders.Select(GateOrder.Exactly)],
            });
        }
    }
}
