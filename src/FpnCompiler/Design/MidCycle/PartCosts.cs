using FpnCompiler.Design.Placement;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// The expected faults of using a chip's parts, in the units of <see cref="ChipGraph"/>. On a chip that is yet to be
/// designed all parts are alike.
/// </summary>
internal sealed class PartCosts(Chip? chip)
{
    private readonly ChipGraph? graph = chip is null ? null : new(chip, chip.Qubits.Select(qubit => qubit.Index));

    /// <summary>Measuring a qubit.</summary>
    public int Reading(int qubit) => graph?.RootCost[Node(qubit)] ?? ChipGraph.Unit;

    /// <summary>Holding a qubit through one step.</summary>
    public int Waiting(int qubit) => graph?.PhaseCost[Node(qubit)] ?? ChipGraph.Unit;

    /// <summary>One CNOT on each coupler of a connection.</summary>
    public int Couplers(Connection connection) => connection.Path.Zip(connection.Path.Skip(1))
        .Sum(pair => graph?.GateCost(Node(pair.First), Node(pair.Second)) ?? ChipGraph.Unit);

    private int Node(int qubit) => graph!.Qubits.BinarySearch(qubit);
}
