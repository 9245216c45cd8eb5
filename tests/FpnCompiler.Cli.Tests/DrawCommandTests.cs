using System.Xml.Linq;

namespace FpnCompiler.Cli.Tests;

public sealed class DrawCommandTests
{
    [Theory]
    [InlineData("chip", "data (7)")]
    [InlineData("round", "no times")]
    [InlineData("witness", "round 0, step")]
    public void AFolderOfTheReleaseIsDrawn(string view, string text)
    {
        using var files = new ReleasedFiles();
        (int exit, string svg, _) = Fpnc.Run("draw", files["steane"], "--view", view);
        Assert.Equal(0, exit);
        Assert.Contains(text, XDocument.Parse(svg).Root!.Value);
    }

    [Theory]
    [InlineData("steane")]
    [InlineData("repetition-3 --target @line.yaml")]
    public void AUsersDeviceFileInTheFolderIsNeitherReplacedNorRead(string arguments)
    {
        using var files = new ReleasedFiles();
        File.WriteAllText(files["steane/device.json"], "mine");
        files.Output($"compile {arguments} --out @steane");
        files.Output("draw @steane");
        Assert.Equal("mine", File.ReadAllText(files["steane/device.json"]));
    }

    [Fact]
    public void ARefusedViewWritesNothing()
    {
        using var files = new ReleasedFiles();
        Assert.Equal(2, files.Run("draw @steane --view tiling --out @a.svg").ExitCode);
        Assert.Equal(2, files.Run("draw @steane --experiment memory_x --out @a.svg").ExitCode);
        Assert.False(File.Exists(files["a.svg"]));
    }
}
