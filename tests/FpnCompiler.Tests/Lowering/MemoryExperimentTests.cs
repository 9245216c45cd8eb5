using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;
using FpnCompiler.Scheduling;
using static FpnCompiler.Tests.Lowering.HandSchedules;

namespace FpnCompiler.Tests.Lowering;

public class MemoryExperimentTests
{
    private static readonly CssCode Steane = CssCode.Load("steane");

    private static readonly Target[] Targets =
    [
        Target.Default,
        Target.Load("si1000"),
        Target.Parse(Target.Default.Yaml + "reset: false\n"),
        .. from gates in new[] { "sx cz", "sx ecr", "sx cx" }
           from reset in new[] { true, false }
           from more in new[] { "", "decoupling: true" }
           select Device(gates, 11, reset, more),
    ];

    public static TheoryData<int> EachTarget => [.. Enumerable.Range(0, Targets.Length)];

    [Theory]
    [MemberData(nameof(EachTarget))]
    public void TheMatricesOfTheEmittedGatesLeaveEveryDetectorQuiet(int target)
    {
        foreach (Basis basis in new[] { Basis.X, Basis.Z })
        {
            AssertQuietByMatrices(MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, Targets[target], basis, rounds: 5), qubits: 7);
        }
    }

    [Theory]
    [InlineData(Basis.X)]
    [InlineData(Basis.Z)]
    public void BraketsDialectsHaveOnlyTheirOwnInstructions(Basis basis)
    {
        // Both checks at once: the X check meets every qubit first.
        Cnot[] cnots = [.. Enumerable.Range(0, 4).Select(q => new Cnot(4, q)), .. Enumerable.Range(0, 4).Select(q => new Cnot(q, 5))];
        var round = new RoundSchedule(
            [0, 1, 2, 3],
            [new Phase([new(4, Role.Parity, Basis.X, 0), new(5, Role.Parity, Basis.Z, 1)], [.. cnots.Select(c => ImmutableArray.Create(c))])]);
        var experiment = MemoryExperiment.Lower(FourTwoTwo, round, Device("prx cz", 6, false, "midCircuitResults: false"), basis, 1);
        AssertQuietByMatrices(experiment, qubits: 6);
        Assert.DoesNotMatch("rz|include|delay|barrier|reset", experiment.ToQasm());

        Target rigetti = Device("rx cz", 6, false, "midCircuitResults: false\nbarrier: true");
        experiment = MemoryExperiment.Lower(FourTwoTwo, round, rigetti, basis, 1);
        AssertQuietByMatrices(experiment, qubits: 6);
        string box = experiment.ToQasm().Split('{', '}')[1];
        Assert.Equal(
            ["barrier", "cz", "rx", "rz"],
            Regex.Matches(box, "(?m)^[a-z]+").Select(match => match.Value).Distinct().Order());
    }

    [Fact]
    public void DetectorsAreDeterministicAndZeroWhateverRolesTheAncillasTake() =>
        Gen.Select(Gen.Int, Gen.Int[0, Targets.Length - 1], Gen.Int[1, 6], Gen.Enum<Basis>()).ForAll(
            drawn =>
            {
                (int seed, int target, int rounds, Basis basis) = drawn;
                var experiment = MemoryExperiment.Lower(Steane, Shuffled(Steane, seed), Targets[target], basis, rounds);
                Assert.Empty(ErrorAnalysis.ToDem(experiment.Noiseless).Faults);
                AssertQuiet(experiment.DetectorMap, ReferenceSample.Of(experiment.Noiseless));
                Assert.Equal(6 * rounds, experiment.DetectorMap.Detectors.Count(detector => detector.Coordinates[3] >= 0));
                AssertNoQubitActsTwiceInATick(experiment.Noisy(1e-3));
            },
            cases: 40);

    [TheoryNeeding("stim")]
    [MemberData(nameof(EachTarget))]
    public void StimFindsTheSameDetectorsDeterministic(int target)
    {
        using var folder = new ScratchFolder();
        var experiment = MemoryExperiment.Lower(Steane, Shuffled(Steane, target), Targets[target], (Basis)(target % 2), rounds: 6);
        string circuit = folder.Write("c.stim", experiment.Noisy(1e-3).ToString());
        (int exit, string dem, string error) = Outside.Run("stim", "analyze_errors", "--in", circuit, "--approximate_disjoint_errors");
        Assert.Equal((0, ""), (exit, error));
        Assert.Equal(
            DetectorErrorModel.Parse(dem).Coordinates.Select(c => string.Join(',', c)),
            experiment.DetectorMap.Detectors.Select(detector => string.Join(',', detector.Coordinates)));
    }

    [Theory]
    [InlineData("sx cz")]
    [InlineData("sx ecr")]
    public void DoingWithoutResetKeepsTheDistance(string gates) => Gen.Select(Gen.Int, Gen.Enum<Basis>()).ForAll(
        drawn =>
        {
            RoundSchedule round = Shuffled(Steane, drawn.Item1, leastFlags: 1);
            DistanceBounds Distance(bool reset) => CircuitDistance.Of(
                ErrorAnalysis.ToDem(MemoryExperiment.Lower(Steane, round, Device(gates, 11, reset), drawn.Item2, 3).Noisy(1e-3)));
            Assert.Equal((3, 3), (Distance(reset: true).Lower, Distance(reset: false).Lower));
        },
        cases: 12);

    [Fact]
    public void WithoutResetNoFaultLastsForMoreThanTwoFurtherRounds()
    {
        var experiment = MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, Device("sx cz", 7, reset: false), Basis.Z, rounds: 8);
        DetectorErrorModel dem = ErrorAnalysis.ToDem(experiment.Noisy(1e-3));
        Assert.DoesNotContain("reset", experiment.ToQasm());
        Assert.All(dem.Faults, fault => Assert.InRange(dem.Coordinates[fault.Detectors[^1]][2] - dem.Coordinates[fault.Detectors[0]][2], 0, 2));
    }

    [Fact]
    public void WithoutResetAParityQubitIsComparedWithTwoRoundsBefore() => Assert.Equal(
        ["0", "1", "2", "3", "0 4", "1 5", "2 6", "3 7", "4 6 8 9", "5 7 9 10"],
        MemoryExperiment.Lower(Repetition, RepetitionRound, Device("sx cz", 5, reset: false), Basis.Z, rounds: 4)
            .DetectorMap.Detectors.Select(detector => string.Join(' ', detector.Bits)));

    [Theory]
    [InlineData("sx cz", "")]
    [InlineData("sx ecr", "")]
    [InlineData("sx ecr", "decoupling: true")]
    public void EveryQubitKeepsTimeOnTheGridWithOnePulseBetweenEntanglingGates(string gates, string more)
    {
        Target target = Device(gates, 7, more: more);
        var samples = new Dictionary<string, int>
        {
            ["rz"] = 0,
            ["sx"] = 15,
            ["x"] = 15,
            ["cz"] = 35,
            ["ecr"] = 35,
            ["measure"] = 500,
            ["reset"] = 250,
        };
        (int[] clock, int[] pulses) = (new int[7], new int[7]);
        string qasm = MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, target, Basis.X, 3).ToQasm();
        foreach (string line in qasm.Split('\n').Where(l => l.Contains('$')))
        {
            int[] numbers = [.. Regex.Matches(line, @"(?<=\$|delay\[)\d+").Select(match => int.Parse(match.Value, CultureInfo.InvariantCulture))];
            string name = Regex.Match(line.Split("= ")[^1], "^[a-z]+").Value;
            if (name == "barrier")
            {
                Assert.Single(clock.Distinct());
                continue;
            }

            Assert.True(name != "ecr" || target.Chip!.Between(numbers[0], numbers[1])!.First == numbers[0], line);
            foreach (int qubit in name == "delay" ? numbers[1..] : numbers)
            {
                Assert.True(name is "delay" or "rz" || clock[qubit] % 4 == 0, line);
                clock[qubit] += name == "delay" ? numbers[0] : samples[name];
                bool endsRun = name == "delay" ? numbers[0] > 50 : samples[name] > 15;
                pulses[qubit] = endsRun ? 0 : pulses[qubit] + (name is "sx" or "x" ? 1 : 0);
                Assert.InRange(pulses[qubit], 0, 1);
            }
        }

        Assert.True(clock[0] > 6 * 500);
    }

    [Fact]
    public void APhaseOfThePapersModelTakes890PlusFortyALayer()
    {
        Assert.Equal(890 + (2 * 40), MemoryExperiment.Lower(Repetition, RepetitionRound, Target.Default, Basis.Z, 1).RoundNs);
        Assert.Equal(2 * (890 + (8 * 40)), MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, Target.Default, Basis.X, 9).RoundNs);
    }

    [Fact]
    public void SteadyRoundsAreOneRepeatBlock() => Assert.Equal(
        999_998,
        Assert.Single(MemoryExperiment.Lower(Repetition, RepetitionRound, Target.Default, Basis.Z, 1_000_000)
            .Noisy(1e-3).Operations.OfType<RepeatBlock>()).Count);

    [Fact]
    public void ADeviceWithoutMidCircuitResultsTakesOneRoundOfOnePhase()
    {
        Target braket = Device("prx cz", 7, reset: false, "midCircuitResults: false");
        Assert.Contains("--rounds 1", Assert.Throws<InputException>(
            () => MemoryExperiment.Lower(Repetition, RepetitionRound, braket, Basis.Z, 2)).Message);
        Assert.Contains("2 phases", Assert.Throws<InputException>(
            () => MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, braket, Basis.Z, 1)).Message);
    }

    [Fact]
    public Task ThePapersModel() => Snapshot(MemoryExperiment.Lower(Repetition, RepetitionRound, Target.Default, Basis.X, rounds: 2));

    [Fact]
    public Task DirectedEcrWithDecouplingAndNoReset() =>
        Snapshot(MemoryExperiment.Lower(Repetition, RepetitionRound, Device("sx ecr", 5, false, "decoupling: true"), Basis.Z, rounds: 2));

    [Fact]
    public Task Braket() =>
        Snapshot(MemoryExperiment.Lower(Repetition, RepetitionRound, Device("prx cz", 5, false, "midCircuitResults: false"), Basis.Z, rounds: 1));

    private static Task Snapshot(MemoryExperiment experiment) =>
        Verify($"{experiment.ToQasm()}\n{experiment.Noisy(1e-3)}\n{experiment.DetectorMap}");

    private static void AssertQuietByMatrices(MemoryExperiment experiment, int qubits)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            AssertQuiet(experiment.DetectorMap, new StateVector(qubits, seed).Run(experiment.ToQasm()));
        }
    }

    private static void AssertQuiet(DetectorMap map, IReadOnlyList<bool> record)
    {
        Assert.Equal(map.BitCount, record.Count);
        Assert.NotEmpty(map.Observables);
        Assert.All(
            map.Detectors.Concat(map.Observables),
            parity => Assert.Equal(parity.Reference, parity.Bits.Count(bit => record[bit]) % 2 == 1));
    }

    private static void AssertNoQubitActsTwiceInATick(Circuit circuit)
    {
        HashSet<int> busy = [];
        foreach (Instruction line in circuit.Flattened())
        {
            if (line.Gate == Gate.Tick)
            {
                busy.Clear();
            }
            else if (!line.Gate.IsNoise && line.Gate.Kind != GateKind.Annotation)
            {
                Assert.True(line.Targets.All(target => busy.Add(target.Value)));
            }
        }
    }
}
