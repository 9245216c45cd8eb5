using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Scheduling;

/// <summary>
/// A qubit that a gate keeps to itself from <paramref name="Reach"/> layers before its time to as many after.
/// </summary>
internal readonly record struct Hold(int Qubit, int Reach);

internal readonly record struct TimedCnot(int Layer, Cnot Cnot);

/// <summary>
/// A move with its route. The far qubit is copied along the proxies, the near qubit is touched once, at the gate's
/// time, and the copies are undone (the paper's Type 2 rule). The gate holds its proxies throughout, so none relays two
/// data qubits at once (Type 3).
/// </summary>
/// <param name="Move">The move.</param>
/// <param name="Basis">The basis of its check.</param>
/// <param name="Route">Its proxies, from the near end on.</param>
/// <param name="SecondFlag">Another flag that the last proxy relays with the far one, a layer nearer the time.</param>
internal sealed record RoutedCnot(Move Move, Basis Basis, ImmutableArray<int> Route, int? SecondFlag = null)
{
    /// <summary>The layers it takes on each side of its time.</summary>
    public int Reach => Holds.Length - 2;

    /// <summary>The near qubit, the proxies, any second flag, and the far qubit.</summary>
    public ImmutableArray<Hold> Holds { get; } = HoldsOf(Move, Route, SecondFlag);

    /// <summary>Whether it opens or closes this flag.</summary>
    public bool Links(int flag) => Move.Kind != MoveKind.Contact && (flag == Move.Far || flag == SecondFlag);

    public IEnumerable<TimedCnot> Cnots(int time) => Enumerable.Range(-Reach, (2 * Reach) + 1).Select(offset =>
    {
        int step = Math.Abs(offset);
        (int near, int far) = (Holds[Math.Min(step, Route.Length)].Qubit, Holds[step + 1].Qubit);
        return new TimedCnot(time + offset, Basis == Basis.X ? new Cnot(near, far) : new Cnot(far, near));
    });

    private static ImmutableArray<Hold> HoldsOf(Move move, ImmutableArray<int> route, int? secondFlag)
    {
        Hold[] path = [.. route.Prepend(move.Near).Select((qubit, step) => new Hold(qubit, step))];
        int reach = route.Length;
        return secondFlag is int second
            ? [.. path[..^1], new(route[^1], reach + 1), new(second, reach), new(move.Far, reach + 1)]
            : [.. path, new(move.Far, reach)];
    }
}
