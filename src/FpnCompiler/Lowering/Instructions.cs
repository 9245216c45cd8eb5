using FpnCompiler.Circuits;

namespace FpnCompiler.Lowering;

/// <summary>Makes Stim instructions.</summary>
internal static class Instructions
{
    public static Instruction On(Gate gate, IEnumerable<int> qubits, params ImmutableArray<double> arguments) =>
        new(gate, [.. qubits.Select(GateTarget.Qubit)], arguments);
}
