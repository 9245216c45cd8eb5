using System.CommandLine;

namespace FpnCompiler.Cli.Tests;

/// <summary>No command writes over a file that it reads.</summary>
public sealed class OverwriteTests
{
    // Each ends with an output option, and comes with an input that is then given as its value.
    private static readonly (string Line, string Input)[] Cases =
    [
        ("codes export @steane.yaml --out", "steane.yaml"),
        ("codes export @steane.mtx --out @x.mtx --out-hz", "steane.mtx"),
        ("targets import @line.edges --out", "line.edges"),
        ("dem --in @repetition/memory_z.stim --out", "repetition/memory_z.stim"),
        ("noise --in @repetition/memory_z.stim --target paper --out", "repetition/memory_z.stim"),
        ("sample --in @repetition/memory_z.stim --out", "repetition/memory_z.stim"),
        ("sample --in @repetition/memory_z.dem --out @e.01 --obs-out", "repetition/memory_z.dem"),
        ("decode --dem @repetition/memory_z.dem --in @events.01 --out", "events.01"),
        ("decode --dem @repetition/memory_z.dem --in @events.01 --out", "repetition/memory_z.dem"),
        ("decode --dem @repetition/memory_z.dem --in @events.01 --obs-in @predicted.01 --out", "predicted.01"),
        ("decode --dem @repetition/memory_z.dem --in @events.01 --out @e.01 --confidence-out", "events.01"),
        ("simulate @repetition/memory_z.stim --max-shots 10 --csv", "repetition/memory_z.stim"),
        ("simulate --sweep @sweep.yaml --csv", "sweep.yaml"),
        ("estimate @repetition/memory_z.stim --max-seconds 1 --csv", "repetition/memory_z.stim"),
        ("results @repetition @measured.01 --basis z --learn --dem-out", "repetition/memory_z.dem"),
        ("plot @sweep.csv --out", "sweep.csv"),
        ("report @repetition --csv @folder.csv --out", "folder.csv"),
        ("draw @repetition --out", "repetition/network.json"),
        ("report @repetition --out", "repetition/network.json"),
        ("compile @steane.yaml --out", "steane.yaml"),
    ];

    public static TheoryData<int> CaseNumbers => [.. Enumerable.Range(0, Cases.Length)];

    [Theory]
    [MemberData(nameof(CaseNumbers))]
    public void AnInputIsRefusedAsOutputUnderEverySpelling(int number)
    {
        (string line, string input) = Cases[number];
        using var files = new ReleasedFiles();
        using var links = new ScratchFolder();
        SortedDictionary<string, string> before = ReleasedFiles.Contents(files[""]);
        string link = links[Path.GetFileName(input)];
        File.CreateSymbolicLink(link, Path.GetRelativePath(links.Root, files[input]));
        Directory.CreateSymbolicLink(links["folder"], files[""]);
        foreach (string output in (string[])[input, $"steane/../{input}", link, links[$"folder/{input}"]])
        {
            Assert.Equal(2, files.Run($"{line} @{output}").ExitCode);
            Assert.Equal(before, ReleasedFiles.Contents(files[""]));
        }
    }

    [FactNeeding("sh", "dotnet")]
    public void AFileOnStandardInputIsAnInputToo()
    {
        using var files = new ReleasedFiles();
        string circuit = files["repetition/memory_z.stim"], before = File.ReadAllText(circuit);
        const string Script = "dotnet \"$0\" dem --out \"$1\" < \"$1\"";
        int exit = Outside.Run("sh", "-c", Script, typeof(App).Assembly.Location, circuit).ExitCode;
        Assert.Equal((2, before), (exit, File.ReadAllText(circuit)));
    }

    [Fact]
    public void EveryOutputOptionHasACase()
    {
        foreach (Command command in Commands.All(Commands.Root()))
        {
            foreach (Option option in command.Options.Where(o => o.Name is "--out" or "--out-hz" or "--obs-out"))
            {
                Assert.Contains(Cases, known => known.Line.StartsWith(Commands.Words(command), StringComparison.Ordinal)
                    && known.Line.EndsWith(option.Name, StringComparison.Ordinal));
            }
        }
    }

    [Theory]
    [InlineData("steane.json", "network.json", "compile @mine/network.json")]
    [InlineData("steane.txt", "passes.txt", "compile @mine/passes.txt")]
    [InlineData("si1000.yaml", "report.json", "compile steane --target @mine/report.json")]
    public void CompileKeepsAnInputThatHasAnOutputsName(string original, string name, string line)
    {
        using var files = new ReleasedFiles();
        Directory.CreateDirectory(files["mine"]);
        File.Copy(files[original], files[$"mine/{name}"]);
        (int exit, _, string error) = files.Run($"{line} --out @mine");
        Assert.Equal(2, exit);
        Assert.Contains("an input of the command, and would be overwritten", error);
        Assert.Equal([new(name, File.ReadAllText(files[original]))], ReleasedFiles.Contents(files["mine"]));
    }
}
