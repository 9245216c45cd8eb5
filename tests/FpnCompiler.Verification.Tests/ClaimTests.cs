using System.Text.Json.Nodes;
using FpnCompiler.Analysis;
using FpnCompiler.Decoding;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Tests;

/// <summary>The verifier claims only what it checked.</summary>
public class ClaimTests
{
    private const string Report = "report.json";
    private const string Chain = "error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1\n";

    private static ImmutableDictionary<string, string> Noiseless =>
        Compiled.Of("steane", Strategy.Paper, rounds: 2, p: 0);

    [Fact]
    public void AProgramGetsItsOwnDistanceWhenTheNoiseLeavesOutItsHookErrors()
    {
        VerificationReport report = Verifier.Verify(Compiled.Of("color-3", Strategy.Direct, rounds: 2, target: """
            formatVersion: 1
            name: perfect-gates
            maxDegree: 4
            gates: {oneQubit: h, twoQubit: cx}
            durationsNs: {oneQubit: 20, twoQubit: 50, measure: 500, reset: 100}
            noise: {oneQubit: 0, twoQubit: 0, measure: 2, reset: 0}
            """));
        report.AssertAllPassed();
        Assert.Equal(
            ["memory_x.stim d = 3", "memory_x.qasm d = 2", "memory_z.stim d = 3", "memory_z.qasm d = 2"],
            report.Distances.Select(distance => $"{distance.File} {distance.Bounds}"));
        Assert.Equal(2, (int)JsonNode.Parse(report.ToJson())!["distance"]!["upper"]!);
    }

    [Theory]
    [InlineData("""{"lower": null, "upper": null}""", CheckOutcome.Failed, "no finite distance")]
    [InlineData("""{"lower": 9, "upper": 9}""", CheckOutcome.Failed, "at least 9")]
    [InlineData("""{"lower": 1, "upper": 2}""", CheckOutcome.Failed, "at most 2")]
    [InlineData("""{"lower": 2, "upper": 4, "witness": []}""", CheckOutcome.Failed, "a witness of 0 faults")]
    [InlineData("""{"lower": 4, "upper": 4, "rounds": 1}""", CheckOutcome.Skipped, "over 1 of its rounds")]
    [InlineData("null", CheckOutcome.Skipped, "none for memory_z.stim")]
    [InlineData("""{"lower": 2, "upper": 4}""", CheckOutcome.Passed, "hold")]
    public void AReportPassesOnlyIfItsBoundsAreFoundAgain(string bounds, CheckOutcome outcome, string detail) =>
        AssertReport(Verifier.Verify(WithBounds(Compiled.Steane, bounds)), outcome, detail);

    [Theory]
    [InlineData("n")]
    [InlineData("k")]
    [InlineData("qubits")]
    [InlineData("couplers")]
    [InlineData("maxDegree")]
    [InlineData("phases")]
    [InlineData("cnotLayers")]
    [InlineData("rounds")]
    public void AWrongCountInAReportFails(string key) => AssertReport(
        Verifier.Verify(Compiled.Steane.EditJson(Report, json => json[key] = (int)json[key]! + 1)),
        CheckOutcome.Failed,
        $"it gives {key} as");

    [Fact]
    public void ASearchTooShortToConfirmAReportSkipsIt() => AssertReport(
        Verifier.Verify(Compiled.Steane, new VerifyOptions { Distance = new DistanceOptions { Work = 1 } }),
        CheckOutcome.Skipped,
        "this search reached only");

    [Fact]
    public void ACircuitWithoutNoiseConfirmsNoDistance()
    {
        VerificationReport report = Verifier.Verify(WithBounds(Noiseless, """{"lower": 9, "upper": 9}"""));
        AssertReport(report, CheckOutcome.Skipped, "memory_z.stim was not searched");
        Assert.Contains("skipped memory_z.stim: it has no noise", report.ToString());
        Assert.Equal(["memory_x.qasm", "memory_z.qasm"], report.Distances.Select(distance => distance.File));
    }

    [Theory]
    [InlineData("never.dem", "error(0) D0 L0")]
    [InlineData("random.stim", "H 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]")]
    [InlineData("lone.qasm", "qubit q; h q;")]
    public void ASearchAndADecoderThatCannotRunAreSaidToBeSkipped(string name, string text)
    {
        using var folder = new ScratchFolder();
        VerificationReport report = Verifier.Verify(folder.Write(name, text), new VerifyOptions { Decoder = "mwpm" });
        Assert.Empty(report.Distances);
        CheckResult skipped = Assert.Single(report.Checks, check => check.Name == "distance");
        Assert.Equal(CheckOutcome.Skipped, skipped.Outcome);
        Assert.EndsWith("no decoder was tried", skipped.Detail);
    }

    [Fact]
    public void TheWordsOfAnErrorDoNotTurnItIntoAFinding()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("a.stim", "MPP[not deterministic] X0*Z0\nOBSERVABLE_INCLUDE(0) rec[-1]");
        Assert.Throws<InputException>(() => Verifier.Verify(path));
    }

    [Theory]
    [InlineData("model.stim")]
    [InlineData("model.txt")]
    public void AFileIsReadAsWhatItHolds(string name)
    {
        using var folder = new ScratchFolder();
        Assert.Equal("d = 3", Verifier.Verify(folder.Write(name, Chain)).Distances.Single().Bounds.ToString());
        string code = folder.Write("code.yaml", "family: surface\ndistance: 3");
        Assert.Contains("this is a code", Assert.Throws<InputException>(() => Verifier.Verify(code)).Message);
    }

    [Fact]
    public void AFolderThatCannotFitInMemoryIsRefusedBeforeItsLargeFilesAreRead()
    {
        var small = Compiled.Steane.RemoveRange(["memory_x.detectors.json", "memory_x.qasm"]);
        var run = new VerificationRun(FileSet.InMemory(small) with { Length = _ => 1L << 50 }, new VerifyOptions());
        Assert.Contains("MiB of memory", Assert.Throws<InputException>(run.OfFolder).Message);
    }

    [Fact]
    public void ADecoderOfOnesOwnIsTried()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("chain.dem", Chain);
        var options = new VerifyOptions { CreateDecoder = _ => new NeverFlips() };
        DecoderReport report = Verifier.Verify(path, options).Distances.Single().Decoder!;
        Assert.Equal(("never", new WeightTrial(1, 3, true, 1)), (report.Name, report.Trials.Single()));
        Assert.Equal(0, report.LightestFailure.Single().Index);
        Assert.Throws<ArgumentException>(() => Verifier.Verify(path, options with { Decoder = "mwpm" }));
    }

    [Fact]
    public void WorkIsShownToAListener()
    {
        using var folder = new ScratchFolder();
        using var listener = Progress.Listen();
        string shown = "";
        var decoder = new NeverFlips(() => shown = listener.ToString());
        Verifier.Verify(folder.Write("chain.dem", Chain), new VerifyOptions { CreateDecoder = _ => decoder });
        Assert.Equal(("trying never on chain.dem: weight 1", ""), (shown, listener.ToString()));
    }

    private static ImmutableDictionary<string, string> WithBounds(
        ImmutableDictionary<string, string> files, string bounds) =>
        files.Edit(Report, text =>
        {
            JsonNode json = JsonNode.Parse(text)!;
            json["circuitDistance"]!["memoryZ"] = JsonNode.Parse(bounds);
            return json.ToJsonString();
        });

    private static void AssertReport(VerificationReport report, CheckOutcome outcome, string detail)
    {
        CheckResult check = Assert.Single(report.Checks, check => check.File == Report);
        Assert.Equal(outcome, check.Outcome);
        Assert.Contains(detail, check.Detail);
    }

    private sealed class NeverFlips(Action? onShot = null) : IDecoder
    {
        public string Name => "never";

        public IDecoder Fork() => this;

        public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
        {
            onShot?.Invoke();
            observables.Clear();
            return true;
        }
    }
}
