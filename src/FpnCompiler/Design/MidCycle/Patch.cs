using FpnCompiler.Geometry;
using FpnCompiler.Protocols;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.MidCycle;

/// <summary>A mid-cycle code in its place on a chip. The qubits of each check are joined by connections.</summary>
/// <param name="Code">The code, without the spare qubits.</param>
/// <param name="Connections">The pairs that can run a CNOT, by <see cref="Chip.Pair"/>.</param>
internal sealed record Patch(MidCycleCode Code, ImmutableSortedDictionary<(int, int), Connection> Connections)
{
    /// <summary>
    /// By the index of a check, a qubit outside the code that it may take in, to stand in for a missing coupler.
    /// </summary>
    public ImmutableDictionary<int, int> Spares { get; init; } = [];

    /// <summary>The cell of each qubit, if the checks are squares of a grid.</summary>
    public IReadOnlyDictionary<int, Cell>? Cells { get; init; }

    public Connection? Between(int a, int b) => Connections.GetValueOrDefault(Chip.Pair(a, b));
}

/// <summary>A path of couplers between two qubits.</summary>
/// <param name="Path">From the lower of the two to the higher. The qubits between are its bridges.</param>
internal sealed record Connection(ImmutableArray<int> Path)
{
    public (int, int) Ends => (Path[0], Path[^1]);

    public static Connection Along(params ImmutableArray<int> path) =>
        new(path[0] < path[^1] ? path : [.. path.Reverse()]);

    public ImmutableArray<int> From(int end) => end == Path[0] ? Path : [.. Path.Reverse()];
}
