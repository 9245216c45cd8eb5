using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>A template in the making. Ancilla 0 is the root, and the shared ancillas come last.</summary>
/// <param name="Size">Its size.</param>
/// <param name="Moves">Each ancilla's moves in order. Links name ancillas by index, and contacts name slots.</param>
internal sealed record TreeSketch(GadgetSize Size, List<Move>[] Moves)
{
    /// <summary>A tree within the degree limit: the shallowest, or else a random one.</summary>
    public static TreeSketch Draw(GadgetSize size, int maxDegree, Random random, bool balanced)
    {
        List<Move>[] moves = [.. Enumerable.Range(0, size.Own + size.Shared).Select(_ => new List<Move>())];
        var sketch = new TreeSketch(size, moves);
        int[] WithRoom(int count) => [.. Enumerable.Range(0, count).Where(a => sketch.Degree(a) < maxDegree)];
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
            int opens = moves[host].Count(move => move.Kind == MoveKind.Open);
            moves[host].Insert(opens, new Move(MoveKind.Contact, host, slot));
        }

        return sketch;
    }

    /// <summary>The sketch with one move elsewhere, or null if the draw was not a legal one.</summary>
    public TreeSketch? Mutated(Random random, int maxDegree)
    {
        List<Move>[] moves = [.. Moves.Select(list => list.ToList())];
        int from = random.Next(Math.Max(1, Size.Own));
        if (moves[from].Count == 0)
        {
            return null;
        }

        Move move = moves[from][random.Next(moves[from].Count)];
        bool changesHost = move.Kind == MoveKind.Contact && Size.Own > 1 && random.Next(3) == 0;
        int to = changesHost ? random.Next(Size.Own) : from;
        moves[from].Remove(move);
        moves[to].Insert(random.Next(moves[to].Count + 1), move with { Near = to });
        var changed = new TreeSketch(Size, moves);
        bool opensFirst = moves[to].Where(m => m.Kind == MoveKind.Close)
            .All(close => moves[to].IndexOf(close with { Kind = MoveKind.Open }) < moves[to].IndexOf(close));
        return opensFirst && changed.Degree(to) <= maxDegree ? changed : null;
    }

    public GadgetTemplate ToTemplate() => new(ToGadget());

    public Gadget ToGadget()
    {
        // Slots of own ancillas are numbered in gate order, so that equal templates look equal.
        List<int> slots =
        [
            .. Enumerable.Range(0, 2 * Size.Shared),
            .. Moves.Take(Size.Own).SelectMany(list => list).Where(m => m.Kind == MoveKind.Contact).Select(m => m.Far),
        ];
        int Qubit(int ancilla) => Size.Weight + (ancilla == 0 ? Moves.Length : ancilla) - 1;
        Move Renamed(Move move) =>
            new(move.Kind, Qubit(move.Near), move.Kind == MoveKind.Contact ? slots.IndexOf(move.Far) : Qubit(move.Far));
        ImmutableArray<GateOrder> orders =
            [.. Moves.Where(list => list.Count > 0).Select(list => GateOrder.Exactly([.. list.Select(Renamed)]))];

        IEnumerable<Move> Of(MoveKind kind) => orders.SelectMany(order => order.Moves).Where(move => move.Kind == kind);
        ImmutableArray<Link> links = [.. Of(MoveKind.Open).Select(move => new Link(move.Near, move.Far))];
        ImmutableArray<Contact> contacts = [.. Of(MoveKind.Contact).Select(move => new Contact(move.Near, move.Far))];
        return new Gadget(0, Basis.X, 0, Qubit(0), links, contacts) { Orders = orders };
    }

    private int Degree(int ancilla) => Moves[ancilla].Count(move => move.Kind != MoveKind.Close) + Math.Min(ancilla, 1);
}
