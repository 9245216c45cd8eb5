using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Distance;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Fused;

/// <summary>
/// The errors of one Pauli type when flags serve both bases in a fused round, with time and the other basis' checks
/// left out. Any logical error of the circuit is one here too, so this is the model in which a distance is proven.
/// </summary>
internal static class SharedFlagErrors
{
    // Counted as in DistanceOptions.Work. Most networks fail, and a short guess shows it.
    private const long WorkToGuess = 20_000_000;
    private const long WorkPerEffort = 500_000_000;

    /// <summary>Whether the search finds no logical error of this type that is lighter than the code's.</summary>
    /// <param name="network">Gadgets with gate orders, whose data qubits are numbered as in the code.</param>
    /// <param name="type">The type of the errors.</param>
    /// <param name="effort">Scales the search.</param>
    public static bool KeepDistance(Network network, Basis type, int effort)
    {
        int distance = CodeDistance.Of(network.Code, type).Upper;
        FaultMatrix matrix = Matrix(network, type);
        bool isLost = false;
        new LogicalSearch(matrix, new WorkBudget(WorkToGuess)).Guess(distance - 1, WorkToGuess, _ =>
        {
            isLost = true;
            return 0;
        });
        var search = new DistanceSearch(new ProjectionChain(matrix), new WorkBudget(effort * WorkPerEffort), distance);
        return !isLost && search.Run().Witness is null;
    }

    private static FaultMatrix Matrix(Network network, Basis type)
    {
        CssCode code = network.Code;
        ILookup<int, int> detectorsAt = HookModel.DetectorsAt(code, type);
        ILookup<int, int> observablesAt = Supports.ByQubit(code.Logicals(type.Dual()));

        // Each ancilla has a detector, after those of the stabilizers.
        int ancillaOffset = code.Stabilizers.Length - code.N;
        var matrix = new FaultMatrix(ancillaOffset + network.Qubits()[^1] + 1, code.K);
        IEnumerable<int[]> ofGadgets = network.Gadgets
            .SelectMany(gadget => gadget.Basis == type ? HookErrors.Of(gadget) : OfOtherBasis(gadget, code.N));
        foreach (int[] flipped in Enumerable.Range(0, code.N).Select(qubit => new[] { qubit }).Concat(ofGadgets))
        {
            int[] data = [.. flipped.Where(qubit => qubit < code.N)];
            IEnumerable<int> flags = flipped.Except(data).Select(flag => ancillaOffset + flag);
            matrix.Add([.. Supports.Flipped(detectorsAt, data), .. flags], [.. Supports.Flipped(observablesAt, data)]);
        }

        return matrix;
    }

    /// <summary>
    /// A gadget of the other basis spreads no such error. Its faults still raise flags, and one on a contact may flip
    /// that data qubit as well.
    /// </summary>
    private static IEnumerable<int[]> OfOtherBasis(Gadget gadget, int dataCount) =>
        from order in gadget.Orders
        from prefix in order.Prefixes.Order()
        let flags = HookErrors.After(gadget, order, prefix).Where(qubit => qubit >= dataCount).ToArray()
        let next = order.Moves.Where((move, i) => move.Kind == MoveKind.Contact && IsNext(order, prefix, i))
        from flipped in next.Select(contact => (int[])[contact.Far, .. flags]).Prepend(flags)
        select flipped;

    private static bool IsNext(GateOrder order, ulong prefix, int move) =>
        ((prefix >> move) & 1) == 0 && order.Prefixes.Contains(prefix | (1UL << move));
}
