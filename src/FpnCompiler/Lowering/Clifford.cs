using FpnCompiler.Circuits;

namespace FpnCompiler.Lowering;

/// <summary>The physical pulse within a one-qubit gate.</summary>
internal enum Pulse
{
    None,
    Sx,
    X,
}

/// <summary>
/// A one-qubit Clifford as, in time order, quarter turns about Z, at most one pulse, and more quarter turns.
/// </summary>
internal readonly record struct PulseForm(int Before, Pulse Pulse, int After);

/// <summary>One of the 24 one-qubit Cliffords, up to global phase. The default is the identity.</summary>
internal readonly record struct Clifford(byte Index)
{
    private static readonly Gate[] Gates =
        [.. Gate.All.Where(gate => gate is { Kind: GateKind.Unitary, Arity: 1 }).OrderBy(gate => gate.Name != "I")];

    private static readonly byte[][] Products =
        [.. Gates.Select(first => Gates.Select(second => Product(first, second)).ToArray())];

    public static Clifford H { get; } = Of(Gate.H);

    public static Clifford S { get; } = Of(Gate.S);

    public static Clifford X { get; } = Of(Gate.X);

    public static Clifford SqrtX { get; } = Of(Gate.SqrtX);

    /// <summary>Stim has no ECR gate. It equals these gates on its two qubits, and then a CX.</summary>
    public static (Clifford First, Clifford Second) BeforeEcr { get; } = (S.Then(X), SqrtX.Then(X));

    public static IEnumerable<Clifford> All => Gates.Select(Of);

    public Gate Gate => Gates[Index];

    public bool IsIdentity => Index == 0;

    /// <summary>Its form with the fewest instructions.</summary>
    public PulseForm Pulses => ShortestForms[Index];

    private static PulseForm[] ShortestForms { get; } = FindShortestForms();

    public static Clifford Of(Gate gate) => new((byte)Array.IndexOf(Gates, gate));

    public static Clifford Of(PulseForm form) => ZTurns(form.Before)
        .Then(form.Pulse switch { Pulse.Sx => SqrtX, Pulse.X => X, _ => default })
        .Then(ZTurns(form.After));

    public static Clifford ZTurns(int quarters) => (quarters & 3) == 0 ? default : ZTurns(quarters - 1).Then(S);

    /// <summary>This gate and then another.</summary>
    public Clifford Then(Clifford next) => new(Products[Index][next.Index]);

    /// <summary>
    /// Splits it into one pulse about an axis in the XY plane, and the turn about Z that is then still owed.
    /// </summary>
    public (Clifford Pulse, Clifford Owed) SplitPhase() =>
        (Of(Pulses with { After = -Pulses.Before }), ZTurns(Pulses.Before + Pulses.After));

    public override string ToString() => Gate.Name;

    private static PulseForm[] FindShortestForms()
    {
        PulseForm[] forms =
        [
            .. from pulse in Enum.GetValues<Pulse>()
               from before in Enumerable.Range(0, 4)
               from after in Enumerable.Range(0, 4)
               orderby Math.Sign(before) + Math.Sign(after)
               select new PulseForm(before, pulse, after),
        ];
        return [.. All.Select(gate => forms.First(form => Of(form) == gate))];
    }

    private static byte Product(Gate first, Gate second) => (byte)Array.FindIndex(
        Gates, gate => gate.Images.SequenceEqual(first.Images.Select(pauli => Image(second, pauli))));

    private static SignedPauli Image(Gate gate, SignedPauli pauli)
    {
        (SignedPauli x, SignedPauli z) = (gate.Images[0], gate.Images[1]);

        // Y = iXZ, and the product of two Paulis in the cyclic order X, Y, Z is i times the third.
        bool cyclic = (x.First, z.First) is (Pauli.X, Pauli.Y) or (Pauli.Y, Pauli.Z) or (Pauli.Z, Pauli.X);
        SignedPauli image = pauli.First switch
        {
            Pauli.X => x,
            Pauli.Z => z,
            _ => new SignedPauli(x.First ^ z.First, Pauli.I, x.Negative ^ z.Negative ^ cyclic),
        };
        return image with { Negative = image.Negative ^ pauli.Negative };
    }
}
