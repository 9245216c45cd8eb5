using System.Text.Json.Nodes;
using CsCheck;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Tests;

public class FlowTests
{
    private const string Flows = "memory_z.flows.json";
    private const string Stim = "memory_z.stim";

    private static ImmutableDictionary<string, string> WithoutReset =>
        Compiled.Of("steane", Strategy.Paper, Target.Default.Yaml + "reset: false\n", rounds: 5);

    [Fact]
    public void AWrongMeasurementNamesTheDetector() => Assert.Matches(
        @"no chain of flows gives the measurements of detector D\d+ \(check Z0, round 3\)",
        Verify(Flows, json => Closing(json, "Z0").Last()["measurements"]!.AsArray().RemoveAt(0)).Failure(Flows, "flows"));

    [Fact]
    public void AWrongOperatorNamesTheMomentAndTheQubit() => Assert.Matches(
        @"check Z0, round 0\) does not follow its flows: before round 0, at step \d+, it takes in data qubit",
        Verify(Flows, json => json["operators"]![0]!["qubits"]!.AsArray().RemoveAt(0)).Failure(Flows, "flows"));

    [Fact]
    public void AMissingFlowIsNamed() => Assert.Matches(
        @"a flow is missing: the flow Z0 → 1 at line \d+ rests on Z0, which no flow of the segment 'prepare'",
        Verify(Flows, json => json["flows"]!.AsArray().RemoveAt(0)).Failure(Flows, "flows"));

    [Fact]
    public void AnyOneChangeToTheFlowsFails() => Gen.Select(Gen.Bool, Gen.Int[0, 5], Gen.Int).ForAll(drawn =>
    {
        var files = drawn.Item1 ? Compiled.Steane : WithoutReset;
        var random = new Random(drawn.Item3);
        JsonNode json = JsonNode.Parse(files[Flows])!;
        (JsonArray flows, JsonArray operators) = (json["flows"]!.AsArray(), json["operators"]!.AsArray());
        JsonNode flow = flows[random.Next(flows.Count)]!;
        int measurements = (int)json["segments"]![(int)flow["segment"]!]!["measurements"]!;
        switch (drawn.Item2)
        {
            case 0:
                flows.Remove(flow);
                break;
            case 1:
                flows.Add(flow.DeepClone());
                break;
            case 2 when measurements > 0:
                Toggle(flow["measurements"]!.AsArray(), random.Next(measurements));
                break;
            case 3:
                Toggle(flow["inputs"]!.AsArray(), random.Next(operators.Count));
                break;
            case 4:
                JsonNode check = operators[random.Next(3)]!;
                check["basis"] = (string)check["basis"]! == "X" ? "Z" : "X";
                break;
            default:
                Toggle(operators[random.Next(operators.Count)]!["qubits"]!.AsArray(), random.Next(15));
                break;
        }

        var map = DetectorMap.Parse(files["memory_z.detectors.json"]);
        Verifier.CheckStructure(files["network.json"], Circuit.Parse(files[Stim]), map, json.ToJsonString()).Failure(Flows, "flows");
    }, cases: 150);

    [Fact]
    public void ACircuitThatProtectsAnotherCodeFailsThoughItsFlowsHold()
    {
        // With two data qubits exchanged, the network is a valid code on the same chip, and not the one that the circuit keeps.
        VerificationReport report = Verify("network.json", json => json["dataQubits"] = new JsonArray(1, 0, 2, 3, 4, 5, 6));
        Assert.Contains("does not measure its operator", report.Failure(Stim, "checks-measured"));
        Assert.All(report.Checks.Where(check => check.Name is "flows" or "code"), check => Assert.Equal(CheckOutcome.Passed, check.Outcome));
    }

    [Fact]
    public void ACheckLeftOutOfBothTheCircuitAndItsFlowsFails()
    {
        var files = Compiled.Of("repetition-3", Strategy.Direct, rounds: 1)
            .EditLines(Stim, lines => lines.RemoveAll(line => line.StartsWith("DETECTOR(0, 0, 1,", StringComparison.Ordinal)))
            .EditJson(Flows, json =>
            {
                JsonArray flows = json["flows"]!.AsArray();
                flows.Remove(Closing(json, "Z0").Last());
                flows.Remove(flows.Last(flow => (int?)flow!["output"] == 0));
            });
        VerificationReport report = Verifier.Verify(files);
        Assert.Equal(CheckOutcome.Passed, report.Checks.Single(check => check.File == Flows).Outcome);
        Assert.Contains("check Z0 has no detector in round 1", report.Failure(Stim, "checks-measured"));
    }

    [Fact]
    public void AFolderWithoutFlowsIsCheckedAgainstTheCodeAlone()
    {
        VerificationReport report = Verifier.Verify(WithoutReset.Remove(Flows));
        Assert.Equal((Flows, CheckOutcome.Skipped), report.Checks.Where(c => c.Outcome != CheckOutcome.Passed).Select(c => (c.File, c.Outcome)).Single());
    }

    private static IEnumerable<JsonNode> Closing(JsonNode json, string name) => json["flows"]!.AsArray().OfType<JsonNode>()
        .Where(flow => flow["inputs"]!.AsArray().Any(input => (string)json["operators"]![(int)input!]!["name"]! == name));

    private static void Toggle(JsonArray list, int value)
    {
        if (!list.Remove(list.FirstOrDefault(item => (int)item! == value)))
        {
            list.Add(value);
        }
    }

    private static VerificationReport Verify(string name, Action<JsonNode> edit) =>
        Verifier.Verify(Compiled.Steane.EditJson(name, edit));
}
