using System.Numerics;
using FpnCompiler.Networks;

namespace FpnCompiler.Hooks;

/// <summary>
/// The fewest faults that leave an error on a gadget's data qubits and raise no flag. Draw each move as a point, joined
/// along each ancilla's time line, with a flag's line running from its open to its close and a stub for each contact. A
/// fault flips one line, and the flags stay quiet exactly when the flipped lines form a cut. So the answer is a minimum
/// cut, at any size of tree.
/// </summary>
internal sealed class FaultCut
{
    // Arcs come in opposite pairs, 2i and 2i + 1.
    private readonly List<int> head = [];
    private readonly List<int>[] arcsFrom;
    private readonly ImmutableArray<int> pointOfContact;

    /// <param name="gadget">A gadget with one order for each ancilla that has moves.</param>
    public FaultCut(Gadget gadget)
    {
        Dictionary<Move, int> point =
            gadget.Orders.SelectMany(order => order.Moves).Index().ToDictionary(e => e.Item, e => e.Index);
        arcsFrom = [.. point.Select(_ => new List<int>())];
        pointOfContact =
            [.. gadget.Contacts.Select(contact => point[new Move(MoveKind.Contact, contact.Ancilla, contact.Data)])];
        IEnumerable<IEnumerable<Move>> lines = gadget.Links.Select(link => HookErrors.OrderOf(gadget, link.Child)
            .Prepend(new Move(MoveKind.Open, link.Parent, link.Child))
            .Append(new Move(MoveKind.Close, link.Parent, link.Child)));
        foreach ((Move a, Move b) in lines.Append(HookErrors.OrderOf(gadget, gadget.Root))
            .SelectMany(line => line.Zip(line.Skip(1))))
        {
            arcsFrom[point[a]].Add(head.Count);
            arcsFrom[point[b]].Add(head.Count + 1);
            head.AddRange([point[b], point[a]]);
        }
    }

    /// <param name="error">A mask over the gadget's contacts.</param>
    public int Faults(BigInteger error)
    {
        // By Menger's theorem the cut is the most line-disjoint paths from stubs in the error to stubs outside it.
        int[] flow = new int[head.Count], stub = new int[arcsFrom.Length];
        int[] sources = [.. HookErrors.Select(pointOfContact, error)];
        foreach (int point in pointOfContact)
        {
            stub[point] = -1;
        }

        Array.ForEach(sources, point => stub[point] = 1);
        return sources.Count(start => Augment(start, new bool[stub.Length]));

        bool Augment(int from, bool[] seen)
        {
            seen[from] = true;
            if (stub[from] < 0)
            {
                stub[from] = 0;
                return true;
            }

            foreach (int arc in arcsFrom[from])
            {
                if (flow[arc] < 1 && !seen[head[arc]] && Augment(head[arc], seen))
                {
                    (flow[arc], flow[arc ^ 1]) = (flow[arc] + 1, flow[arc ^ 1] - 1);
                    return true;
                }
            }

            return false;
        }
    }
}
