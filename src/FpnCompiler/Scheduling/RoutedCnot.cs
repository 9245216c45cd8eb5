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
/// qubits at once (Type 3).
/// </summary>
internal sealed record RoutedCnot(Move Move, Basis Basis, ImmutableArray<int> Route)
{
    /// <summary>The layers it takes on each side of its time.</summary>
    public int Reach => Route.Length;

    /// <summary>The near qubit, the proxies and the far qubit.</summary>
    public ImmutableArray<Hold> Holds { get; } =
        [new(Move.Near, 0), .. Route.Select((proxy, i) => new Hold(proxy, i + 1)), new(Move.Far, Route.Length)];

    public IEnumerable<TimedCnot> Cnots(int time) => Enumerable.Range(-Reach, (2 * Reach) + 1).Select(offset =>
    {
        (int near, int far) = (Holds[Math.Abs(offset)].Qubit, Holds[Math.Abs(offset) + 1].Qubit);
        return new TimedCnot(time + offset, Basis == Basis.X ? new Cnot(near, far) : new Cnot(far, near));
    });
}
