using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Tests.Pictures;

public sealed class DrawingTests : IDisposable
{
    // Its gates have TICKs within them, and its parts differ in length and error.
    private const string Device = """
        gates: {oneQubit: sx, twoQubit: ecr}
        durationsNs: {oneQubit: 30, twoQubit: 100, measure: 700, reset: 200}
        decoupling: true
        noise: calibrated
        chip:
          lattice: {shape: square, rows: 3, columns: 3}
          defaults: {gateError: 0.0001, couplerError: 0.001, readoutError: 0.005, t1Us: 200}
          couplers: [{qubits: [0, 1], error: 0.03}]
          deadQubits: [8]
          deadCouplers: [[3, 4]]
        """;

    private static readonly Compilation OnDevice =
        Compiler.Compile(CssCode.Load("repetition-3"), new CompileOptions { Target = Target.Parse(Device) });

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("steane", Strategy.Paper, "paper-degree-3", null)]
    [InlineData("surface-3", Strategy.Paper, "paper", null)]
    [InlineData("surface-3", Strategy.MidCycle, "paper", null)]
    [InlineData("surface-3", Strategy.Fast, "paper", "X0")]
    public void TheLegendCountsWhatTheReportDoes(string code, Strategy strategy, string target, string? measure)
    {
        var options = new CompileOptions { Strategy = strategy, Target = Target.Load(target), Measure = measure is null ? [] : [measure] };
        Compilation compiled = Compiler.Compile(CssCode.Load(code), options);
        compiled.WriteTo(folder.Root);
        string[] texts = Texts(View.Chip);
        int Count(string role) => texts.Select(text => Regex.Match(text, $@"{role} \((\d+)\)$"))
            .Where(match => match.Success).Sum(match => (int)Wording.ParseNumber(match.Groups[1].Value)!);
        CompileReport report = compiled.Report;
        Assert.Equal(
            (report.DataQubits, report.ParityQubits, report.FlagQubits, report.ProxyQubits),
            (Count("data"), Count("parity"), Count("flag"), Count("proxy")));
        Assert.Contains(Texts(View.Round), text =>
            text.EndsWith(measure is null ? "memory round" : "X0 is measured", StringComparison.Ordinal));
        Assert.Equal(3, Texts(View.Witness).Count(text => Regex.IsMatch(text, @"^round \d+, \d+ ns$")));
    }

    [Fact]
    public void ASurfaceCodesRoundHasItsKnownSteps()
    {
        Compiler.Compile(CssCode.Load("surface-3")).WriteTo(folder.Root);
        Assert.Equal(
            [
                "reset 8 0–30 ns", "H 4 30–60 ns", "CX 6 60–100 ns", "CX 6 100–140 ns", "CX 6 140–180 ns", "CX 6 180–220 ns",
                "H 4 220–250 ns", "measure 8 250–1050 ns",
            ],
            DrawnRound.Of(new CompiledFolder(folder.Root), "memory_x").Single()
                .Steps.Select(step => $"{step.Name} {step.Count} {step.Span}"));
        Assert.Contains("X parity (4)", Texts(View.Chip));
    }

    [Fact]
    public void ADeviceIsShownWholeWithItsDeadPartsAndItsTimes()
    {
        OnDevice.WriteTo(folder.Root);
        Assert.Subset(
            Texts(View.Chip).ToHashSet(),
            new HashSet<string> { $"unused ({8 - OnDevice.Report.Qubits})", "dead qubit (1)", "dead coupler (3)", "coupler: two-qubit error (%)" });

        DrawnRound round = DrawnRound.Of(new CompiledFolder(folder.Root), "memory_z").Single();
        Assert.Equal(OnDevice.Report.RoundNs, round.Ns);
        double[] Lengths(StepPurpose purpose) =>
            [.. round.Steps.Where(step => step.Purpose == purpose).Select(step => step.Ns!.Value).Distinct()];
        Assert.Equal([[100], [700]], [Lengths(StepPurpose.TwoQubit), Lengths(StepPurpose.Measure)]);

        Assert.Contains("ECR, from the dot", Texts(View.Round));

        string page = ReportPage.Render(folder.Root);
        Assert.Contains("noise as calibrated", page);
        Assert.DoesNotContain("p = 0.001", page);
    }

    [Fact]
    public void AFaultStrikesAtTheEndOfAStepThatHasItsGate()
    {
        OnDevice.WriteTo(folder.Root);
        var compiled = new CompiledFolder(folder.Root);
        foreach (DrawnFault fault in DrawnWitness.Of(compiled, "memory_z")!.Faults)
        {
            // Times exist for one round at a time, so the fault's own is measured from the program.
            var round = OnDevice.Experiment(Basis.Z).Program.Unrolled.ElementAt(fault.Round);
            int steps = Enumerable.Range(1, round.Steps.Length)
                .First(
                    count => Math.Abs((round.Steps.Take(count).Sum(step => step.Ns) / round.Ns) - fault.Share) < 1e-6);
            Assert.True(fault.What.EndsWith("idle", StringComparison.Ordinal) || fault.Qubits.All(round.Steps[steps - 1].Qubits.Contains), fault.What);
        }
    }

    [Fact]
    public void NamesStayTextAndWithinTheDrawing()
    {
        OnDevice.WriteTo(folder.Root);
        JsonNode report = JsonNode.Parse(File.ReadAllText(folder["report.json"]))!;
        report["code"] = $"<b>&\u0001{new string('W', 90)}";
        folder.Write("report.json", report.ToJsonString());
        string[] texts = Texts(View.Witness);
        Assert.StartsWith("<b>&", texts[0]);
        Assert.All(texts, text => Assert.InRange(text.Count('W'), 0, 40));
    }

    [Theory]
    [InlineData("network.device.json", View.Chip)]
    [InlineData("network.json", View.Tiling)]
    [InlineData("report.json", View.Round)]
    [InlineData("report.json", View.Witness)]
    [InlineData("memory_z.stim", View.Round)]
    internal void MutatedFilesAreDrawnOrRefused(string name, View view)
    {
        OnDevice.WriteTo(folder.Root);
        Toys.Fuzz(40, File.ReadAllText(folder[name]), text =>
        {
            folder.Write(name, text);
            Assert.DoesNotMatch("NaN|Infinity", Drawings.Render(folder.Root, view));
        });
    }

    [Fact]
    public void AViewThatTheFolderLacksIsRefused()
    {
        OnDevice.WriteTo(folder.Root);
        string Refusal(View view, string? experiment) =>
            Assert.Throws<InputException>(() => Drawings.Render(folder.Root, view, experiment)).Cause;
        Assert.Contains("not the polygons of a regular hyperbolic tiling", Refusal(View.Tiling, null));
        Assert.Equal("the folder has no measure_x; it has memory_x, memory_z", Refusal(View.Round, "measure_x"));
    }

    private string[] Texts(View view) =>
    [
        .. XDocument.Parse(Drawings.Render(folder.Root, view)).Descendants()
            .Where(element => element.Name.LocalName == "text").Select(element => element.Value),
    ];
}
