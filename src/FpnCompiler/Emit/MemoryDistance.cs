using FpnCompiler.Analysis;
using FpnCompiler.Emit;
using FpnCompiler.Verification;

namespace FpnCompiler;

/// <summary>What the compiler's own short search found of a memory's circuit distance.</summary>
/// <param name="Bounds">A proven lower bound, and an upper bound.</param>
/// <param name="Witness">The faults behind the upper bound, placed on gates and replayed in the simulator.</param>
/// <param name="Rounds">
/// The rounds of the circuit searched: fewer than were compiled if that circuit is very large.
/// </param>
public sealed record MemoryDistance(DistanceBounds Bounds, ImmutableArray<WitnessFault> Witness, int Rounds)
{
    /// <summary>When each fault of the witness strikes.</summary>
    internal ImmutableArray<RoundTime> WitnessTimes { get; init; } = [];
}
