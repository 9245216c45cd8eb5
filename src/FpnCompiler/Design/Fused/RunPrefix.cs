using FpnCompiler.Networks;

namespace FpnCompiler.Design.Fused;

/// <summary>
/// Some gates of a run, but neither none nor all, that come before its others. An error on the qubit at that moment
/// spreads through the others, so each prefix is one hook error.
/// </summary>
/// <param name="Run">The run.</param>
/// <param name="Done">A mask over the run's gates.</param>
internal readonly record struct RunPrefix(GateRun Run, ulong Done)
{
    /// <summary>The gates of a run before a layer; null if that is none or all, which every order has.</summary>
    public static RunPrefix? Before(GateRun run, int layer, int[] times)
    {
        int count = run.Gates.Count(gate => times[gate] < layer);
        if (count == 0 || count == run.Gates.Length || run.Gates.Length > GateOrder.MostMoves)
        {
            return null;
        }

        ulong done = 0;
        foreach ((int position, int gate) in run.Gates.Index())
        {
            done |= times[gate] < layer ? 1UL << position : 0;
        }

        return new RunPrefix(run, done);
    }

    /// <summary>The prefixes that the gadgets' gate orders forbid, of those one gate past an allowed one.</summary>
    public static IEnumerable<RunPrefix> ForbiddenByGadgets(FusedCircuit circuit)
    {
        var orders = circuit.Network.Gadgets
            .SelectMany(gadget => gadget.Orders.Select(order => (Gadget: gadget, Order: order)))
            .ToLookup(entry => (entry.Gadget.Phase, entry.Order.Ancilla));
        return
            from run in circuit.Runs
            from entry in orders[(circuit.Gates[run.Gates[0]].Phase, run.Qubit)].Take(1)
            from done in Forbidden(circuit, run, entry.Gadget, entry.Order)
            select new RunPrefix(run, done);
    }

    public bool Holds(int position) => ((Done >> position) & 1) != 0;

    /// <summary>A run that is not just the ancilla's moves, as when one has cancelled, is left free.</summary>
    private static IEnumerable<ulong> Forbidden(FusedCircuit circuit, GateRun run, Gadget gadget, GateOrder order)
    {
        // An open and a close are the same CNOT. Both sorts are stable, so the open is matched with the earlier.
        int PartnerIn(int gate) => circuit.Gates[gate].Cnot.Control + circuit.Gates[gate].Cnot.Target - run.Qubit;
        (int Index, int Item)[] gates = [.. run.Gates.Select(PartnerIn).Index().OrderBy(partner => partner.Item)];
        (int Index, int Item)[] moves =
        [
            .. order.Moves.Select(move => gadget.Route(move.Near, move.Far).FirstOrDefault(move.Far))
                .Index().OrderBy(partner => partner.Item),
        ];
        if (!gates.Select(partner => partner.Item).SequenceEqual(moves.Select(partner => partner.Item)))
        {
            return [];
        }

        ulong OnRun(ulong prefix) => gates.Zip(moves)
            .Aggregate(0UL, (mask, pair) => mask | (((prefix >> pair.Second.Index) & 1) << pair.First.Index));
        IEnumerable<int> positions = Enumerable.Range(0, gates.Length);
        IEnumerable<ulong> given = positions.Select(count => (1UL << count) - 1);
        HashSet<ulong> allowed = [.. order.Prefixes.Select(OnRun), .. given];
        return allowed.SelectMany(done => positions.Select(position => done | (1UL << position)))
            .Except(allowed).Order();
    }
}
