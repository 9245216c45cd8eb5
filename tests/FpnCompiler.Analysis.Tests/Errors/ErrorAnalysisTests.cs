using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Tests.Errors;

public class ErrorAnalysisTests
{
    private const string BellPair = "H 0\nCX 0 1\n{0}\nMPP Z0*Z1 X0*X1\nDETECTOR rec[-2]\nDETECTOR rec[-1]";

    private static readonly ErrorAnalysisOptions AsStim = new() { AllowGaugeDetectors = true, KeepTags = true };

    // Set FPNC_STIM_CIRCUITS for a longer comparison.
    private static readonly int CircuitsForStim =
        int.TryParse(Environment.GetEnvironmentVariable("FPNC_STIM_CIRCUITS"), out int count) ? count : 40;

    [Theory]
    [InlineData("X_ERROR(0.1) 0 1", "error(0.18) D0")]
    [InlineData("X_ERROR(1) 0 0\nZ_ERROR(0) 0", "")]
    [InlineData("Y_ERROR(1e-20) 0", "error(1e-20) D0 D1")]
    [InlineData("DEPOLARIZE1(0.27) 0", "error(0.1) D0\nerror(0.1) D1\nerror(0.1) D0 D1")]
    [InlineData("DEPOLARIZE1(3e-18) 0", "error(1e-18) D0\nerror(1e-18) D1\nerror(1e-18) D0 D1")]
    [InlineData("DEPOLARIZE2(0.9375) 0 1", "error(0.5) D0\nerror(0.5) D1\nerror(0.5) D0 D1")]
    [InlineData("PAULI_CHANNEL_1(0.08, 0.02, 0.18) 0", "error(0.1) D0\nerror(0.2) D1")]
    [InlineData("PAULI_CHANNEL_1(0.1, 0, 0.2) 0", "error(0.1) D0\nerror(0.2) D1")]
    [InlineData("PAULI_CHANNEL_1(0.9, 0, 0) 0", "error(0.9) D0")]
    [InlineData("PAULI_CHANNEL_1(0.5, 0, 0) 0", "error(0.5) D0")]
    [InlineData("PAULI_CHANNEL_1(0.5, 0.5, 0) 0", "error(1) D0\nerror(0.5) D1")]
    [InlineData("PAULI_CHANNEL_1(0.25, 0.25, 0.25) 0", "error(0.5) D0\nerror(0.5) D1\nerror(0.5) D0 D1")]
    [InlineData("E(0.1) X0\nELSE_CORRELATED_ERROR(0.5) Z1", "error(0.1) D0\nerror(0.45) D1")]
    [InlineData("M(0.1) 2\nCZ rec[-1] 0", "error(0.1) D1")]
    [InlineData("CX sweep[0] 0\nCZ sweep[1] 1\nZ_ERROR(0.1) 1", "error(0.1) D1")]
    [InlineData("HERALDED_ERASE(0.4) 0", "error(0.1) D0\nerror(0.1) D1\nerror(0.1) D0 D1")]
    [InlineData("HERALDED_PAULI_CHANNEL_1(0.1, 0.2, 0, 0.3) 0\nCX rec[-1] 1", "error(0.1) D0\nerror(0.3) D0 D1")]
    public void GivesKnownAnswersOnABellPair(string noise, string expected) => AssertSame(
        DetectorErrorModel.Parse(expected + "\ndetector D1"), ErrorAnalysis.ToDem(Circuit.Parse(BellPair.Replace("{0}", noise))), 1e-12);

    [Fact]
    public void APauliTargetPutsAnOperatorInAnObservable() => Assert.Equal(
        "error(0.25) L2\n", ErrorAnalysis.ToDem(Circuit.Parse("RX 0\nZ_ERROR(0.25) 0\nH 0\nOBSERVABLE_INCLUDE(2) Z0")).ToString());

    [FactNeeding("shared")]
    public void EqualsTheReferenceModels()
    {
        string[] circuits = Directory.GetFiles(Outside.Data("stim"), "*.stim");
        Assert.NotEmpty(circuits);
        Assert.All(circuits, path =>
            AssertSame(DetectorErrorModel.Load(Path.ChangeExtension(path, "dem")), ErrorAnalysis.ToDem(Circuit.Load(path)), 1e-6));
    }

    [FactNeeding("stim")]
    public void EqualsStimOnRandomCircuitsOfEveryInstruction()
    {
        var gates = new HashSet<Gate>();
        var targets = new HashSet<TargetKind>();
        Gen.Int.ForAll(
            seed =>
            {
                Circuit circuit = RandomCircuits.OfEveryGate(seed, 200, gauges: seed % 2 == 0 ? 0 : 8);
                gates.UnionWith(circuit.Flattened().Select(instruction => instruction.Gate));
                targets.UnionWith(
                    circuit.Flattened().SelectMany(instruction => instruction.Targets, (_, target) => target.Kind));
                AssertSame(FromStim(circuit, "--allow_gauge_detectors"), ErrorAnalysis.ToDem(circuit, AsStim), 1e-6);
            },
            CircuitsForStim);
        Assert.Empty(Gate.All.Except(gates));
        Assert.Empty(Enum.GetValues<TargetKind>().Except(targets));
    }

    [FactNeeding("stim")]
    public void EqualsStimOnRepeats() => Gen.Int.Select(RandomCircuits.WithRepeats).ForAll(
        circuit => AssertSame(FromStim(circuit), ErrorAnalysis.ToDem(circuit, AsStim), 1e-6), CircuitsForStim);

    [Theory]
    [InlineData(false, 200)]
    [InlineData(true, 80)]
    public void AFoldedModelIsTheFlatModel(bool labelled, int cases)
    {
        var options = new ErrorAnalysisOptions { KeepTags = labelled, DecomposeChannels = labelled };
        int folded = 0;
        Gen.Int.Select(RandomCircuits.WithRepeats).ForAll(
            circuit =>
            {
                DetectorErrorModel dem = ErrorAnalysis.ToDem(circuit, options);
                DetectorErrorModel flat = ErrorAnalysis.ToDem(new Circuit([.. circuit.Flattened()]), options);
                AssertSame(flat, dem, 1e-9);
                AssertSame(flat, DetectorErrorModel.Parse(dem.ToString()), 1e-9);
                folded += dem.ToString().Contains("repeat") ? 1 : 0;
            },
            cases);
        Assert.InRange(folded, cases / 5, cases);
    }

    [Theory]
    [InlineData("MPP X0*X1\nM 0 1\nDETECTOR rec[-1]\nDETECTOR rec[-2]", "error(0.5) D0 D1")]
    [InlineData("X_ERROR(0.1) 0\nMX 1\nM 0 1\nDETECTOR rec[-2]\nDETECTOR rec[-2] rec[-1]", "error(0.1) D0\nerror(0.5) D1")]
    [InlineData("MX 0 0\nDETECTOR rec[-1]\nDETECTOR rec[-2]", "error(0.5) D0 D1")]
    public void GaugeDetectorsGetAFairCoin(string circuit, string expected) =>
        AssertSame(DetectorErrorModel.Parse(expected), ErrorAnalysis.ToDem(Circuit.Parse(circuit), AsStim), 0);

    [Fact]
    public void AnObservableIsNeverAGauge() => Assert.Contains(
        "observable L0 is not deterministic",
        Assert.Throws<InputException>(
            () => ErrorAnalysis.ToDem(Circuit.Parse("MX 0\nOBSERVABLE_INCLUDE(0) rec[-1]"), AsStim)).Message);

    [Fact]
    public void OnlyARandomOutcomeGivesNoModelWithoutAnException()
    {
        Assert.Null(ErrorAnalysis.ToDemIfDeterministic(Circuit.Parse("MX 0\nDETECTOR rec[-1]"), out string? cause));
        Assert.StartsWith("detector D0 is not deterministic", cause);
        Assert.Throws<InputException>(
            () => ErrorAnalysis.ToDemIfDeterministic(Circuit.Parse("DEPOLARIZE1(1) 0"), out _));
    }

    [Fact]
    public void TagsAreKeptOnRequest()
    {
        var circuit = Circuit.Parse(
            "X_ERROR[a](0.5) 0\nM(0.25) 0\nDETECTOR[b] rec[-1]\nOBSERVABLE_INCLUDE[c](0) rec[-1]");
        const string Tagged = "error(0.25) D0 L0\nerror[a](0.5) D0 L0\ndetector[b] D0\nlogical_observable[c] L0\n";
        DetectorErrorModel dem = ErrorAnalysis.ToDem(circuit, AsStim);
        Assert.Equal(Tagged, dem.ToString());
        Assert.Equal(Tagged, dem.WithFaults(dem.Faults).ToString());
        Assert.Equal(Tagged, DetectorErrorModel.Parse(Tagged).ToString());
        Assert.Equal("error(0.5) D0 L0\ndetector D0\n", ErrorAnalysis.ToDem(circuit).ToString());
    }

    [Fact]
    public void ManyRoundsTakeNoMoreText()
    {
        DetectorErrorModel few = ErrorAnalysis.ToDem(RandomCircuits.Repetition(10));
        DetectorErrorModel many = ErrorAnalysis.ToDem(RandomCircuits.Repetition(100_000_000));
        Assert.Equal(few.ToString().Count('\n'), many.ToString().Count('\n'));
        Assert.Equal(200_000_002, many.DetectorCount);
        Assert.Contains("limit of 50000000", Assert.Throws<InputException>(() => many.Faults).Message);
    }

    [Fact]
    public void ALongFlatCircuitHasOneFaultForEachSymptom()
    {
        Circuit circuit = RandomCircuits.Repetition(8000);
        AssertSame(ErrorAnalysis.ToDem(circuit), ErrorAnalysis.ToDem(new Circuit([.. circuit.Flattened()])), 0);
    }

    [Theory]
    [InlineData(
        "RX 3\nREPEAT 5 {\nM 0\nSHIFT_COORDS(0, 1)\nDETECTOR rec[-1]\n}\nM 3\nDETECTOR(2, 0.5) rec[-1]",
        "c:8: detector D5 at (2, 5.5) is not deterministic: it anticommutes with the reset RX 3 on line 1")]
    [InlineData(
        "MPP X0*X1\nM 1\nOBSERVABLE_INCLUDE(4) rec[-1]",
        "c:3: observable L4 is not deterministic: it anticommutes with the measurement MPP X0*X1 on line 1")]
    [InlineData(
        "REPEAT 2 {\nMX 2\nDETECTOR(1) rec[-1]\nSHIFT_COORDS(1)\n}",
        "c:3: detector D0 at (1), detector D1 at (2) are not deterministic: they anticommute with the initial |0> of qubit 2")]
    [InlineData("DEPOLARIZE1(0.8) 0", "c:1: DEPOLARIZE1 beyond full mixing")]
    [InlineData("E(0.1) X0\nTICK\nELSE_CORRELATED_ERROR(0.1) X0", "c:3: for an error model, ELSE_CORRELATED_ERROR must directly follow E")]
    [InlineData("REPEAT 100000000 {\nX_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]\n}", "c:1: this REPEAT does not fold")]
    public void RefusesACircuitWithoutAModel(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => ErrorAnalysis.ToDem(Circuit.Parse(text, "c"))).Message);

    [Fact]
    public void RefusesNestsThatCannotFoldBeforeStarting()
    {
        string nest = string.Concat(Enumerable.Repeat("REPEAT 2 {\n", 30)) + "X_ERROR(0.1) 0\n" + new string('}', 30);
        Assert.Equal(1, Assert.Throws<InputException>(() => ErrorAnalysis.ToDem(Circuit.Parse(nest))).Place?.Line);
    }

    [Fact]
    public void MutatedCircuitsAreAnalysedOrRefused() => Assert.All(
        Mutations.Of(600, RandomCircuits.Repetition(4).ToString(), RandomCircuits.OfEveryGate(1, 30).ToString()),
        text => Assert.True(
            Record.Exception(() => ShotSampler.For(Circuit.Parse(text)).Sample(1, 0, 1, new ShotBatch())) is null or InputException));

    private static DetectorErrorModel FromStim(Circuit circuit, params string[] flags)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("c.stim", circuit.ToString());
        var run = Outside.Run("stim", ["analyze_errors", "--approximate_disjoint_errors", "--in", path, .. flags]);
        Assert.Equal("", run.Error);
        return DetectorErrorModel.Parse(run.Output);
    }

    private static void AssertSame(DetectorErrorModel expected, DetectorErrorModel actual, double relative)
    {
        Models.AssertSame(expected, actual, relative);
        Assert.Equal(expected.FaultCount, actual.FaultCount);
    }
}
