namespace FpnCompiler.Cli.Tests;

public class NoiseCommandTests
{
    [Fact]
    public void ItWritesToAFileOrToStandardOutputAndItsNotesToStandardError()
    {
        using var folder = new ScratchFolder();
        string circuit = folder.Write("mine.stim", "R 0\nTICK\nM(0.1) 0\n");
        string[] command = ["noise", "--in", circuit, "--target", "uniform", "--p", "0.01"];
        (int exit, string output, string error) = Fpnc.Run(command);
        Assert.Equal((0, "R 0\nX_ERROR(0.01) 0\nTICK\nM(0.01) 0\n"), (exit, output));
        Assert.StartsWith("note: The circuit's own noise is replaced", error);
        Assert.Equal(0, Fpnc.Run([.. command, "--out", folder["noisy.stim"]]).ExitCode);
        Assert.Equal(output, File.ReadAllText(folder["noisy.stim"]));
    }

    [Fact]
    public void ARefusedCircuitLeavesNoFileAndTheInputIsNeverReplaced()
    {
        using var folder = new ScratchFolder();
        string circuit = folder.Write("mine.stim", "CZ 0 2\n");
        (int exit, _, string error) = Fpnc.Run("noise", "--in", circuit, "--target", "square", "--out", folder["a.stim"]);
        Assert.Equal((2, false), (exit, File.Exists(folder["a.stim"])));
        Assert.Contains("mine.stim:1", error);
        Assert.Equal((2, "CZ 0 2\n"), (Fpnc.Run("noise", "--in", circuit, "--out", circuit).ExitCode, File.ReadAllText(circuit)));
    }
}
