namespace FpnCompiler.Cli.Tests.Manual;

public class LinkTests
{
    private static readonly ManualPage Readme = new(Path.Combine(Outside.Root, "README.md"));

    private static readonly string[] Docs =
        Directory.GetFiles(Path.Combine(Outside.Root, "docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void EveryLinkAndAnchorResolves() =>
        Assert.Empty(Docs.Select(path => new ManualPage(path)).Append(Readme).SelectMany(BrokenLinks).ToList());

    [Fact]
    public void TheReadmeLinksToEveryPage() => Assert.Empty(Docs.Except(Readme.Links.Select(link => link.File)));

    [Fact]
    public void AMissingFileOrHeadingIsFound()
    {
        using var scratch = new ScratchFolder();
        string page = scratch.Write(
            "a.md",
            """
            # What `a.json` holds, and "why"

            | Good | Bad |
            |---|---|
            | [1](#what-ajson-holds-and-why) [2](a.md) [3](https://example.org) | [4](a.md#why) ![5](b.svg) |
            """);
        Assert.Equal(["a.md: a.md#why", "a.md: b.svg"], BrokenLinks(new ManualPage(page)));
    }

    private static IEnumerable<string> BrokenLinks(ManualPage page) =>
        from link in page.Links
        where !Path.Exists(link.File) || (link.Anchor is { } anchor && !new ManualPage(link.File).Anchors.Contains(anchor))
        select $"{Path.GetFileName(page.FullPath)}: {Path.GetFileName(link.File)}#{link.Anchor}".TrimEnd('#');
}
