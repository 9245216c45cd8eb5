namespace FpnCompiler.Circuits;

/// <summary>What a gate does, which also fixes the targets and arguments it takes.</summary>
internal enum GateKind
{
    /// <summary>A Clifford gate on one or two qubits; see <see cref="Gate.Images"/>.</summary>
    Unitary,

    /// <summary>A reset to the +1 eigenstate of <see cref="Gate.Basis"/>.</summary>
    Reset,

    /// <summary>A measurement of <see cref="Gate.Basis"/> on one qubit, or of its product on two.</summary>
    Measure,

    /// <summary>A measurement of <see cref="Gate.Basis"/>, then a reset.</summary>
    MeasureReset,

    /// <summary><c>MPP</c>: a measurement of each Pauli product among the targets.</summary>
    MeasureProduct,

    /// <summary><c>SPP</c> and <c>SPP_DAG</c>: a quarter turn about each Pauli product among the targets.</summary>
    RotateProduct,

    /// <summary><c>MPAD</c>: adds its targets, each 0 or 1, to the measurement record.</summary>
    Pad,

    /// <summary>A Pauli channel on one or two qubits.</summary>
    Noise,

    /// <summary><c>E</c> and <c>ELSE_CORRELATED_ERROR</c>: all the Pauli targets at once, or none.</summary>
    CorrelatedNoise,

    /// <summary>A Pauli channel on one qubit that records whether it struck.</summary>
    HeraldedNoise,

    /// <summary>Ticks, coordinates, detectors and observables.</summary>
    Annotation,
}

/// <summary>A Pauli operator on a gate's qubits, with its sign.</summary>
/// <param name="First">Its term on the first qubit.</param>
/// <param name="Second">Its term on the second qubit; the identity for a one-qubit gate.</param>
/// <param name="Negative">Whether the sign is minus.</param>
internal readonly record struct SignedPauli(Pauli First, Pauli Second, bool Negative)
{
    /// <summary>Bits 0 to 3: X and Z on the first qubit, X and Z on the second.</summary>
    internal int Mask => (int)First | ((int)Second << 2);
}

/// <summary>An entry of the gate table. There is one instance per gate, so compare by reference.</summary>
public sealed partial class Gate
{
    private Gate(string names, GateKind kind, int arity)
    {
        Names = names.Split(' ');
        Kind = kind;
        Arity = arity;
    }

    /// <summary>Stim's name for it.</summary>
    public string Name => Names[0];

    internal GateKind Kind { get; }

    /// <summary>The qubits in one application: 1 or 2, or 0 where targets do not come in fixed groups.</summary>
    public int Arity { get; }

    /// <summary>The Pauli that it measures, resets to or, for <c>X_ERROR</c> and its kin, applies; else the identity.</summary>
    internal Pauli Basis { get; private init; }

    /// <summary>
    /// For a unitary U, U·P·U† for P = X and Z on the first qubit, then for X and Z on the second if it has one. Else empty.
    /// </summary>
    internal ImmutableArray<SignedPauli> Images { get; private init; } = [];

    /// <summary>
    /// Whether it adds to the measurement record. Unless it is heralded noise, its optional argument is then the chance
    /// of a wrong result.
    /// </summary>
    public bool Measures => Kind is GateKind.Measure or GateKind.MeasureReset or GateKind.MeasureProduct
        or GateKind.Pad or GateKind.HeraldedNoise;

    /// <summary>Whether it is a noise channel. A heralded one also <see cref="Measures"/>.</summary>
    public bool IsNoise => Kind is GateKind.Noise or GateKind.CorrelatedNoise or GateKind.HeraldedNoise;

    /// <summary>The name, then its aliases.</summary>
    internal string[] Names { get; }

    /// <summary>The least and most arguments it takes.</summary>
    internal (int Least, int Most) ArgumentCount { get; private init; }

    /// <summary>For a controlled Pauli gate, the Pauli of each side. A classical bit may stand for a Z side.</summary>
    internal (Pauli First, Pauli Second) Controls { get; private init; }

    /// <summary>The gate with this name or alias, in any letter case.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Gate Named(string name) => Find(name) ?? throw new ArgumentException($"There is no gate named {name}.", nameof(name));

    /// <summary>The gate with this name or alias, in any letter case, or null.</summary>
    internal static Gate? Find(ReadOnlySpan<char> name) =>
        ByName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out Gate? gate) ? gate : null;

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Splits off the targets of the first application: a qubit, a pair, or a product with its combiners.</summary>
    internal ReadOnlySpan<GateTarget> TakeFirst(scoped ref ReadOnlySpan<GateTarget> targets)
    {
        int length = Math.Max(1, Arity);
        while (length < targets.Length && targets[length].Kind == TargetKind.Combiner)
        {
            length += 2;
        }

        ReadOnlySpan<GateTarget> first = targets[..length];
        targets = targets[length..];
        return first;
    }

    /// <summary>Splits off the targets of the last application.</summary>
    internal ReadOnlySpan<GateTarget> TakeLast(scoped ref ReadOnlySpan<GateTarget> targets)
    {
        int start = targets.Length - Math.Max(1, Arity);
        while (start > 0 && targets[start - 1].Kind == TargetKind.Combiner)
        {
            start -= 2;
        }

        ReadOnlySpan<GateTarget> last = targets[start..];
        targets = targets[..start];
        return last;
    }
}
