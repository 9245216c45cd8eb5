using FpnCompiler.Codes;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Protocols;

/// <summary>Operations of one kind that run together. No qubit acts twice in one.</summary>
internal abstract record Layer;

/// <summary>Puts each qubit in the +1 state of its basis.</summary>
internal sealed record Preparation(ImmutableArray<QubitBasis> Qubits) : Layer;

/// <summary>CNOTs between coupled qubits.</summary>
internal sealed record CnotLayer(ImmutableArray<Cnot> Gates) : Layer;

/// <summary>An H on each qubit.</summary>
internal sealed record HadamardLayer(ImmutableArray<int> Qubits) : Layer;

/// <summary>
/// Measures qubits, in the order of the record. Each is left in |outcome⟩, and is prepared before its next use.
/// </summary>
internal sealed record Measurement(ImmutableArray<QubitBasis> Qubits) : Layer
{
    /// <summary>Qubits whose use ends here without a measurement.</summary>
    public ImmutableArray<int> Discarded { get; init; } = [];
}

/// <summary>A qubit, and the basis in which it is prepared or measured.</summary>
internal readonly record struct QubitBasis(int Qubit, Basis Basis);
