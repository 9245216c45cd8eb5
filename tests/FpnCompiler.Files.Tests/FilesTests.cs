using System.Text;

namespace FpnCompiler.Files.Tests;

public sealed class FilesTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void EveryEncodingAndLineEndGivesTheSameText(string name, bool marked)
    {
        byte[] bytes = Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + "X0,1\r\nµ\rZ\n");
        Assert.Equal("X0,1\nµ\nZ\n", InputFile.Decode(bytes, "f"));
    }

    [Fact]
    public void MissingAndOversizedFilesAreNamed()
    {
        using var scratch = new ScratchFolder();
        Assert.Equal($"{scratch["none"]}: no such file", Assert.Throws<InputException>(() => InputFile.ReadText(scratch["none"])).Message);
        Assert.Contains("limit of 3", Assert.Throws<InputException>(() => InputFile.ReadText(scratch.Write("big", "1234"), 3)).Message);
    }

    [Fact]
    public void UncommittedOutputLeavesNothingBehind()
    {
        using var scratch = new ScratchFolder();
        string old = scratch.Write("old", "kept");
        using (var files = new OutputFiles())
        {
            files.AddText(old, "lost");
            files.AddText(scratch["new/deep/file"], "lost");
        }

        Assert.Equal([old], Directory.GetFileSystemEntries(scratch.Root));
        Assert.Equal("kept", File.ReadAllText(old));
    }

    [Fact]
    public void CommittedOutputReplacesTheOldFile()
    {
        using var scratch = new ScratchFolder();
        string path = scratch.Write("file", "a longer old text");
        OutputFiles.WriteWhole(path, "new");
        Assert.Equal([path], Directory.GetFileSystemEntries(scratch.Root));
        Assert.Equal("new"u8.ToArray(), File.ReadAllBytes(path));
    }

    [Fact]
    public void ADeadWritersLeftoversGoAndALiveOnesStay()
    {
        using var scratch = new ScratchFolder();
        scratch.Write(".file.abcdefgh.abc.partial", "");
        scratch.Write(".abcdefgh.abc.partial", "");
        string users = scratch.Write(".notes.partial", "");
        using (var slow = new OutputFiles())
        {
            slow.AddText(scratch["file"], "slow");
            OutputFiles.WriteWhole(scratch["file"], "quick");
            slow.Commit();
        }

        Assert.Equal([users, scratch["file"]], Directory.GetFileSystemEntries(scratch.Root).Order(StringComparer.Ordinal));
        Assert.Equal("slow", File.ReadAllText(scratch["file"]));
    }

    [Fact]
    public void ALinksTargetIsFoundFromItsRealFolder()
    {
        using var scratch = new ScratchFolder();
        Directory.CreateDirectory(scratch["a/b"]);
        Directory.CreateSymbolicLink(scratch["short"], "a/b");
        File.CreateSymbolicLink(scratch["a/b/link"], "../file");
        OutputFiles.WriteWhole(scratch["short/link"], "text");
        Assert.Equal("text", File.ReadAllText(scratch["a/file"]));

        File.CreateSymbolicLink(scratch["circle"], "circle");
        Assert.Throws<InputException>(() => OutputFiles.WriteWhole(scratch["circle"], ""));
    }
}
