using System.Text.Json;
using System.Xml.Linq;
using FpnCompiler.Experiments;

namespace FpnCompiler.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private static readonly string[] Small = ["--strategy", "direct", "--p", "0.003", "--decoder", "mwpm", "--seed", "5"];

    private readonly ScratchFolder folder = new();

    private string Csv => folder["results.csv"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void JsonHasTheCountsOfTheCsv()
    {
        string[] limits = ["--basis", "z", "--max-shots", "2000", "--csv", Csv];
        string sampled = Fpnc.Run(["simulate", "surface-3", .. Small, .. limits, "--json"]).Output;
        string merged = Fpnc.Run("simulate", "--merge", Csv, "--csv", folder["merged.csv"], "--json").Output;
        TaskResult task = Assert.Single(ResultsFile.Read([Csv]));
        foreach (string json in new[] { sampled, merged })
        {
            JsonElement row = Assert.Single(JsonElement.Parse(json).GetProperty("results").EnumerateArray());
            Assert.Equal(task.Id, row.GetProperty("strongId").GetString());
            Assert.Equal(task.Errors / 2000.0, row.GetProperty("rate").GetDouble());
            Assert.Equal("surface-3", row.GetProperty("metadata").GetProperty("code").GetString());
        }
    }

    [Fact]
    public void ACodeItsFolderAndItsCircuitAreOneTask()
    {
        Assert.Equal(0, Fpnc.Run("compile", "surface-3", "--strategy", "direct", "--p", "0.003", "--out", folder["out"]).ExitCode);
        foreach ((string input, int shots) in new[] { ("surface-3", 1000), (folder["out"], 2000), (folder["out/memory_z.stim"], 3000) })
        {
            Assert.Equal(0, Fpnc.Run(["simulate", input, .. Small, "--basis", "z", "--max-shots", $"{shots}", "--csv", Csv]).ExitCode);
        }

        TaskResult task = Assert.Single(ResultsFile.Read([Csv]));
        Assert.Equal((3000, "surface-3", "z", 0.003), (task.Shots, task.Text("code"), task.Text("basis"), task.Number("p")));
        Assert.Matches($" 3,000 +{task.Errors} ",
            Fpnc.Run(["simulate", "surface-3", .. Small, "--basis", "z", "--max_shots", "3e3", "--threads", "3"]).Output);

        Assert.Equal(0, Fpnc.Run("report", folder["out"], "--csv", Csv).ExitCode);
        Assert.Contains("<td>3,000</td>", File.ReadAllText(folder["out/report.html"]));
        string[] others = ["--p=0.001", "--target=si1000", "--strategy=fast", "--effort=2", "--redundant-checks=drop"];
        foreach (string option in others)
        {
            Assert.Contains("cannot be changed from", Fpnc.Run("simulate", folder["out"], option).Error);
        }

        Assert.Equal(
            0, Fpnc.Run("simulate", folder["out"], "--target", "paper", "--effort", "1", "--max-shots", "1").ExitCode);
        string[][] misnamed =
        [
            ["plot", Csv, "--out", folder["rates.jpg"]], ["report", folder["out"], "--out", folder["page.pdf"]],
            ["simulate", folder["out"], "--csv", folder["rates.xlsx"]],
        ];
        foreach (string[] command in misnamed)
        {
            Assert.Contains("cannot be written as", Fpnc.Run(command).Error);
            Assert.False(File.Exists(command[^1]));
        }

        Assert.StartsWith("<svg", Fpnc.Run("plot", Csv, "--out", "-").Output);
        foreach ((string name, string signature) in new[] { ("rates.png", "PNG"), ("rates.PDF", "PDF") })
        {
            Assert.Equal(0, Fpnc.Run("plot", Csv, "--out", folder[name]).ExitCode);
            Assert.Equal(signature, System.Text.Encoding.ASCII.GetString(File.ReadAllBytes(folder[name]), 1, 3));
        }

        Assert.Contains("</html>", Fpnc.Run("report", folder["out"], "--out", "-").Output);
        Assert.Equal(2, Fpnc.Run("plot", Csv, "--out", Csv).ExitCode);
        Assert.Equal(3000, Assert.Single(ResultsFile.Read([Csv])).Shots);
    }

    [Theory]
    [InlineData("model.dem", "error(0.01) D0 L0\nerror(0.01) D0\nerror(1) D1 L2\nerror(0.3) L1\n", "  L1\n")]
    [InlineData("circuit.txt", "X_ERROR(0.3) 5\nM 5\nOBSERVABLE_INCLUDE(1) rec[-1]\n",
        "  X5 from X_ERROR 5 at tick 0 (line 1): L1\n")]
    public void AModelOrCircuitGivesEachObservablesRateAndAFailuresFaults(string name, string text, string fault)
    {
        (int exitCode, string output, string error) = Fpnc.Run(
            "simulate", folder.Write(name, text), "--max-shots", "20000", "--seed", "1", "--per-observable",
            "--show-failures", "2");
        Assert.True(exitCode == 0, error);
        Assert.Matches(@" L1 +20,000 +(5,[89]|6,[01])\d\d ", output);
        Assert.Equal(2, output.Split('\n').Count(line => line.Contains("L1 predicted wrongly")));
        Assert.Contains(fault, output);
    }

    [Fact]
    public void ABasisInAFilesNameIsNotRelabelled()
    {
        string model = folder.Write("d=3,b=X.dem", "error(0.1) D0 L0");
        Assert.Contains("in x, and z was asked for", Fpnc.Run("simulate", model, "--basis", "z").Error);
        Assert.Equal(0, Fpnc.Run("simulate", model, "--basis", "x", "--max-shots", "1").ExitCode);
    }

    [Fact]
    public void SamplingTheModelThatWasCutDownForChromobiusGetsAWarning()
    {
        string model = folder.Write("memory_z.chromobius.dem", "error(0.1) D0 L0");
        Assert.Contains("use memory_z.dem", Fpnc.Run("simulate", model, "--max-shots", "1").Error);
        Assert.Contains("use memory_z.dem", Fpnc.Run("sample", "--in", model).Error);
    }

    [Fact]
    public void ATargetInASweepFileHasItsWarningPrinted()
    {
        string target = Fpnc.Run("targets", "show", "uniform", "--yaml").Output.Replace("name: uniform", "name: café");
        File.WriteAllText(folder["target.yaml"], target, System.Text.Encoding.Latin1);
        string sweep = folder.Write("sweep.yaml", "target: target.yaml");
        Assert.Contains("target.yaml: the file is not UTF-8", Fpnc.Run("simulate", "--sweep", sweep).Error);
    }

    [FactNeeding("env", "dotnet")]
    public void AModelBeyondTheMemoryIsRefusedBeforeItIsUnrolled()
    {
        string model = folder.Write("long.dem", "repeat 20000000 {\nerror(0.1) D0 L0\nshift_detectors 1\n}");
        (int exitCode, _, string error) = Outside.Run(
            "env", "DOTNET_GCHeapHardLimit=0x40000000", "dotnet", typeof(App).Assembly.Location, "simulate", model);
        Assert.Equal(2, exitCode);
        Assert.Matches("decoding 20,000,000 faults.*limit is 1024 MiB", error);
    }

    [Fact]
    public void ItSaysWhichDecoderAutoTookAndBoundsARateOfZero()
    {
        (int exitCode, string output, string error) = Fpnc.Run(
            "simulate", "--strategy", "direct", "--p", "1e-9", "surface-3", "--max-shots", "1000");
        Assert.Equal(0, exitCode);
        Assert.Contains("auto took ", error);
        Assert.Equal(2, output.Split('\n').Count(line => line.Contains("< 3.0e-3")));
    }

    [Fact]
    public void FlagsOverrideASweepFileAndShardsMerge()
    {
        string sweep = folder.Write("sweep.yaml", "codes: surface-3\nstrategies: direct\nbases: x\np: [0.002, 0.004]\nmaxShots: 5\n");
        foreach (string shard in new[] { "1", "2" })
        {
            Assert.Equal(
                0, Fpnc.Run("simulate", "--sweep", sweep, "--max-shots", "901", "--shard", $"{shard}/2", "--csv", folder[shard]).ExitCode);
        }

        Assert.Equal(0, Fpnc.Run("simulate", "--merge", folder["1"], folder["2"], folder["1"], "--csv", Csv).ExitCode);
        Assert.Equal([901, 901], ResultsFile.Read([Csv], Assert.Fail).Select(task => task.Shots));
        Assert.Equal(0, Fpnc.Run("plot", Csv, "--rate", "per-round", "--out", folder["rates.svg"]).ExitCode);
        Assert.Contains("block error rate per round", XElement.Load(folder["rates.svg"]).Value);
    }

    [Theory]
    [InlineData("", "nothing to simulate")]
    [InlineData("steane --max-shots 0", "--max-shots: '0' is too small")]
    [InlineData("steane --max-seconds NaN", "--max-seconds: 'NaN' is not a number")]
    [InlineData("steane --threads 0", "--threads must be")]
    [InlineData("steane --p 0.7", "p must be")]
    [InlineData("steane --p x", "is not a number")]
    [InlineData("steane --basis x y", "is not one of x, z")]
    [InlineData("steane --decoder pymatching", "is not one of auto")]
    [InlineData("steane --shard 5/4", "no shard 5/4")]
    [InlineData("steane --max-shot 5", "no option '--max-shot'")]
    [InlineData("steane --p 0,5e-3", "decimal comma")]
    [InlineData("steane --postselect flags", "chooses no detectors")]
    [InlineData("--merge a.csv --csv b.csv --max-shots 5", "--merge takes no --max-shots")]
    [InlineData("steane --slurm --csv a.csv --detach --resubmit 3", "does not go with --detach")]
    [InlineData("steane --slurm --csv a.csv --sbatch=--test-only", "--sbatch=--test-only cannot be used")]
    [InlineData("steane --csv -", "not standard output")]
    [InlineData("steane --slurm", "needs --csv")]
    [InlineData("steane --time 5", "needs --slurm")]
    [InlineData("missing.stim", "no such file")]
    public void BadArgumentsAreRefused(string arguments, string message)
    {
        (int exitCode, string output, string error) = Fpnc.Run(["simulate", .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(message, error);
    }

    [Fact]
    public void ProgressRewritesOneLineOnATerminal()
    {
        using var screen = new StringWriter { NewLine = "\n" };
        var line = new ProgressLine(screen, terminalWidth: 13);
        line.Show("a long name: 12 s");
        line.Show("short");
        line.Note("note");
        Assert.Equal("\ra l…me: 12 s\rshort       \r     \rnote\n", screen.ToString());
    }
}
