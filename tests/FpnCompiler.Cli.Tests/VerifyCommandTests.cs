using System.Text.Json.Nodes;

namespace FpnCompiler.Cli.Tests;

public class VerifyCommandTests
{
    [Fact]
    public void AFolderPassesUntilItIsDamaged()
    {
        using var folder = new ScratchFolder();
        Assert.Equal(0, Fpnc.Run("compile", "steane", "--strategy", "paper", "--out", folder.Root).ExitCode);
        foreach (string file in new[] { "", "memory_z.stim", "memory_z.dem", "memory_z.qasm" })
        {
            (int exitCode, string output, _) = Fpnc.Run("verify", folder[file], "--json", "--time-limit", "600");
            JsonNode distance = JsonNode.Parse(output)!["distance"]!;
            Assert.Equal((0, 3, 3, 3), (exitCode, (int)distance["lower"]!, (int)distance["upper"]!, distance["witness"]!.AsArray().Count));
        }

        folder.Write("memory_z.qasm", File.ReadAllText(folder["memory_z.qasm"]).Replace("// Round 1", "x q[0];"));
        (int failed, string text, _) = Fpnc.Run("verify", folder.Root);
        Assert.Equal(1, failed);
        Assert.Contains("FAILED  memory_z.qasm: detector", text);
        Assert.Contains("memory_z.stim: d = 3 (proven)", text);
    }

    [Fact]
    public void AModelGetsItsDistanceWitnessAndDecoderTrial()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("chain.dem", "error(0.001) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1\n");
        Assert.Equal((0, """
            chain.dem: d = 3 (proven)
              fault 0: D0 L0
              fault 1: D0 D1
              fault 2: D1
              Decoder mwpm:
                weight 1: 1 wrong of all 3 sets
                The lightest set found that it gets wrong:
                  fault 0: D0 L0

            """, ""), Fpnc.Run("verify", path, "--decoder", "mwpm"));
    }

    [Fact]
    public void ALimitOnSetsIsRefusedWithoutADecoder()
    {
        using var folder = new ScratchFolder();
        (int exitCode, _, string error) = Fpnc.Run("verify", folder.Write("a.dem", "error(0.1) L0"), "--max-sets", "5");
        Assert.Equal(2, exitCode);
        Assert.Contains("needs --decoder", error);
    }

    [Theory]
    [InlineData("random.stim", "H 0\nM 0\nDETECTOR rec[-1]", 1, "not deterministic")]
    [InlineData("bad.qasm", "qubit q;\n  rz(0.1) q;", 2, "bad.qasm:2:6: ")]
    [InlineData("lone.qasm", "qubit q; h q;", 0, "skipped lone.qasm: nothing more can be checked")]
    [InlineData("notes.txt", "", 2, "give a folder, or a .stim, .dem or .qasm file")]
    public void ExitCodesTellAFailureFromBadInput(string name, string text, int exitCode, string message)
    {
        using var folder = new ScratchFolder();
        (int actual, string output, string error) = Fpnc.Run("verify", folder.Write(name, text));
        Assert.Equal(exitCode, actual);
        Assert.Contains(message, exitCode == 2 ? error : output);
    }
}
