using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Tests;

public class MutationTests
{
    private const string Stim = "memory_z.stim";
    private const string Qasm = "memory_z.qasm";

    [Fact]
    public void EveryDroppedCnotIsCaughtAndNamed()
    {
        var files = Compiled.Steane.Unrolled(Stim);
        var map = DetectorMap.Parse(files["memory_z.detectors.json"]);
        string[] lines = files[Stim].Split('\n');
        Assert.All(files.LinesStarting(Stim, "CX"), line =>
        {
            var circuit = Circuit.Parse(string.Join('\n', lines.Where((_, i) => i != line)));
            CheckResult failure = Verifier.CheckStructure(files["network.json"], circuit, map)
                .Checks.First(c => c.Outcome == CheckOutcome.Failed);
            Assert.Matches($@"step \d+.*{lines[line]} \(check [XZ]\d", failure.Detail);
        });
    }

    [Fact]
    public void ACnotDroppedFromTheProgramAloneIsCaught() =>
        Assert.All(Compiled.Steane.LinesStarting(Qasm, "cx").Where((_, i) => i % 13 == 0), line =>
        {
            VerificationReport report = Verifier.Verify(Compiled.Steane.EditLines(Qasm, lines => lines.RemoveAt(line)));
            CheckResult failure = Assert.Single(report.Checks, check => check.Outcome == CheckOutcome.Failed);
            Assert.Equal(Qasm, failure.File);
            Assert.Matches(@"CX \d+ \d+ \(check [XZ]\d.* of step \d+", failure.Detail);
        });

    [Fact]
    public void ADroppedCnotThatLeavesEveryDetectorDeterministicIsCaught()
    {
        // With Z checks only and every qubit in 0, no detector can be random.
        var files = Compiled.Of("repetition-3", Strategy.Direct).Unrolled(Stim);
        int line = files.LinesStarting(Stim, "CX").ElementAt(5);
        Assert.Matches(@"check Z\d, round \d\) does not measure its operator.*data qubit",
            Verifier.Verify(files.EditLines(Stim, lines => lines.RemoveAt(line))).Failure(Stim, "checks-measured"));
        Assert.Contains("not measured",
            Verifier.Verify(files.EditLines(Qasm, lines => lines.RemoveAll(l => l.StartsWith("cx", StringComparison.Ordinal))))
            .Failure(Qasm, "same-experiment"));
    }

    [Fact]
    public void TwoSwappedCnotsThatBreakCommutationNameBothChecks()
    {
        // The checks XXXX (on qubit 4) and ZZZZ (on 5) meet each data qubit in turn. On an even number, X must come first.
        const string Network = """
            {"dataQubits": [0, 1, 2, 3], "logicals": {"x": [], "z": []}, "phases": [{"layers": []}],
             "couplers": [{"qubits": [4, 0]}, {"qubits": [4, 1]}, {"qubits": [4, 2]}, {"qubits": [4, 3]},
                          {"qubits": [5, 0]}, {"qubits": [5, 1]}, {"qubits": [5, 2]}, {"qubits": [5, 3]}],
             "checks": [{"name": "X0", "basis": "X", "data": [0, 1, 2, 3], "root": 4, "tree": [], "proxies": []},
                        {"name": "Z0", "basis": "Z", "data": [0, 1, 2, 3], "root": 5, "tree": [], "proxies": []}]}
            """;
        Assert.True(Check("4 0; 0 5").Passed);
        Assert.Matches(@"check Z0, round 0\) is random.*reset of qubit 4 \(parity qubit of X0\) in step 0",
            Check("0 5; 4 0").Failure(Stim, "deterministic"));

        static VerificationReport Check(string onFirstQubit)
        {
            string gates = string.Concat($"{onFirstQubit}; 4 1; 1 5; 4 2; 2 5; 4 3; 3 5".Split("; ").Select(pair => $"CX {pair}\nTICK\n"));
            var circuit = Circuit.Parse($"RX 4\nR 0 1 2 3 5\nTICK\n{gates}MX 4\nM 5\nDETECTOR(0, 0, 0, 3) rec[-1]\n"
                + "M 0 1 2 3\nDETECTOR(0, 0, 1, 3) rec[-1] rec[-2] rec[-3] rec[-4] rec[-5]");
            return Verifier.CheckStructure(Network, circuit, DetectorMap.Of(circuit, "Z", 1, [new BitRegister("c", 6)]));
        }
    }

    [Fact]
    public void AScheduleThatWalksEachPlaquetteInALoopNamesBothChecks()
    {
        var files = Compiled.Of("surface-3", Strategy.Direct).Unrolled(Stim);
        int[] cnots = [.. files.LinesStarting(Stim, "CX")];
        List<string> lines = [.. files[Stim].Split('\n')];

        // The standard order is a zigzag, so exchanging its last two layers makes it a loop.
        int[][] layers = [.. cnots.GroupBy(line => lines.Take(line).Count(l => l == "TICK")).Select(layer => layer.ToArray())];
        VerificationReport report = Verifier.Verify(files.EditLines(Stim, edited =>
        {
            foreach ((int a, int b) in layers.Chunk(4).SelectMany(round => round[2].Zip(round[3])))
            {
                (edited[a], edited[b]) = (edited[b], edited[a]);
            }
        }));
        Assert.Matches(@"check X\d.*parity qubit of Z\d|check Z\d.*parity qubit of X\d", report.Failure(Stim, "deterministic"));
    }

    [Theory]
    [InlineData(Stim, "CX 0 1")]
    [InlineData(Qasm, "cx q[0], q[1];")]
    public void AGateOffTheCouplingMapIsCaught(string file, string gate) => Assert.Matches(
        @"^CX 0 1 .*in step \d+ \(line 13\) is not on a coupler",
        Verifier.Verify(Compiled.Steane.EditLines(file, lines => lines.Insert(12, gate))).Failure(file, "couplers"));

    [Fact]
    public void DegreeDirectionAndStepsAreChecked()
    {
        Assert.Contains("and the limit is 2", EditJson("network.json", json => json["degreeLimit"] = 2).Failure("network.json", "degree"));
        Assert.Contains("against its coupler's direction", EditJson("network.json", json => json["directed"] = true).Failure(Qasm, "couplers"));
        Assert.Contains("used by both Z 0 and R 0 in step 0",
            Verifier.Verify(Compiled.Steane.EditLines(Stim, lines => lines.Insert(0, "Z 0"))).Failure(Stim, "steps"));
    }

    [Fact]
    public void AWrongDetectorIsCaught()
    {
        const string Map = "memory_z.detectors.json";
        VerificationReport report = EditJson(Map, json => json["detectors"]![0]!["bits"] = new JsonArray(0));
        Assert.Contains("D0 (the flag on", report.Failure(Map, "same-detectors"));
        Assert.Contains("is random", report.Failure(Qasm, "deterministic"));
        Assert.Contains("is 0 without noise", EditJson(Map, json => json["observables"]![0]!["reference"] = 1).Failure(Map, "same-detectors"));

        // A check's detector that looks only at a flag is deterministic, and measures nothing.
        report = Verifier.Verify(Compiled.Steane.Edit(Stim,
            text => new Regex(@"(DETECTOR\(1, 0, 0, [345]\)).*").Replace(text, "$1 rec[-1]", 1)));
        Assert.Matches(@"check Z1, round \d\) does not measure", report.Failure(Stim, "checks-measured"));
    }

    [Fact]
    public void AWrongModelLogicalOrReportIsCaught()
    {
        const string Dem = "memory_z.dem";
        Assert.Contains("has probability 0,", Verifier.Verify(Compiled.Steane.EditLines(Dem,
            lines => lines.RemoveAt(Compiled.Steane.LinesStarting(Dem, "error").First()))).Failure(Dem, "same-model"));
        Assert.Contains("the circuit gives",
            Verifier.Verify(Compiled.Steane.Edit(Stim, text => text.Replace("DEPOLARIZE2(0.001)", "DEPOLARIZE2(0.002)")))
            .Failure(Dem, "same-model"));
        VerificationReport report = EditJson("network.json", json => json["logicals"]!["z"]![0] = new JsonArray(0));
        Assert.Matches("logical [XZ]0 .*anticommute", report.Failure("network.json", "code"));
        Assert.Contains("observable L0", report.Failure(Stim, "checks-measured"));
        Assert.Contains("at least 4, and d = 3",
            EditJson("report.json", json => json["circuitDistance"]!["memoryZ"]!["lower"] = 4).Failure("report.json", "report"));
    }

    [Fact]
    public void RemovingTheFlagsDetectorsLowersTheDistance()
    {
        var circuit = Circuit.Parse(Regex.Replace(Compiled.Steane[Stim], @"DETECTOR\(\d+, \d+, \d+, -1.*", ""));
        Assert.Equal("d = 2", Verifier.Distance(circuit, ErrorAnalysis.ToDem(circuit)).Bounds.ToString());
    }

    [Fact]
    public void DamagedFilesAreJudgedOrRefused() => Gen.Int.ForAll(seed =>
    {
        var random = new Random(seed);
        var files = Compiled.Of("steane", Strategy.Paper, rounds: 2);
        string name = random.GetItems(["network.json", "network.json", "report.json", "memory_z.detectors.json", Stim, Qasm], 1)[0];
        Match word = random.GetItems(Regex.Matches(files[name], @"-?\w+|\[[\d, ]*\]").ToArray(), 1)[0];
        string other = random.GetItems(["0", "1", "2", "14", "40", "-1", "99999", "2147483647", "null", "[]", "", "X", "M", "CZ"], 1)[0];
        Exception? error = Record.Exception(
            () => Verifier.Verify(files.SetItem(name, files[name].Remove(word.Index, word.Length).Insert(word.Index, other))));
        Assert.True(error is null or InputException, $"{name} at {word.Index}, {word} to {other}: {error}");
    }, cases: 50);

    private static VerificationReport EditJson(string name, Action<JsonNode> edit) =>
        Verifier.Verify(Compiled.Steane.EditJson(name, edit));
}
