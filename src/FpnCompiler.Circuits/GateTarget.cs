namespace FpnCompiler.Circuits;

/// <summary>A one-qubit Pauli operator up to phase. Bit 0 is its X part and bit 1 its Z part, so products are XORs.</summary>
public enum Pauli : byte
{
    /// <summary>The identity.</summary>
    I = 0,

    /// <summary>The bit flip.</summary>
    X = 1,

    /// <summary>The phase flip.</summary>
    Z = 2,

    /// <summary>Both flips.</summary>
    Y = 3,
}

/// <summary>What a <see cref="GateTarget"/> names.</summary>
public enum TargetKind : byte
{
    /// <summary>A qubit: <c>5</c>, or <c>X5</c> with a Pauli.</summary>
    Qubit,

    /// <summary>An earlier measurement: <c>rec[-2]</c>.</summary>
    Record,

    /// <summary>The <c>*</c> that joins Pauli terms into a product.</summary>
    Combiner,

    /// <summary>
    /// A bit that configures a shot on hardware: <c>sweep[3]</c>. It is 0 in analysis and sampling, as in Stim.
    /// </summary>
    Sweep,
}

/// <summary>One target of an instruction.</summary>
/// <param name="Kind">What it names.</param>
/// <param name="Value">The qubit, the sweep bit, or the negative offset of the record.</param>
/// <param name="Pauli">The term's Pauli; <see cref="Pauli.I"/> for a plain qubit.</param>
/// <param name="Inverted">Whether the measurement result is negated: <c>!5</c>.</param>
public readonly record struct GateTarget(TargetKind Kind, int Value, Pauli Pauli = Pauli.I, bool Inverted = false)
{
    /// <summary>Whether it is a classical bit, which may control a Pauli gate.</summary>
    internal bool IsBit => Kind is TargetKind.Record or TargetKind.Sweep;

    /// <summary>A plain qubit.</summary>
    public static GateTarget Qubit(int index) => new(TargetKind.Qubit, index);

    /// <summary>An earlier measurement; -1 is the latest.</summary>
    public static GateTarget Record(int offset) => new(TargetKind.Record, offset);
}
