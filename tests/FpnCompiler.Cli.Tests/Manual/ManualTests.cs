using System.Text.RegularExpressions;

namespace FpnCompiler.Cli.Tests.Manual;

/// <summary>Runs the commands of the README and the tutorial as they are written, and checks what they show.</summary>
/// <remarks>Their paths are relative, and the current folder is the whole process's, so no other test runs meanwhile.</remarks>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public partial class ManualTests
{
    private static readonly string[] Tool = ["fpnc ", "dotnet run --project src/FpnCompiler.Cli -- "];

    /// <summary>These cannot run inside a test, so <c>.ci/install-check</c> runs them.</summary>
    private static readonly string[] Sdk = ["dotnet test", "dotnet pack ", "dotnet tool install "];

    private static readonly ManualPage[] Pages =
    [
        new(Path.Combine(Outside.Root, "README.md")),
        new(Path.Combine(Outside.Root, "docs", "tutorial.md")),
    ];

    [Fact]
    public void TheCommandsPrintAndDrawWhatThePagesShow()
    {
        using var scratch = new ScratchFolder();
        CopyExampleCodes(scratch);
        string before = Directory.GetCurrentDirectory();
        Directory.SetCurrentDirectory(scratch.Root);
        try
        {
            Array.ForEach(Pages, Follow);
        }
        finally
        {
            Directory.SetCurrentDirectory(before);
        }

        string folder = Path.Combine(Outside.Root, "docs", "pictures");
        string[] pictures = [.. Pages.SelectMany(page => page.Links).Select(link => link.File).Distinct()
            .Where(file => Path.GetDirectoryName(file) == folder)];
        Assert.NotEmpty(pictures);
        string[] stale = Array.FindAll(pictures, picture => !IsAsDrawn(picture, scratch["out"]));
        Assert.True(stale.Length == 0, $"Compare each with its .received.svg: {string.Join(", ", stale)}");
    }

    [FactNeeding("bash")]
    public void TheInstallCheckRunsEveryCommand()
    {
        string[] commands = [.. Pages.SelectMany(page => page.Blocks).Where(block => block.Language == "sh")
            .SelectMany(block => Lines(block.Text))];
        Assert.All(Sdk, start => Assert.Contains(commands, line => line.StartsWith(start, StringComparison.Ordinal)));

        string script = Path.Combine(Outside.Root, ".ci", "install-check");
        Assert.Equal(commands, Lines(Outside.Run("bash", script, "--list").Output));
    }

    [Theory]
    [InlineData("```sh\nstim detect --in a.stim\n```", "nothing runs")]
    [InlineData("```sh\nfpnc targets list | head\n```", "needs a shell")]
    [InlineData("```sh\nfpnc targets lst\n```", "exit code 2")]
    [InlineData("```sh\nfpnc targets list\n```\n```text\n...\nno such line\n...\n```", "prints")]
    [InlineData("```bash\nfpnc targets list\n```", "nothing checks")]
    [InlineData("    fpnc targets list", "nothing checks")]
    public void APageThatCannotBeFollowedFails(string markdown, string cause)
    {
        using var scratch = new ScratchFolder();
        var page = new ManualPage(scratch.Write("page.md", markdown));
        Assert.Contains(cause, Assert.ThrowsAny<Exception>(() => Follow(page)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLikeForLikeTargetIsThePapersWithoutDecoherence()
    {
        static IEnumerable<string> Settings(string target) => Lines(Fpnc.Run("targets", "show", target, "--yaml").Output)
            .Where(line => line.TrimStart().Split(' ')[0] is not ("#" or "name:" or "description:"));

        string example = Path.Combine(Outside.Root, "examples", "paper-no-decoherence.yaml");
        Assert.Empty(Settings(example).Except(Settings("paper")));
        Assert.StartsWith("  decoherence:", Assert.Single(Settings("paper").Except(Settings(example))));
    }

    /// <summary>Runs each <c>sh</c> block. A <c>text</c> block quotes what the last command printed.</summary>
    private static void Follow(ManualPage page)
    {
        (string Command, string Output) last = ("", "");
        foreach ((string? language, string text) in page.Blocks)
        {
            switch (language)
            {
                case "sh":
                    foreach (string command in Lines(text))
                    {
                        last = (command, Run(command));
                    }

                    break;
                case "text":
                    Assert.True(Quotes(text, last.Output), $"`{last.Command}` prints\n{last.Output}\nand not\n{text}");
                    break;
                case "stim":
                    Assert.NotEmpty(Circuits.Circuit.Parse(text).Operations);
                    break;
                default:
                    Assert.Fail($"{page.FullPath}: nothing checks this block:\n{text}");
                    break;
            }
        }
    }

    private static string Run(string line)
    {
        if (Sdk.Any(start => line.StartsWith(start, StringComparison.Ordinal)))
        {
            return "";
        }

        string? tool = Tool.FirstOrDefault(start => line.StartsWith(start, StringComparison.Ordinal));
        Assert.True(tool is not null, $"nothing runs `{line}`");
        string arguments = line[tool.Length..].Split(" #")[0];
        Assert.True(PlainWords().IsMatch(arguments), $"`{line}` needs a shell");

        (int exitCode, string output, string error) =
            Fpnc.Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.True(exitCode == 0, $"`{line}` ends with exit code {exitCode}:\n{error}");
        return output;
    }

    /// <summary>In a quotation, <c>...</c> stands for any text.</summary>
    private static bool Quotes(string quotation, string output)
    {
        string pattern = string.Join(".*", quotation.Split("...").Select(Regex.Escape));
        return Regex.IsMatch(output.TrimEnd(), $"^{pattern}$", RegexOptions.Singleline);
    }

    /// <summary>
    /// Whether a picture is the one of its name that was drawn. If not, the new one is left beside it.
    /// </summary>
    private static bool IsAsDrawn(string picture, string drawnIn)
    {
        string drawn = File.ReadAllText(Path.Combine(drawnIn, Path.GetFileName(picture))).ReplaceLineEndings();
        string received = Path.ChangeExtension(picture, ".received.svg");
        if (File.Exists(picture) && File.ReadAllText(picture).ReplaceLineEndings() == drawn)
        {
            return true;
        }

        File.WriteAllText(received, drawn);
        return false;
    }

    private static void CopyExampleCodes(ScratchFolder scratch)
    {
        string codes = Path.Combine("examples", "codes");
        Directory.CreateDirectory(scratch[codes]);
        foreach (string file in Directory.GetFiles(Path.Combine(Outside.Root, codes)))
        {
            File.Copy(file, scratch[Path.Combine(codes, Path.GetFileName(file))]);
        }
    }

    private static string[] Lines(string text) => text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"^[\w ./=-]*$")]
    private static partial Regex PlainWords();
}
