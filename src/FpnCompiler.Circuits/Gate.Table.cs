namespace FpnCompiler.Circuits;

// The gate table. Static members initialise in the order written, so the list comes first.
public sealed partial class Gate
{
    private const int MaxArguments = StimLimits.Arguments;

    /// <summary>Every gate.</summary>
    public static ImmutableArray<Gate> All { get; } =
    [
        Clifford("I", "X Z"),
        Clifford("X", "X -Z"),
        Clifford("Y", "-X -Z"),
        Clifford("Z", "-X Z"),
        Clifford("H H_XZ", "Z X"),
        Clifford("H_XY", "Y -Z"),
        Clifford("H_YZ", "-X Y"),
        Clifford("H_NXY", "-Y -Z"),
        Clifford("H_NXZ", "-Z -X"),
        Clifford("H_NYZ", "-X -Y"),
        Clifford("S SQRT_Z", "Y Z"),
        Clifford("S_DAG SQRT_Z_DAG", "-Y Z"),
        Clifford("SQRT_X", "X -Y"),
        Clifford("SQRT_X_DAG", "X Y"),
        Clifford("SQRT_Y", "-Z X"),
        Clifford("SQRT_Y_DAG", "Z -X"),
        Clifford("C_XYZ", "Y X"),
        Clifford("C_NXYZ", "-Y -X"),
        Clifford("C_XNYZ", "-Y X"),
        Clifford("C_XYNZ", "Y -X"),
        Clifford("C_ZYX", "Z Y"),
        Clifford("C_NZYX", "-Z -Y"),
        Clifford("C_ZNYX", "Z -Y"),
        Clifford("C_ZYNX", "-Z Y"),
        Clifford("II", "XI ZI IX IZ"),
        Clifford("SWAP", "IX IZ XI ZI"),
        Clifford("ISWAP", "ZY IZ YZ ZI"),
        Clifford("ISWAP_DAG", "-ZY IZ -YZ ZI"),
        Clifford("CXSWAP", "XX IZ XI ZZ"),
        Clifford("SWAPCX", "IX ZZ XX ZI"),
        Clifford("CZSWAP SWAPCZ", "ZX IZ XZ ZI"),
        Clifford("SQRT_XX", "XI -YX IX -XY"),
        Clifford("SQRT_XX_DAG", "XI YX IX XY"),
        Clifford("SQRT_YY", "-ZY XY -YZ YX"),
        Clifford("SQRT_YY_DAG", "ZY -XY YZ -YX"),
        Clifford("SQRT_ZZ", "YZ ZI ZY IZ"),
        Clifford("SQRT_ZZ_DAG", "-YZ ZI -ZY IZ"),
        Controlled("CX CNOT ZCX", Pauli.Z, Pauli.X),
        Controlled("CY ZCY", Pauli.Z, Pauli.Y),
        Controlled("CZ ZCZ", Pauli.Z, Pauli.Z),
        Controlled("XCX", Pauli.X, Pauli.X),
        Controlled("XCY", Pauli.X, Pauli.Y),
        Controlled("XCZ", Pauli.X, Pauli.Z),
        Controlled("YCX", Pauli.Y, Pauli.X),
        Controlled("YCY", Pauli.Y, Pauli.Y),
        Controlled("YCZ", Pauli.Y, Pauli.Z),
        new("R RZ", GateKind.Reset, 1) { Basis = Pauli.Z },
        new("RX", GateKind.Reset, 1) { Basis = Pauli.X },
        new("RY", GateKind.Reset, 1) { Basis = Pauli.Y },
        new("M MZ", GateKind.Measure, 1) { Basis = Pauli.Z, ArgumentCount = (0, 1) },
        new("MX", GateKind.Measure, 1) { Basis = Pauli.X, ArgumentCount = (0, 1) },
        new("MY", GateKind.Measure, 1) { Basis = Pauli.Y, ArgumentCount = (0, 1) },
        new("MR MRZ", GateKind.MeasureReset, 1) { Basis = Pauli.Z, ArgumentCount = (0, 1) },
        new("MRX", GateKind.MeasureReset, 1) { Basis = Pauli.X, ArgumentCount = (0, 1) },
        new("MRY", GateKind.MeasureReset, 1) { Basis = Pauli.Y, ArgumentCount = (0, 1) },
        new("MZZ", GateKind.Measure, 2) { Basis = Pauli.Z, ArgumentCount = (0, 1) },
        new("MXX", GateKind.Measure, 2) { Basis = Pauli.X, ArgumentCount = (0, 1) },
        new("MYY", GateKind.Measure, 2) { Basis = Pauli.Y, ArgumentCount = (0, 1) },
        new("MPP", GateKind.MeasureProduct, 0) { ArgumentCount = (0, 1) },
        new("MPAD", GateKind.Pad, 0) { ArgumentCount = (0, 1) },
        new("SPP", GateKind.RotateProduct, 0),
        new("SPP_DAG", GateKind.RotateProduct, 0),
        new("X_ERROR", GateKind.Noise, 1) { Basis = Pauli.X, ArgumentCount = (1, 1) },
        new("Y_ERROR", GateKind.Noise, 1) { Basis = Pauli.Y, ArgumentCount = (1, 1) },
        new("Z_ERROR", GateKind.Noise, 1) { Basis = Pauli.Z, ArgumentCount = (1, 1) },
        new("DEPOLARIZE1", GateKind.Noise, 1) { ArgumentCount = (1, 1) },
        new("DEPOLARIZE2", GateKind.Noise, 2) { ArgumentCount = (1, 1) },
        new("PAULI_CHANNEL_1", GateKind.Noise, 1) { ArgumentCount = (3, 3) },
        new("PAULI_CHANNEL_2", GateKind.Noise, 2) { ArgumentCount = (15, 15) },
        new("I_ERROR", GateKind.Noise, 1) { ArgumentCount = (0, MaxArguments) },
        new("II_ERROR", GateKind.Noise, 2) { ArgumentCount = (0, MaxArguments) },
        new("E CORRELATED_ERROR", GateKind.CorrelatedNoise, 0) { ArgumentCount = (1, 1) },
        new("ELSE_CORRELATED_ERROR", GateKind.CorrelatedNoise, 0) { ArgumentCount = (1, 1) },
        new("HERALDED_ERASE", GateKind.HeraldedNoise, 1) { ArgumentCount = (1, 1) },
        new("HERALDED_PAULI_CHANNEL_1", GateKind.HeraldedNoise, 1) { ArgumentCount = (4, 4) },
        new("TICK", GateKind.Annotation, 0) { ArgumentCount = (0, 0) },
        new("DETECTOR", GateKind.Annotation, 0) { ArgumentCount = (0, MaxArguments) },
        new("OBSERVABLE_INCLUDE", GateKind.Annotation, 0) { ArgumentCount = (1, 1) },
        new("QUBIT_COORDS", GateKind.Annotation, 0) { ArgumentCount = (0, MaxArguments) },
        new("SHIFT_COORDS", GateKind.Annotation, 0) { ArgumentCount = (0, MaxArguments) },
    ];

    private static Dictionary<string, Gate> ByName { get; } = IndexNames();

    // The gates that the code refers to.
    internal static Gate X { get; } = Named("X");
    internal static Gate H { get; } = Named("H");
    internal static Gate S { get; } = Named("S");
    internal static Gate SqrtX { get; } = Named("SQRT_X");
    internal static Gate CX { get; } = Named("CX");
    internal static Gate CZ { get; } = Named("CZ");
    internal static Gate R { get; } = Named("R");
    internal static Gate M { get; } = Named("M");
    internal static Gate XError { get; } = Named("X_ERROR");
    internal static Gate Depolarize1 { get; } = Named("DEPOLARIZE1");
    internal static Gate Depolarize2 { get; } = Named("DEPOLARIZE2");
    internal static Gate PauliChannel1 { get; } = Named("PAULI_CHANNEL_1");
    internal static Gate Tick { get; } = Named("TICK");
    internal static Gate Detector { get; } = Named("DETECTOR");
    internal static Gate ObservableInclude { get; } = Named("OBSERVABLE_INCLUDE");
    internal static Gate QubitCoords { get; } = Named("QUBIT_COORDS");
    internal static Gate ShiftCoords { get; } = Named("SHIFT_COORDS");
    internal static Gate HeraldedErase { get; } = Named("HERALDED_ERASE");
    internal static Gate Pad { get; } = Named("MPAD");
    internal static Gate ElseCorrelatedError { get; } = Named("ELSE_CORRELATED_ERROR");

    private static Dictionary<string, Gate> IndexNames()
    {
        var byName = new Dictionary<string, Gate>(StringComparer.OrdinalIgnoreCase);
        foreach (Gate gate in All)
        {
            Array.ForEach(gate.Names, name => byName.Add(name, gate));
        }

        return byName;
    }

    private static Gate Clifford(string names, string images)
    {
        SignedPauli[] parsed = Array.ConvertAll(images.Split(' '), image =>
        {
            string terms = image.TrimStart('-') + "I";
            return new SignedPauli(Term(terms[0]), Term(terms[1]), image[0] == '-');
        });
        return new Gate(names, GateKind.Unitary, parsed.Length / 2) { Images = ImmutableArray.Create(parsed) };

        static Pauli Term(char letter) => (Pauli)"IXZY".IndexOf(letter);
    }

    // An operator that anticommutes with one side's Pauli picks up the other side's.
    private static Gate Controlled(string names, Pauli first, Pauli second) => new(names, GateKind.Unitary, 2)
    {
        Controls = (first, second),
        Images =
        [
            new(Pauli.X, first == Pauli.X ? Pauli.I : second, false),
            new(Pauli.Z, first == Pauli.Z ? Pauli.I : second, false),
            new(second == Pauli.X ? Pauli.I : first, Pauli.X, false),
            new(second == Pauli.Z ? Pauli.I : first, Pauli.Z, false),
        ],
    };
}
