using FpnCompiler.Circuits;

namespace FpnCompiler.Verification;

/// <summary>One fault of a witness. Without a circuit, only its index and symptoms are known.</summary>
/// <param name="Index">Its index among the model's faults.</param>
/// <param name="Fault">Its probability and symptoms.</param>
public sealed record WitnessFault(int Index, Fault Fault)
{
    /// <summary>Its round, from 0, if the circuit marks rounds with <c>SHIFT_COORDS</c>.</summary>
    public long? Round { get; init; }

    /// <summary>The number of ticks or barriers before it.</summary>
    public long? Step { get; init; }

    /// <summary>The gate that it is on, such as <c>CX</c>; null if its qubits are idle.</summary>
    public string? Gate { get; init; }

    /// <summary>The qubits of that gate, or the idle ones.</summary>
    public ImmutableArray<int> Qubits { get; init; } = [];

    /// <summary>The error, such as <c>X3*Z7</c>; null for a wrong measurement result.</summary>
    public string? Pauli { get; init; }

    /// <summary>The line of its noise channel or measurement, or 0.</summary>
    public int Line { get; init; }

    /// <summary>As in <c>round 2, step 14: X3*Z7 on CX 3 7</c>.</summary>
    public override string ToString() => Step is null
        ? $"fault {Index}: {Symptoms(Fault)}"
        : $"{(Round is null ? "" : $"round {Round}, ")}step {Step}: {Pauli ?? "wrong result"} "
            + (Gate is null ? "while idle" : $"on {Gate} {string.Join(' ', Qubits)}")
            + (Line > 0 ? $" (line {Line})" : "");

    internal static string Symptoms(Fault fault) =>
        string.Join(' ', fault.Detectors.Select(d => $"D{d}").Concat(fault.Observables.Select(o => $"L{o}")));
}
