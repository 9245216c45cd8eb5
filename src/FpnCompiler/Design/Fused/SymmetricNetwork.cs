using FpnCompiler.Codes;
using FpnCompiler.Design.Lean;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Fused;

/// <summary>Gadgets on a symmetric choice of shared flags, in gate orders that keep the distance when fused.</summary>
internal static class SymmetricNetwork
{
    private const int ChoicesTried = 6;
    private const int OrdersTried = 8;

    /// <summary>The network, which may lose distance if no other was found; null without symmetric pairs.</summary>
    public static Candidate? Of(CssCode code, DesignContext context)
    {
        var pairs = new SymmetricPairs(code, context);
        Network[] choices =
            [.. pairs.Choices().Take(ChoicesTried).Select(choice => SharePairs.WithPairs(code, pairs.Faces, choice))];
        if (choices.Length == 0)
        {
            return null;
        }

        Candidate Start(Network paired) => new Candidate(paired, context).After("symmetric-pairs", paired);
        Candidate usual = Start(choices[0]).Then([ChooseTrees.Pass, RepairTrees.Pass, AddProxies.Pass]);
        if (Enum.GetValues<Basis>().All(type => SharedFlagErrors.KeepDistance(usual.Network, type, context.Effort)))
        {
            return usual;
        }

        List<Candidate> found = [];
        foreach (Network paired in choices.Where(network => network.MaxDegree() <= context.Target.MaxDegree))
        {
            if (WithContactsOutside(paired, pairs, context.Effort) is { } ordered)
            {
                found.Add(Start(paired).After("symmetric-orders", ordered));
                if (Handovers(ordered) == 0)
                {
                    break;
                }
            }
        }

        return found.MinBy(candidate => Handovers(candidate.Network)) ?? usual;
    }

    /// <summary>
    /// The usual root touches its data qubits while its flags are open, where one fault can flip a data qubit and raise
    /// two flags. These touch them before and after instead, in an order that is drawn until it keeps the distance.
    /// </summary>
    private static Network? WithContactsOutside(Network paired, SymmetricPairs pairs, int effort)
    {
        var random = new Random(1);
        Network Redrawn(Network network, Basis basis)
        {
            Dictionary<int, int[]> qubitsOf = pairs.ShuffledChecks(random);
            Gadget Ordered(Gadget gadget) => gadget with { Orders = Orders(gadget, qubitsOf[gadget.Check]) };
            return network with { Gadgets = [.. network.Gadgets.Select(g => g.Basis == basis ? Ordered(g) : g)] };
        }

        // No draw for one basis changes the errors of the other, so each is settled by itself.
        Network settled = Redrawn(Redrawn(paired, Basis.X), Basis.Z);
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            Network[] drawn = [.. Enumerable.Range(0, OrdersTried).Select(_ => Redrawn(settled, basis))];
            Network? kept = drawn.OrderBy(Handovers)
                .FirstOrDefault(network => SharedFlagErrors.KeepDistance(network, basis, effort));
            if (kept is null)
            {
                return null;
            }

            settled = kept;
        }

        return settled;
    }

    /// <summary>The qubits that an X check touches last and a Z check first, which keep the phases apart.</summary>
    private static int Handovers(Network network)
    {
        IEnumerable<int> Touched(Basis basis, Index move) =>
            network.Gadgets.Where(gadget => gadget.Basis == basis).Select(gadget => gadget.Orders[0].Moves[move].Far);
        return Touched(Basis.X, ^1).Intersect(Touched(Basis.Z, 0)).Count();
    }

    /// <summary>The root's one order, which follows an order of the data qubits, and then its flags' orders.</summary>
    private static ImmutableArray<GateOrder> Orders(Gadget gadget, int[] qubits)
    {
        ILookup<int, Move> contacts = gadget.Contacts.OrderBy(contact => Array.IndexOf(qubits, contact.Data))
            .ToLookup(contact => contact.Ancilla, contact => new Move(MoveKind.Contact, contact.Ancilla, contact.Data));
        int[] flags = [.. contacts.Select(moves => moves.Key).Where(ancilla => ancilla != gadget.Root)];
        Move[] own = [.. contacts[gadget.Root]];
        ImmutableArray<Move> ofRoot =
        [
            .. own[..(own.Length / 2)],
            .. flags.Select(flag => new Move(MoveKind.Open, gadget.Root, flag)),
            .. flags.Select(flag => new Move(MoveKind.Close, gadget.Root, flag)),
            .. own[(own.Length / 2)..],
        ];
        HashSet<ulong> eitherFirst = [0b00, 0b01, 0b10, 0b11];
        return [GateOrder.Exactly(ofRoot), .. flags.Select(flag => new GateOrder([.. contacts[flag]], eitherFirst))];
    }
}
