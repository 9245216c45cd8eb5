using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Tests.Pictures;

public sealed class ReportPageTests : IDisposable
{
    private static readonly Compilation Steane = Compiler.Compile(CssCode.Load("steane"), new CompileOptions { Strategy = Strategy.Paper });

    private readonly ScratchFolder folder = new();

    public ReportPageTests() => Steane.WriteTo(folder.Root);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThePageHasTheFiguresWitnessAndRatesAndLinksToNothing()
    {
        Edit("report.json", report => report["circuitDistance"]!["memoryZ"] = JsonNode.Parse(
            """{"lower":2,"upper":3,"witness":["step 4: X3 on CX 3 7"]}"""));
        var options = new SimulationOptions { Limits = new Limits { MaxShots = 1234 }, Csv = folder["results.csv"], Threads = 1 };
        Simulation.Run([OfFolder("steane"), Toys.Majority(0.1, "another")], options);
        folder.Write("notes.csv", "not,results\n");
        List<string> warnings = [];
        string page = ReportPage.Render(folder.Root, [options.Csv], warnings.Add);
        Assert.All(
            ["<h1>steane</h1>", $"<dd>{Steane.Report.Qubits}<", "2 ≤ d ≤ 3", ">X3 on CX 3 7</text>", "<td>1,234</td>", "data:image/svg+xml"],
            part => Assert.Contains(part, page));
        Assert.DoesNotContain("<td>another</td>", page);
        Assert.DoesNotMatch("""(src|href)="(?!data:)|url\(|@import""", page);
        Assert.Equal(2, warnings.Count);
    }

    [Fact]
    public void NamesStayText()
    {
        string page = HostilePage();
        Assert.Equal((2, 2), (Regex.Count(page, "<script"), Regex.Count(page, "</script")));
        Assert.Contains($"<h1>{WebUtility.HtmlEncode(Toys.Hostile)}</h1>", page);
    }

    [Fact]
    public void KeysThatThePageDoesNotKnowChangeNothing()
    {
        string before = ReportPage.Render(folder.Root);
        Edit("network.json", network => network["addedLater"] = JsonNode.Parse("""{"segments":[{"flows":[]}]}"""));
        Assert.Equal(before, ReportPage.Render(folder.Root));
    }

    [Fact]
    public void ASubsystemCodesPageHasItsGaugeChecksAndRates()
    {
        Compiler.Compile(CssCode.Load("bacon-shor-3"), new CompileOptions()).WriteTo(folder.Root);
        var options = new SimulationOptions { Limits = new Limits { MaxShots = 77 }, Csv = folder["r.csv"], Threads = 1 };
        Simulation.Run(new Sweep { Inputs = [folder.Root] }.Experiments(), options);
        string page = ReportPage.Render(folder.Root, warn: Assert.Fail);
        Assert.Contains("n = 9, k = 1", page);
        Assert.Equal((12, 2), (Regex.Count(page, "\"contacts\":"), Regex.Count(page, "<td>77</td>")));
    }

    [Fact]
    public void AFusedRoundsPageHasItsHadamardsAndOutcomes()
    {
        Edit("network.json", network =>
        {
            network["formatVersion"] = 2;
            network["hadamards"] = JsonNode.Parse("[[], [8]]");
            network["fusedChecks"] = JsonNode.Parse("""[{"turn": 0, "outcomes": [7, 9]}]""");
        });
        Assert.Contains("""{"hadamards":[[],[8]],"outcomes":[[7,9]]}""", ReportPage.Render(folder.Root));
    }

    [Fact]
    public void ACouplerToNoQubitIsRefused()
    {
        Edit("network.json", network => network["couplers"]![0]!["qubits"]![0] = 999);
        Assert.Equal("there is no such qubit", Assert.Throws<InputException>(() => ReportPage.Render(folder.Root)).Cause);
    }

    [Theory]
    [InlineData("report.json")]
    [InlineData("network.json")]
    public void MutatedFilesAreDrawnOrRefused(string name) => Toys.Fuzz(
        100,
        File.ReadAllText(folder[name]),
        text =>
        {
            folder.Write(name, text);
            Assert.EndsWith("</html>\n", ReportPage.Render(folder.Root));
        });

    private static Experiment OfFolder(string name) =>
        new(() => Steane.Memory(Basis.Z)) { Metadata = new() { ["code"] = name, ["p"] = 0.001 } };

    private string HostilePage()
    {
        Edit("report.json", report => (report["code"], report["target"]) = (Toys.Hostile, Toys.Hostile));
        Edit("network.json", network => network["checks"]![0]!["name"] = Toys.Hostile);
        Simulation.Run(
            [OfFolder(Toys.Hostile)],
            new SimulationOptions { Limits = new Limits { MaxShots = 9 }, Csv = folder["a.csv"] });
        return ReportPage.Render(folder.Root);
    }

    private void Edit(string name, Action<JsonNode> change)
    {
        JsonNode json = JsonNode.Parse(File.ReadAllText(folder[name]))!;
        change(json);
        folder.Write(name, json.ToJsonString());
    }
}
