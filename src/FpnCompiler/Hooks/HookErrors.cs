using System.Numerics;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Networks;

namespace FpnCompiler.Hooks;

/// <summary>What one fault in a gadget leaves.</summary>
/// <param name="Data">The data qubits that it flips, as a mask over the gadget's.</param>
/// <param name="Flags">The flags that it raises, by any numbering within the gadget.</param>
internal readonly record struct HookError(BigInteger Data, ImmutableArray<int> Flags);

/// <summary>
/// Hook errors: what one fault on an ancilla leaves on the data qubits, and the flags it raises. A two-qubit fault is a
/// fault on one ancilla just before or after the gate, so these and the single data errors are all that can build a
/// logical error.
/// </summary>
internal static class HookErrors
{
    /// <summary>
    /// For each prefix that the gadget's gate orders allow, the data qubits and flags that a fault there flips.
    /// </summary>
    public static IEnumerable<int[]> Of(Gadget gadget) => gadget.Orders
        .SelectMany(order => order.Prefixes.Order().Select(prefix => After(gadget, order, prefix)))
        .Concat(gadget.Links.Select(link => new[] { link.Child }));

    /// <summary>An ancilla's moves as its gate order lists them; none if it has no order.</summary>
    public static ImmutableArray<Move> OrderOf(Gadget gadget, int ancilla) =>
        gadget.Orders.FirstOrDefault(order => order.Ancilla == ancilla)?.Moves ?? [];

    /// <summary>Tells the data qubits among those flipped, as a mask over the given ones, from the flags.</summary>
    public static HookError Split(int[] flipped, ImmutableArray<int> data) =>
        new(MaskOf(data, flipped.ToHashSet().Contains), [.. flipped.Except(data)]);

    /// <summary>The weight of an error on a check's qubits, up to the check itself.</summary>
    public static int Weight<T>(T error, int checkWeight)
        where T : IBinaryInteger<T>
    {
        int weight = int.CreateTruncating(T.PopCount(error));
        return Math.Min(weight, checkWeight - weight);
    }

    /// <summary>The qubits that a mask over them holds.</summary>
    public static IEnumerable<int> Select(ImmutableArray<int> qubits, BigInteger mask) =>
        qubits.Where((_, position) => !(mask >> position).IsEven);

    public static BigInteger MaskOf(ImmutableArray<int> qubits, Func<int, bool> isFlipped) =>
        qubits.Index().Where(qubit => isFlipped(qubit.Item))
            .Aggregate(BigInteger.Zero, (mask, qubit) => mask | (BigInteger.One << qubit.Index));

    /// <summary>
    /// The data qubits and flags flipped by a fault on an ancilla that has made the moves in <paramref name="prefix"/>.
    /// </summary>
    public static int[] After(Gadget gadget, GateOrder order, ulong prefix)
    {
        IEnumerable<int> Spread(int ancilla, IEnumerable<Move> toCome) => toCome
            .SelectMany(move => move.Kind == MoveKind.Open ? Spread(move.Far, gadget.MovesOf(move.Far)) : [move.Far])
            .Append(ancilla);

        IEnumerable<int> flips = Spread(order.Ancilla, order.Moves.Where((_, i) => ((prefix >> i) & 1) == 0));
        return [.. SparseMatrix.Sum(flips).Remove(gadget.Root)];
    }
}
