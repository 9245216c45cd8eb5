using System.Globalization;
using System.Text.Json;

namespace FpnCompiler.Cli.Tests;

public sealed class CompileCommandTests
{
    [Fact]
    public void TheOutputFolderPassesVerification()
    {
        using var scratch = new ScratchFolder();
        (int exit, string output, _) = Fpnc.Run("compile", Path.Combine(Outside.Root, "examples", "codes", "steane.yaml"), "--out", scratch.Root);
        Assert.Equal(0, exit);
        Assert.Contains("memory X  circuit d = 3; code distance 3.\n", output);
        Assert.Equal(0, Fpnc.Run("verify", scratch.Root).ExitCode);

        JsonElement report = JsonElement.Parse(File.ReadAllText(scratch["report.json"]));
        JsonElement network = JsonElement.Parse(File.ReadAllText(scratch["network.json"]));
        int Field(string name) => report.GetProperty(name).GetInt32();
        Assert.Equal((1, 7, 1, 13), (Field("formatVersion"), Field("n"), Field("k"), Field("qubits")));
        Assert.Equal(13, network.GetProperty("qubits").GetArrayLength());
        Assert.Equal(2.0 * network.GetProperty("couplers").GetArrayLength() / 13, report.GetProperty("meanDegree").GetDouble());
    }

    [Fact]
    public void ALossOfDistanceIsSaidPlainly()
    {
        using var scratch = new ScratchFolder();
        Assert.Contains(
            "d = 2; code distance 3. The circuit loses distance.",
            Fpnc.Run("compile", "steane", "--strategy", "direct", "--out", scratch.Root).Output);
    }

    [Fact]
    public void NoDistanceIsClaimedWithoutNoiseOrAnObservable()
    {
        using var scratch = new ScratchFolder();
        Fpnc.Run("compile", "surface-3", "--p", "0", "--out", scratch["quiet"]);
        (int exit, string output, _) = Fpnc.Run("verify", scratch["quiet"]);
        Assert.Equal(0, exit);
        Assert.Contains("it has no noise, so its distance was not searched", output);
        Assert.DoesNotContain("∞", output);
        Assert.Equal(2, Fpnc.Run("verify", scratch.Write("cut.stim", "X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]\n")).ExitCode);
    }

    [Fact]
    public void AFileInPlaceOfTheFolderIsNamedAndKept()
    {
        using var scratch = new ScratchFolder();
        string path = scratch.Write("out", "mine");
        (int exit, _, string error) = Fpnc.Run("compile", "surface-3", "--out", path);
        Assert.Equal((2, $"error: {path}: this is a file, and a folder is needed there\n", "mine"), (exit, error, File.ReadAllText(path)));
    }

    [Fact]
    public void TheBytesAreTheSameInEveryLocale()
    {
        using var scratch = new ScratchFolder();
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            foreach (string locale in new[] { "en-US", "de-DE", "tr-TR" })
            {
                CultureInfo.CurrentCulture = new CultureInfo(locale);
                Assert.Equal(0, Fpnc.Run("compile", "hsc-5-5-30", "--dump-passes", "--out", scratch[locale]).ExitCode);
                Assert.All(Directory.GetFiles(scratch["en-US"]), file =>
                    Assert.Equal(File.ReadAllText(file), File.ReadAllText(Path.Combine(scratch[locale], Path.GetFileName(file)))));
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void CompilingAgainRemovesWhatIsOutdatedAndKeepsTheUsersFiles()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("notes.txt", "mine");
        Fpnc.Run("compile", "color-5", "--dump-passes", "--rounds", "1", "--out", scratch.Root);
        Assert.True(File.Exists(scratch["memory_x.chromobius.dem"]) && File.Exists(scratch["passes.txt"]));
        Fpnc.Run("compile", "surface-3", "--out", scratch.Root);
        Assert.False(File.Exists(scratch["memory_x.chromobius.dem"]) || File.Exists(scratch["passes.txt"]));
        Assert.Equal("mine", File.ReadAllText(scratch["notes.txt"]));
    }

    [Theory]
    [InlineData("code.txt", "X0,0,1\nZ0,1,2\n", "code.txt:2")]
    [InlineData("code.txt", "", "code.txt")]
    [InlineData("code.txt", "X0,0,1\nZ0,0,1\n", "code.txt")]
    [InlineData("code.yaml", "name: a\ncheks: []\n", "code.yaml:2")]
    public void BadInputExitsWithItsPlaceAndWritesNothing(string name, string text, string place)
    {
        using var scratch = new ScratchFolder();
        (int exit, string output, string error) = Fpnc.Run("compile", scratch.Write(name, text), "--out", scratch["out"]);
        Assert.Equal((2, "", false), (exit, output, Directory.Exists(scratch["out"])));
        Assert.StartsWith($"error: {scratch[place]}", error);
    }

    [TheoryNeeding("shared")]
    [InlineData("24_8_4_4.txt", "paper", 4)]
    [InlineData("24_8_4_4.txt", "paper-degree-3", 3)]
    [InlineData("30_8_3_3.txt", "paper", 4)]
    public void TheAuthorsFilesCompile(string file, string target, int degree)
    {
        using var scratch = new ScratchFolder();
        string[] options = ["--strategy", "paper", "--target", target, "--rounds", "2", "--out", scratch.Root];
        string output = Fpnc.Run(["compile", Outside.Data($"codes/tanner/{file}"), .. options]).Output;
        Assert.Contains($"; degree {degree},", output);
    }
}
