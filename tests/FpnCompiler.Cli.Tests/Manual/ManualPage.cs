using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FpnCompiler.Cli.Tests.Manual;

/// <summary>A Markdown page, read as GitHub reads it.</summary>
internal sealed class ManualPage(string path)
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document = Markdown.Parse(File.ReadAllText(path), GitHub);

    public string FullPath { get; } = Path.GetFullPath(path);

    public IEnumerable<string?> Anchors =>
        document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    /// <summary>The code blocks in order. An indented block has no language.</summary>
    public IEnumerable<(string? Language, string Text)> Blocks => document.Descendants<CodeBlock>()
        .Select(block => ((block as FencedCodeBlock)?.Info, block.Lines.ToString()));

    /// <summary>The links and pictures that are not on the web, each as a full path and an anchor or null.</summary>
    public IEnumerable<(string File, string? Anchor)> Links =>
        from link in document.Descendants<LinkInline>()
        where !link.Url!.Contains("://", StringComparison.Ordinal)
        let parts = link.Url!.Split('#', 2)
        let file = parts[0] == "" ? FullPath : Path.GetFullPath(parts[0], Path.GetDirectoryName(FullPath)!)
        select (file, parts.ElementAtOrDefault(1));
}
