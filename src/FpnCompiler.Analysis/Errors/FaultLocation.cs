using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis;

/// <summary>One error at one place in a circuit: a Pauli error from a noise channel, or a wrong measurement result.</summary>
/// <param name="InstructionIndex">The position of its instruction in <see cref="Circuit.Flattened"/>, from 0.</param>
/// <param name="Tick">The number of <c>TICK</c>s before it.</param>
/// <param name="Gate">The noise channel or the measurement.</param>
/// <param name="Targets">The targets of that one application of the gate.</param>
/// <param name="Paulis">The error's terms; empty for a wrong result.</param>
internal sealed record FaultLocation(
    long InstructionIndex, long Tick, Gate Gate, ImmutableArray<GateTarget> Targets, ImmutableArray<GateTarget> Paulis)
{
    /// <summary>The index in the measurement record of the wrong result or the raised herald; else null.</summary>
    public int? FlippedMeasurement { get; init; }

    /// <summary>
    /// For the randomness behind a gauge detector, where <see cref="Targets"/> start among the instruction's; else
    /// null. <see cref="Paulis"/> then act just after that reset or measurement. The initial state is instruction -1.
    /// </summary>
    public int? GaugeOffset { get; init; }

    /// <summary>The instruction's line in its file, or 0.</summary>
    public int Line { get; init; }

    /// <summary>
    /// The terms of a channel's error, given as <see cref="SignedPauli.Mask"/>, on one or two targets.
    /// </summary>
    public static ImmutableArray<GateTarget> TermsOf(int mask, ReadOnlySpan<GateTarget> targets)
    {
        GateTarget[] terms = targets.ToArray();
        return
        [
            .. terms.Select((target, side) => GateTarget.Qubit(target.Value) with { Pauli = On(side) })
                .Where(term => term.Pauli != Pauli.I),
        ];

        Pauli On(int side) => (Pauli)((mask >> (2 * side)) & 3);
    }

    /// <summary>As in <c>X3*Z7 from DEPOLARIZE2 3 7 at tick 12 (line 40)</c>.</summary>
    public override string ToString()
    {
        string product = string.Join('*', Paulis.Select(term => $"{term.Pauli}{term.Value}"));
        string error = FlippedMeasurement switch
        {
            null => GaugeOffset is null ? product : $"gauge {product}",
            int result when !Gate.IsNoise => $"wrong result {result}",
            int result => Paulis.IsEmpty ? $"herald {result}" : $"{product} with herald {result}",
        };
        return $"{error} from {new Instruction(Gate, Targets, [])} at tick {Tick}" + (Line > 0 ? $" (line {Line})" : "");
    }
}
