using System.Text.Json;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments;

namespace FpnCompiler.Cli.Tests;

/// <summary>What users stored with version 0.1.0 opens in every command, with the results that version gave.</summary>
public sealed class ReleasedFilesTests : IDisposable
{
    private readonly ReleasedFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("steane.yaml")]
    [InlineData("steane.txt")]
    [InlineData("steane.mtx")]
    [InlineData("steane.json")]
    public void AnExportedCodeHasTheSameChecks(string name)
    {
        Assert.Equal(File.ReadAllText(files["steane.txt"]), files.Output($"codes export @{name} --format tanner"));
        Assert.Matches(@"n +7\nk +1\n(.*\n)*dX +3 \(exact\).*\ndZ +3 \(exact\)", files.Output($"codes show @{name}"));
    }

    [Theory]
    [InlineData("line.yaml", "6 working qubits, 5 working couplers, degree 2")]
    [InlineData("line.yaml", "one-qubit 1.0e-4, two-qubit 6.0e-3, readout 5.0e-3, T1 200 us, T2 200 us")]
    [InlineData("si1000.yaml", "two-qubit 1p (idle 0.1p), measurement 5p (idle 2.1p), reset 2p (idle 2.1p)")]
    public void ATargetHasTheSameFigures(string name, string figures) =>
        Assert.Contains(figures, files.Output($"targets show @{name}"));

    [Fact]
    public void AnEdgeListImportsAsBefore() => Assert.Equal(
        files.Output("targets show @line.yaml"),
        files.Output("targets import @line.edges --no-reset --name line --out @again.yaml"));

    [Theory]
    [InlineData("steane", "@steane.yaml --rounds 2")]
    [InlineData("repetition", "repetition-3 --target @line.yaml --rounds 2 --p 0.006")]
    public void ASpecOrTargetCompilesToTheSameCircuits(string folder, string arguments)
    {
        files.Output($"compile {arguments} --out @again");
        foreach (string name in (string[])["memory_x.stim", "memory_z.stim", "memory_x.qasm", "memory_z.qasm"])
        {
            // The release gave no positions but a target's own.
            Assert.Equal(
                File.ReadLines(files[$"{folder}/{name}"]),
                File.ReadLines(files[$"again/{name}"])
                    .Where(line => !line.StartsWith("QUBIT_COORDS", StringComparison.Ordinal)));
        }
    }

    [Theory]
    [InlineData("steane", 3, 3)]
    [InlineData("repetition", 1, 3)]
    public void AFolderVerifiesAndHasAReport(string folder, int distanceX, int distanceZ)
    {
        string output = files.Output($"verify @{folder}");
        Assert.Contains($"memory_x.stim: d = {distanceX} (proven)", output);
        Assert.Contains($"memory_z.stim: d = {distanceZ} (proven)", output);
        Assert.Contains($"d = {distanceZ} (proven)", files.Output($"verify @{folder}/memory_z.dem"));
        files.Output($"verify @{folder}/memory_z.qasm");
        files.Output($"report @{folder}");
        Assert.Contains(folder, File.ReadAllText(files[$"{folder}/report.html"]));
    }

    [Fact]
    public void ACircuitHasTheStoredModel()
    {
        DetectorErrorModel stored = DetectorErrorModel.Load(files["steane/memory_z.dem"]);
        files.Output("dem --in @steane/memory_z.stim --out @again.dem");
        Assert.Equal(stored.ToString(), DetectorErrorModel.Load(files["again.dem"]).ToString());
    }

    [Fact]
    public void ASeedGivesTheSameShotsAndPredictions()
    {
        Assert.Equal(
            File.ReadAllText(files["events.01"]),
            files.Output("sample --in @repetition/memory_z.stim --shots 200 --seed 1"));
        Assert.Equal(
            File.ReadAllText(files["predicted.01"]),
            files.Output("decode --dem @repetition/memory_z.dem --in @events.01"));
    }

    [Fact]
    public void MeasuredShotsHaveTheSameErrors()
    {
        JsonElement result = JsonElement.Parse(files.Output("results @repetition @measured.01 --basis z --json"));
        int Count(string name) => result.GetProperty(name).GetInt32();
        Assert.Equal((200, 5, 20), (Count("shots"), Count("errors"), Count("rawErrors")));
    }

    [Theory]
    [InlineData("sweep.csv", "--sweep @sweep.yaml", new long[] { 8, 31, 30, 103 })]
    [InlineData("folder.csv", "@repetition --basis z --seed 5 --csv @folder.csv", new long[] { 23 })]
    public void AResultsFileResumes(string csv, string arguments, long[] errors)
    {
        string stored = File.ReadAllText(files[csv]);
        IReadOnlyList<TaskResult> before = ResultsFile.Read([files[csv]]);
        Assert.Equal(errors, before.Select(task => task.Errors));

        files.Output($"simulate {arguments} --max-shots 1024");
        Assert.Equal(stored, File.ReadAllText(files[csv]));

        files.Output($"simulate {arguments} --max-shots 2048");
        Assert.StartsWith(stored, File.ReadAllText(files[csv]));
        Assert.Equal(
            before.Select(task => (task.Id, 2048L)),
            ResultsFile.Read([files[csv]]).Select(task => (task.Id, task.Shots)));
    }

    [Theory]
    [InlineData("plain", new long[] { 2000 })]
    [InlineData("likely", new long[] { 1024, 2000 })]
    [InlineData("signs", new long[] { 1024, 2000 })]
    public void RowsOfACircuitThatDecodersCouldMisreadAreNotAddedTo(string name, long[] shots)
    {
        string error = files.Run($"simulate @{name}.stim --decoder mwpm --max-shots 2000 --csv @circuits.csv").Error;
        Assert.Equal(shots.Length > 1, error.Contains("are not counted"));
        IEnumerable<TaskResult> tasks = ResultsFile.Read([files["circuits.csv"]]);
        Assert.Equal(shots, tasks.Where(task => task.Text("code") == name).Select(task => task.Shots));
    }

    [Fact]
    public void StoredRatesArePlottedAndReported()
    {
        string svg = files.Output("plot @sweep.csv");
        Assert.Contains(">surface-3, direct<", svg);
        Assert.Contains(">surface-3, paper<", svg);
        files.Output("report @repetition --csv @folder.csv --out @page.html");
        Assert.Contains("2.25e-2", File.ReadAllText(files["page.html"]));
    }
}
