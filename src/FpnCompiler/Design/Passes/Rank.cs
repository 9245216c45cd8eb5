namespace FpnCompiler.Design.Passes;

/// <summary>How all candidates are compared: the one that loses least distance wins, and then the cheapest.</summary>
/// <param name="LostDistance">The distance known to be lost, summed over the bases.</param>
/// <param name="Cost">In the strategy's own unit, such as qubits or expected faults.</param>
internal readonly record struct Rank(int LostDistance, long Cost)
{
    public bool Beats(Rank other) => (LostDistance, Cost).CompareTo((other.LostDistance, other.Cost)) < 0;
}
