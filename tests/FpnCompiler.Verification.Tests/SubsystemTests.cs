using System.Text.Json.Nodes;

namespace FpnCompiler.Verification.Tests;

public class SubsystemTests
{
    [Theory]
    [InlineData(3, "")]
    [InlineData(3, "reset: false\n")]
    [InlineData(5, "")]
    public void BaconShorKeepsItsDistanceAtDegreeFour(int d, string more)
    {
        var files = Compiled.Of($"bacon-shor-{d}", Strategy.Fast, Target.Default.Yaml + more);
        VerificationReport report = Verifier.Verify(files);
        report.AssertAllPassed();
        Assert.Equal([$"d = {d}", $"d = {d}"], report.Distances.Select(found => found.Bounds.ToString()));
        Assert.Equal(4, (int)JsonNode.Parse(files["report.json"])!["maxDegree"]!);
    }

    [TheoryNeeding("stim")]
    [InlineData("bacon-shor-3")]
    [InlineData("bacon-shor-5")]
    public void BaconShorHasStimsModel(string code)
    {
        var files = Compiled.Of(code, Strategy.Fast, Target.Default.Yaml);
        using var folder = new ScratchFolder();
        foreach (string stem in new[] { "memory_x", "memory_z" })
        {
            string circuit = folder.Write($"{stem}.stim", files[$"{stem}.stim"]);
            string dem = Outside.Run("stim", "analyze_errors", "--in", circuit, "--approximate_disjoint_errors").Output;
            files = files.SetItem($"{stem}.dem", dem);
        }

        Verifier.Verify(files).AssertAllPassed();
    }

    [Theory]
    [InlineData(null, "2 independent X stabilizers, and 1 are listed")]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8 }, "not a product of the checks")]
    [InlineData(new[] { 0 }, "anticommutes with check")]
    public void StabilizersThatAreNotTheCentreOfTheGaugeGroupFail(int[]? first, string cause)
    {
        var files = Compiled.Of("bacon-shor-3", Strategy.Fast, Target.Default.Yaml).EditJson("network.json", json =>
        {
            JsonArray stabilizers = json["stabilizers"]!.AsArray();
            if (first is null)
            {
                stabilizers.RemoveAt(0);
            }
            else
            {
                stabilizers[0]!["data"] = new JsonArray([.. first.Select(qubit => (JsonNode)qubit)]);
            }
        });
        Assert.Contains(cause, Verifier.Verify(files).Failure("network.json", "code"));
    }
}
