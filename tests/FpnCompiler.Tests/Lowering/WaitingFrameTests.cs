using CsCheck;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Emit;
using FpnCompiler.Lowering;
using static FpnCompiler.Tests.Lowering.HandSchedules;

namespace FpnCompiler.Tests.Lowering;

public class WaitingFrameTests
{
    private static readonly Target[] Targets =
    [
        Target.Default,
        Target.Default with { HasReset = false },
        Target.Parse(Target.Default.Yaml.Replace("twoQubit: cx", "twoQubit: cz")),
        Device("sx cz", 7, more: "decoupling: true"),
        Device("sx ecr", 7, reset: false),
        Device("h cx", 7),
    ];

    [Fact]
    public void AnyQubitsMayWaitRotatedWithoutChangingWhatIsMeasured() =>
        Gen.Select(Gen.Int[0, Targets.Length - 1], Gen.Int[0, 6].HashSet[1, 5], Gen.Enum<Basis>()).ForAll(
            drawn =>
            {
                Target target = Targets[drawn.Item1] with { RotatedQubits = [.. drawn.Item2] };
                var experiment = MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, target, drawn.Item3, rounds: 5);
                List<bool> record = new StateVector(7, seed: 0).Run(experiment.ToQasm());
                Assert.All(
                    experiment.DetectorMap.Detectors.Concat(experiment.DetectorMap.Observables),
                    parity => Assert.Equal(parity.Reference, parity.Bits.Count(bit => record[bit]) % 2 == 1));
                Assert.Empty(ErrorAnalysis.ToDem(experiment.Noiseless).Faults);
            },
            cases: 20);

    [Theory]
    [InlineData("paper")]
    [InlineData("si1000")]
    public void ARotatedMemoryPassesTheVerifierWithItsDistance(string name)
    {
        Compilation plain = Compiler.Compile(CssCode.Load("surface-3"), new() { Target = Target.Load(name) });
        ChipDesign design = plain.Design with { Target = plain.Design.Target with { RotatedQubits = [0, 2, 3, 8] } };
        var rotated = new Compilation(plain.Options, 3, design);
        Assert.NotEqual(plain.Qasm(Basis.X), rotated.Qasm(Basis.X));
        Assert.True(rotated.CheckStructure().Passed);
        Assert.Equal(3, rotated.Distance(Basis.X).Bounds.Lower);
    }

    [Fact]
    public void WithCxTheTurnsJoinStepsThatExistAndHaveTheirOwnErrors()
    {
        MemoryExperiment Lower(Target target) => MemoryExperiment.Lower(Repetition, RepetitionRound, target, Basis.Z, 3);
        MemoryExperiment rotated = Lower(Target.Default with { RotatedQubits = [2] });
        Assert.Equal(Lower(Target.Default).RoundNs, rotated.RoundNs);
        Instruction[] lines = [.. rotated.Noisy(1e-3).Flattened()];
        int[] turns = [.. Enumerable.Range(0, lines.Length).Where(i => lines[i].Gate == Gate.H)];
        Assert.Equal(4, turns.Length);
        Assert.All(turns, i => Assert.Equal("H 2; DEPOLARIZE1(0.0001) 2", $"{lines[i]}; {lines[i + 1]}"));
    }

    /// <summary>
    /// Only decoherence is left, and each flip of a data qubit between rounds is a fault of its own. In the code's
    /// frame a flip takes 1/2 of t/T1, and rotated it takes 1/2 of t/T2.
    /// </summary>
    [Theory]
    [InlineData("cx")]
    [InlineData("cz")]
    public void OnlyTheTimeBetweenTheTurnsDecoheresRotated(string gate)
    {
        Target target = Target.Parse($$"""
            maxDegree: 4
            gates: {oneQubit: h, twoQubit: {{gate}}}
            durationsNs: {oneQubit: 30, twoQubit: 40, measure: 800, reset: 50}
            noise: {oneQubit: 0, twoQubit: 0, measure: 0, reset: 0, decoherence: {t1NsTimesP: 1000, t2NsTimesP: 250} }
            """) with
        { RotatedQubits = [2] };
        var experiment = MemoryExperiment.Lower(Repetition, RepetitionRound, target, Basis.Z, rounds: 5);
        DetectorErrorModel dem = ErrorAnalysis.ToDem(experiment.Noisy(1e-6));
        Round[] rounds = [.. experiment.Program.Unrolled];
        for (int round = 0; round < rounds.Length; round++)
        {
            double rotatedNs = round == 0 ? 0 : 850;
            double expected = 1e-6 * (((rounds[round].Ns - rotatedNs) / 1000) + (rotatedNs / 250)) / 2;
            double found = dem.Faults.Where(fault => fault.Detectors.SequenceEqual([2 * round, (2 * round) + 1]))
                .Sum(fault => fault.Probability);
            Assert.Equal(1, found / expected, 1e-4);
        }
    }

    [Fact]
    public void AWaitWithinARoundIsTakenOutOfThatRoundsDecoherence()
    {
        double[] TotalY(Target target)
        {
            Circuit circuit = MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, target, Basis.X, 6).Noisy(1e-7);
            Instruction[] channels = [.. circuit.Flattened().Where(line => line.Gate == Gate.PauliChannel1)];
            return [.. Enumerable.Range(0, 7).Select(qubit => channels
                .Where(line => line.Targets.Contains(GateTarget.Qubit(qubit)))
                .Sum(line => line.Arguments[1]))];
        }

        Assert.All(
            TotalY(Target.Default).Zip(TotalY(Target.Default with { RotatedQubits = [0, 3, 4] })),
            pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }
}
