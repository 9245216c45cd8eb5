using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;

namespace FpnCompiler.Cli.Tests;

/// <summary>A folder is all old, all new or refused, wherever its writer stops.</summary>
public sealed class InterruptedCompileTests : IDisposable
{
    private static readonly string[] Readers =
    [
        "verify @left", "verify @left/memory_x.stim", "verify @left/memory_z.dem", "verify @left/memory_z.qasm",
        "simulate @left --max-shots 8", "simulate @left/memory_z.stim --max-shots 8",
        "results @left @measured.01 --basis z", "results @left/memory_z.qasm @measured.01",
        "report @left --out @page.html",
        "dem --in @left/memory_x.stim", "sample --in @left/memory_z.stim",
        "decode --dem @left/memory_z.dem --in @events.01",
    ];

    private readonly ReleasedFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void EveryStateOfAReplacementIsWholeOrRefusedAndTheNextRunMendsIt()
    {
        // The same chip at another p, so that no reader could tell a mixture by its shape.
        Compilation next = Repetition(p: 0.002);
        string folder = files["repetition"];
        File.WriteAllText(files["repetition/notes.txt"], "mine");
        File.WriteAllText(files["repetition/passes.txt"], "of the old compilation");
        files.Output("report @repetition");
        SortedDictionary<string, string> old = ReleasedFiles.Contents(folder);
        List<Dictionary<string, string>> states = [];
        OutputFolder.WriteChecked(next, folder, dumpPasses: false, beforeStep: () => states.Add(AsAKillLeaves(folder)));
        SortedDictionary<string, string> whole = ReleasedFiles.Contents(folder);
        Assert.Equal("mine", whole["notes.txt"]);
        Assert.DoesNotContain(whole.Keys, name => name is "passes.txt" or "report.html" || name.StartsWith('.'));

        Assert.Equal(old, states[0].Where(file => !file.Key.StartsWith('.')).ToDictionary());
        Assert.True(states.Count > whole.Count);
        foreach (Dictionary<string, string> state in states)
        {
            Directory.CreateDirectory(files["left"]);
            foreach ((string name, string text) in state)
            {
                File.WriteAllText(files[$"left/{name}"], text);
            }

            Assert.All(Readers, line => Assert.Equal(state == states[0] ? 0 : 2, files.Run(line).ExitCode));

            // Other programs know no mark, and must not find a mixture either.
            string[] changed =
                [.. state.Keys.Where(name => old.ContainsKey(name) && old[name] != whole.GetValueOrDefault(name))];
            Assert.True(changed.Select(name => state[name] == old[name]).Distinct().Count() <= 1);

            OutputFolder.WriteChecked(next, files["left"], dumpPasses: false);
            Assert.Equal(whole, ReleasedFiles.Contents(files["left"]));
            Directory.Delete(files["left"], recursive: true);
        }
    }

    [Fact]
    public void AnUnfinishedFolderNamesTheCauseAndItsSpecStillCompiles()
    {
        File.Copy(files["steane.yaml"], files["steane/mine.yaml"]);
        File.WriteAllText(
            files[$"steane/{UnfinishedMark.Name}"], UnfinishedMark.Text(["network.json", "memory_z.stim"]));
        File.CreateSymbolicLink(files["link.stim"], files["steane/memory_z.stim"]);
        Assert.Contains("has not finished writing this folder", files.Run("verify @steane").Error);
        Assert.Contains("has not finished writing this folder", files.Run("sample --in @link.stim").Error);
        files.Output("compile @steane/mine.yaml --rounds 1 --out @steane");
        files.Output("sample --in @link.stim");
    }

    [Fact]
    public async Task ASecondWriterWaitsForTheFirst()
    {
        (Compilation first, Compilation second) = (Repetition(p: 0.002), Repetition(p: 0.003));
        second.WriteTo(files["alone"]);
        using var stages = Progress.Listen();
        Task? rival = null;
        int steps = 0;
        OutputFolder.WriteChecked(first, files["both"], dumpPasses: true, beforeStep: () =>
        {
            if (++steps == 5)
            {
                rival = Task.Factory.StartNew(() => second.WriteTo(files["both"]), TaskCreationOptions.LongRunning);
                SpinWait.SpinUntil(() => rival.IsCompleted || stages.ToString().Contains("waiting for another writer"));
            }
        });
        await rival!;
        Assert.Equal(ReleasedFiles.Contents(files["alone"]), ReleasedFiles.Contents(files["both"]));
    }

    [Fact]
    public void AFolderThatIsRewrittenBetweenTwoReadsIsRefused()
    {
        using var guard = new InputGuard();
        InputFile.ReadText(files["steane/memory_z.stim"]);
        File.SetLastWriteTimeUtc(files["steane/memory_z.stim"], DateTime.UnixEpoch);
        Assert.Contains(
            "rewritten", Assert.Throws<InputException>(() => InputFile.ReadText(files["steane/memory_z.dem"])).Message);
    }

    [Fact]
    public void APageOfTheUsersOwnStays()
    {
        File.WriteAllText(files["repetition/report.html"], "<title>mine</title>");
        Repetition(p: 0.002).WriteTo(files["repetition"]);
        Assert.Equal("<title>mine</title>", File.ReadAllText(files["repetition/report.html"]));
    }

    [Fact]
    public void TheLibraryWritesNothingThatFailsTheStructuralCheck()
    {
        Compilation good = Compiler.Compile(CssCode.Load("surface-3"));
        var tooDense =
            new Compilation(good.Options with { Target = Target.Load("paper-degree-3") }, rounds: 2, good.Design);
        Assert.Contains(
            "couplers", Assert.Throws<InvalidOperationException>(() => tooDense.WriteTo(files["none"])).Message);
        Assert.False(Path.Exists(files["none"]));
    }

    // The hidden files are locked while their writer lives, and nobody reads their content.
    private static Dictionary<string, string> AsAKillLeaves(string folder) => new DirectoryInfo(folder).GetFiles()
        .ToDictionary(file => file.Name, file => file.Name.StartsWith('.') ? "" : File.ReadAllText(file.FullName));

    private Compilation Repetition(double p) => Compiler.Compile(
        CssCode.Load("repetition-3"),
        new CompileOptions { Target = Target.Load(files["line.yaml"]), Rounds = 2, P = p });
}
