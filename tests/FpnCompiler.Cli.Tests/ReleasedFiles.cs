namespace FpnCompiler.Cli.Tests;

/// <summary>A scratch copy of the files in <c>Released</c>, which tests may write to.</summary>
internal sealed class ReleasedFiles : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public ReleasedFiles() =>
        Copy(Path.Combine(Outside.Root, "tests", "FpnCompiler.Cli.Tests", "Released"), scratch.Root);

    public string this[string name] => scratch[name];

    /// <summary>Each file's text, by its path from <paramref name="folder"/>.</summary>
    public static SortedDictionary<string, string> Contents(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText),
        StringComparer.Ordinal);

    /// <summary>Runs a command line in which <c>@name</c> stands for the path of one of these files.</summary>
    public (int ExitCode, string Output, string Error) Run(string line) =>
        Fpnc.Run([.. line.Split(' ').Select(word => word.StartsWith('@') ? scratch[word[1..]] : word)]);

    /// <summary>The output of a command line that must succeed.</summary>
    public string Output(string line)
    {
        (int exit, string output, string error) = Run(line);
        Assert.True(exit == 0, $"{line}: exit {exit}\n{output}{error}");
        return output;
    }

    public void Dispose() => scratch.Dispose();

    private static void Copy(string from, string to)
    {
        foreach ((string name, string text) in Contents(from))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(to, name))!);
            File.WriteAllText(Path.Combine(to, name), text);
        }
    }
}
