using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;
using FpnCompiler.Noise.Imported;
using FpnCompiler.Targets;
using static FpnCompiler.Tests.Lowering.HandSchedules;

namespace FpnCompiler.Tests.Noise;

public class CircuitNoiseTests
{
    private const string Line = """
        name: line
        gates: {oneQubit: sx, twoQubit: cz}
        durationsNs: {oneQubit: 30, twoQubit: 70, measure: 1000, reset: 500}
        noise: calibrated
        chip:
          defaults: {gateError: 0.001, couplerError: 0.01, readoutError: 0.02, t1Us: 1e12}
          qubits: [{index: 0, position: [5, 1]}, {index: 1, position: [5, 2], readoutError: 0.03}, {index: 2, position: [5, 3]}]
          couplers: [[0, 1], {qubits: [1, 2], error: 0.04}]
        """;

    private static readonly Target[] Targets =
    [
        Target.Default,
        Target.Default with { HasReset = false },
        Target.Default with { RotatedQubits = [0, 3] },
        Target.Default with { RotatedQubits = [1, 2], HasReset = false },
        Target.Load("si1000"),
        Target.Load("uniform") with { HasReset = false },
        Target.Parse(Target.Default.Yaml.Replace("twoQubit: cx", "twoQubit: cz")),
        Target.Parse(Device("sx ecr", 11).Yaml.Replace("calibrated", "paper")),
        Uneven(Device("sx cz", 11, more: "decoupling: true")),
        Uneven(Device("sx cz", 11, reset: false)) with { RotatedQubits = [0, 1] },
        Uneven(Device("sx ecr", 11, reset: false, "decoupling: true")),
        Device("sx cx", 11),
        (Uneven(Device("sx cz", 11)) with { FastMeasure = new("measure_2", 600) }).WithFastMeasure(),
    ];

    public static TheoryData<int> EachTarget => [.. Enumerable.Range(0, Targets.Length)];

    [Theory]
    [MemberData(nameof(EachTarget))]
    public void ACompiledCircuitGetsItsOwnErrorModelBack(int target) =>
        Gen.Select(Gen.Int, Gen.Int[2, 6], Gen.Enum<Basis>()).ForAll(
            drawn =>
            {
                (int seed, int rounds, Basis basis) = drawn;
                CssCode code = seed % 3 == 0 ? Repetition : FourTwoTwo;
                var experiment = MemoryExperiment.Lower(code, Shuffled(code, seed), Targets[target], basis, rounds);
                Circuit noisy = CircuitNoise.Apply(experiment.Noiseless, Targets[target], 2e-3).Circuit;
                ErrorModels.AssertSame(experiment.Noisy(2e-3), noisy);
                Assert.Equal(Applications(experiment.Noiseless), Applications(noisy));
            },
            cases: 4);

    [Theory]
    [InlineData("R 0 1; TICK; H 0; TICK; CX 0 1; TICK; M 0 1",
        "R 0 1; X_ERROR(0.002) 0 1; TICK; H 0; DEPOLARIZE1(0.0001) 0; DEPOLARIZE1(0.0001) 1; TICK; "
        + "CX 0 1; DEPOLARIZE2(0.001) 0 1; TICK; M(0.005) 0 1")]
    [InlineData("RX 0; RY 1; TICK; MRX !0; TICK; MY 1",
        "RX 0; RY 1; Z_ERROR(0.002) 0; X_ERROR(0.002) 1; TICK; MRX(0.005) !0; DEPOLARIZE1(0.0021) 1; "
        + "Z_ERROR(0.002) 0; DEPOLARIZE1(0.0021) 1; TICK; MY(0.005) 1")]
    [InlineData("CZ 0 1 1 2; M 1",
        "X_ERROR(0.002) 0 1 2; CZ 0 1; DEPOLARIZE2(0.001) 0 1; DEPOLARIZE1(0.0001) 2; CZ 1 2; "
        + "DEPOLARIZE2(0.001) 1 2; M(0.005) 1")]
    [InlineData("R 0; CX sweep[0] 0 sweep[1] 0; TICK; TICK; M[a] 0; CX rec[-1] 0; MPAD 1",
        "R 0; X_ERROR(0.002) 0; CX sweep[0] 0 sweep[1] 0; TICK; DEPOLARIZE1(0.0001) 0; TICK; M[a](0.005) 0; "
        + "CX rec[-1] 0; MPAD 1")]
    [InlineData("R[noiseless] 0 1; TICK; M 0; TICK; MPP[noiseless] X0*X1",
        "R[noiseless] 0 1; TICK; M(0.005) 0; DEPOLARIZE1(0.0021) 1; TICK; MPP[noiseless] X0*X1")]
    [InlineData("R 0 1; REPEAT 1000000 {; H 1; TICK; M 0; TICK; }",
        "R 0 1; X_ERROR(0.002) 0 1; REPEAT 1000000 {; H 1; DEPOLARIZE1(0.0001) 1; DEPOLARIZE1(0.0001) 0; TICK; "
        + "M(0.005) 0; DEPOLARIZE1(0.0021) 1; TICK; }")]
    [InlineData("M 1; Y 0; TICK; R 1; CZ 0 2; TICK; M 0 2",
        "X_ERROR(0.002) 0 1 2; M(0.005) 1; Y 0; DEPOLARIZE1(0.0001) 0; DEPOLARIZE1(0.0021) 0 2; TICK; R 1; CZ 0 2; "
        + "X_ERROR(0.002) 1; DEPOLARIZE2(0.001) 0 2; DEPOLARIZE1(0.0021) 0 2; TICK; M(0.005) 0 2")]
    [InlineData("R 0; X_ERROR(0.1) 0; TICK; M(0.2) 0", "R 0; X_ERROR(0.002) 0; TICK; M(0.005) 0")]
    public void Si1000IsPutOnAsItsTableSays(string circuit, string expected) =>
        Assert.Equal(expected, Text(Apply(circuit, Target.Load("si1000"))));

    [Fact]
    public void NoiseInTheFileIsReplacedWithANoteOrKept()
    {
        const string Noisy = "R 0; X_ERROR(0.25) 0; TICK; M(0.5) 0";
        Assert.Contains(Apply(Noisy, Target.Load("uniform")).Notes, note => note.Contains("replaced"));
        Assert.Equal(
            "R 0; X_ERROR(0.001) 0; X_ERROR(0.25) 0; TICK; M(0.5) 0",
            Text(CircuitNoise.Apply(Parse(Noisy), Target.Load("uniform"), 1e-3, keepNoise: true)));
    }

    [Fact]
    public void DataQubitsDecohereOnceInEachRoundOfMeasureAndReset()
    {
        const string Round = "TICK; CX 0 1; TICK; CX 2 1; TICK; MR 1";
        foreach (string rounds in new[] { $"{Round}; {Round}; {Round}", $"{Round}; REPEAT 2 {{; {Round}; SHIFT_COORDS(0, 1); }}" })
        {
            Circuit noisy = Apply($"R 0 1 2; {rounds}; TICK; M 0 2", Target.Default).Circuit;
            Instruction[] channels = [.. noisy.Flattened().Where(line => line.Gate == Gate.PauliChannel1)];
            Assert.All(channels, channel => Assert.Equal([0, 2], channel.Targets.Select(qubit => qubit.Value)));
            double[] ns = [.. channels.Select(channel => Math.Round(-1e6 * Math.Log(1 - (4 * channel.Arguments[0]))))];
            Assert.Equal([30 + 910, 910, 910], ns);
        }
    }

    [Theory]
    [InlineData("CZ 1 2; TICK; M 1 2", "CZ 1 2; DEPOLARIZE2(0.04) 1 2; TICK; M(0.03) 1; M(0.02) 2")]
    [InlineData("QUBIT_COORDS(5, 2) 2; SHIFT_COORDS(5); QUBIT_COORDS(0, 1) 1; CZ 1 2; TICK; M 1 2",
        "CZ 1 2; DEPOLARIZE2(0.01) 1 2; TICK; M(0.02) 1; M(0.03) 2")]
    [InlineData("QUBIT_COORDS(0, 0) 1; S 1; TICK; M 1", "S 1; TICK; M(0.03) 1")]
    public void QubitsAreFoundByCoordinatesOrElseByNumbers(string circuit, string ending) =>
        Assert.EndsWith(ending, Text(Apply(circuit, Target.Parse(Line))));

    [Theory]
    [InlineData("H 0; CZ 0 2", "circuit:2: the circuit does not fit line: by qubit numbers, CZ 0 2 is not on a working")]
    [InlineData("H 7", "qubit 7 is none of its working qubits")]
    [InlineData("QUBIT_COORDS(5, 1) 8 9; H 8 9", "by QUBIT_COORDS, qubits 8 and 9 are in one place; by qubit numbers")]
    [InlineData("MPP X0*X1", "MPP[noiseless]")]
    [InlineData("MZZ 0 1", "no figures for MZZ")]
    [InlineData("R 0; MR 0", "circuit:2: MR resets qubit 0 in the middle")]
    [InlineData("REPEAT 2 {; R 0; M 0; }", "has no reset")]
    public void WhatTheDeviceCannotRunIsRefused(string circuit, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => Apply(circuit, Target.Parse(Line + "\nreset: false"))).Message);

    [Theory]
    [InlineData("CX 0 1; TICK; MX 0", "cannot run CX, MX as written")]
    [InlineData("CZ 0 1 0 2 0 3 0 4 0 5", "degree 5")]
    [InlineData("H 0; H 0", "first at line 2")]
    public void WhatFlattersTheCircuitIsNoted(string circuit, string note) =>
        Assert.Contains(note, string.Join(' ', Apply(circuit, Target.Load("si1000")).Notes));

    [Fact]
    public void DamagedCircuitsKeepTheirOperationsOrAreRefused()
    {
        const string Sample = "QUBIT_COORDS(5, 1) 0\nR 0 1 2\nTICK\nREPEAT 3 {\nH 1\nTICK\nCZ 0 1 1 2\nREPEAT 2 {\nTICK\n}\n"
            + "MR 1\nCX rec[-1] 0\nSHIFT_COORDS(0, 1)\nDETECTOR rec[-1]\n}\nMX 0 2\nOBSERVABLE_INCLUDE(0) rec[-1]\n";
        Target[] targets = [Target.Default, Target.Parse(Line)];
        Assert.All(Mutations.Of(150, Sample), (text, i) =>
        {
            Exception? failure = Record.Exception(() =>
            {
                var circuit = Circuit.Parse(text);
                Circuit noisy = Circuit.Parse(CircuitNoise.Apply(circuit, targets[i % 2], 1e-3).Circuit.ToString());
                Assert.Equal(Applications(circuit).Take(500), Applications(noisy).Take(500));
            });
            Assert.True(failure is null or InputException, $"{text}\n{failure}");
        });
    }

    /// <summary>The target with figures that differ from qubit to qubit.</summary>
    private static Target Uneven(Target target) => target with
    {
        Chip = target.Chip!.With(qubit => qubit with
        {
            T1Us = 50 + (10 * qubit.Index),
            ReadoutError = 0.002 * (qubit.Index + 1),
            GateNs = 30 + (8 * (qubit.Index % 2)),
            ReadoutNs = 900 + (20 * qubit.Index),
            ResetNs = 500 - (20 * qubit.Index),
            FastReadout = new OperationFigures(0.03, 600),
        }),
    };

    private static Circuit Parse(string lines) => Circuit.Parse(lines.Replace("; ", "\n"));

    private static NoisyCircuit Apply(string lines, Target target) => CircuitNoise.Apply(Parse(lines), target, 1e-3);

    private static string Text(NoisyCircuit noisy) => string.Join("; ", noisy.Circuit.ToString()
        .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Where(line => !line.StartsWith("PAULI_CHANNEL_1", StringComparison.Ordinal)));

    private static IEnumerable<string> Applications(Circuit circuit) => circuit.WithoutNoise().Flattened()
        .SelectMany(line => line.Targets.DefaultIfEmpty().Select(target => $"{line.Gate} {target}"));
}
