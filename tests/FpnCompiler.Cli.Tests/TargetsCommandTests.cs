namespace FpnCompiler.Cli.Tests;

public class TargetsCommandTests
{
    [Fact]
    public void ListNamesEveryBuiltInTarget() =>
        Assert.Equal(Target.Names, Fpnc.Run("targets", "list").Output.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]));

    [Fact]
    public void AShownTargetCanBeEditedAndUsed()
    {
        using var folder = new ScratchFolder();
        string yaml = Fpnc.Run("targets", "show", "square", "--yaml").Output.Replace("deadCouplers: []", "deadCouplers: [[16, 17]]");
        Assert.Contains("225 working qubits, 419 working couplers", Fpnc.Run("targets", "show", folder.Write("mine.yaml", yaml)).Output);
    }

    [Fact]
    public void ANameInALegacyCodePageDrawsAWarning()
    {
        using var folder = new ScratchFolder();
        string yaml = Target.Load("square").Yaml.Replace("name: square", "name: carré");
        File.WriteAllBytes(folder["mine.yaml"], System.Text.Encoding.Latin1.GetBytes(yaml));
        (_, string output, string error) = Fpnc.Run("targets", "show", folder["mine.yaml"]);
        Assert.StartsWith("carré: ", output);
        Assert.Contains("not UTF-8", error);
    }

    [Fact]
    public void ImportWritesATargetAndSaysWhatItAssumed()
    {
        using var folder = new ScratchFolder();
        string edges = folder.Write("line.txt", "0 1\n1 2\n");
        (int exit, string output, string error) = Fpnc.Run("targets", "import", edges, "--no-reset", "--out", folder["line.yaml"]);
        Assert.Equal((0, Target.Load(folder["line.yaml"]).Summary()), (exit, output));
        Assert.False(Target.Load(folder["line.yaml"]).HasReset);
        Assert.Contains("note: Not measured", error);
        Assert.Equal((2, "0 1\n1 2\n"), (Fpnc.Run("targets", "import", edges, "--out", edges).ExitCode, File.ReadAllText(edges)));
    }

    [Theory]
    [InlineData("cannot be written as JSON", "chip.json")]
    [InlineData("this device's gate is cz", "chip.yaml", "--two-qubit-gate", "ecr")]
    public void ImportRefusesWhatItCannotHonour(string cause, string name, params string[] options)
    {
        using var folder = new ScratchFolder();
        (int exit, _, string error) =
            Fpnc.Run(["targets", "import", folder.Write("line.txt", "0 1"), "--out", folder[name], .. options]);
        Assert.Contains(cause, error);
        Assert.Equal((2, false), (exit, Path.Exists(folder[name])));
    }

    [Fact]
    public void ADeviceWithoutMidCircuitResultsIsRefusedBeforeAnythingIsWritten()
    {
        using var folder = new ScratchFolder();
        string target = folder.Write("t.yaml", Target.Load("square").Yaml + "midCircuitResults: false\n");
        (int exit, _, string error) = Fpnc.Run("compile", "repetition-3", "--target", target, "--out", folder["out"]);
        Assert.Equal(2, exit);
        Assert.Contains("cannot return the results of mid-circuit measurements", error);
        Assert.False(Path.Exists(folder["out"]));
    }
}
