using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>The <c>--out</c> of the commands that draw.</summary>
internal static class PictureOutput
{
    public const string Description = "The picture: a .svg, .pdf or .png file. Default: SVG on standard output.";

    /// <summary>Writes a picture whole, as PNG or PDF if its name ends so, and otherwise as SVG.</summary>
    /// <exception cref="InputException">The name promises another format, or conversion fails.</exception>
    public static void Write(ParseResult parsed, string? path, string svg)
    {
        if (path is null or "-")
        {
            parsed.Output.Write(svg);
            return;
        }

        InputGuard.Writing(path);
        if (OutputName.Misleads(path, ".svg", ".pdf", ".png"))
        {
            throw new InputException(
                new Place(path),
                $"a picture cannot be written as {Path.GetExtension(path)[1..].ToUpperInvariant()}; "
                    + "end the name in .svg, .pdf or .png");
        }

        using var files = new OutputFiles();
        switch (Path.GetExtension(path).ToLowerInvariant())
        {
            case ".png":
                files.Add(path).Write(SvgConverter.ToPng(svg));
                break;
            case ".pdf":
                files.Add(path).Write(SvgConverter.ToPdf(svg));
                break;
            default:
                files.AddText(path, svg);
                break;
        }

        files.Commit();
    }
}
