using System.Text;
using System.Xml.Linq;
using FpnCompiler.Files;
using SkiaSharp;
using Svg.Skia.TypefaceProviders;

namespace FpnCompiler.Experiments.Pictures;

/// <summary>
/// The fonts of PNG and PDF. <see cref="InterFont"/> stands for any family, so a picture needs no installed font and is
/// the same on every machine. Installed fonts supply the characters that it lacks.
/// </summary>
internal sealed class PictureFonts : ITypefaceProvider, IDisposable
{
    private readonly SKTypeface regular = BuiltIn("Regular");
    private readonly SKTypeface bold = BuiltIn("SemiBold");
    private readonly Dictionary<string, SKTypeface> installed = [];

    /// <summary>Gives each run of characters that the built-in font lacks the family of a font that has them.</summary>
    /// <exception cref="InputException">No font has one of the characters, which Skia would draw as a box.</exception>
    public void Assign(XElement svg)
    {
        // Inter would set the x of surface-3x5 as a multiplication sign, and -> as an arrow.
        svg.SetAttributeValue("style", $"font-variant-ligatures: none; {svg.Attribute("style")?.Value}");
        XNamespace ns = svg.Name.Namespace;
        using var font = new SKFont(regular);
        foreach (XText text in svg.Descendants(ns + "text").DescendantNodes().OfType<XText>().ToList())
        {
            List<(string? Family, string Text)> runs = [];
            foreach (Rune rune in text.Value.EnumerateRunes())
            {
                string? family = Rune.IsWhiteSpace(rune) || font.ContainsGlyph(rune.Value) ? null : FamilyWith(rune);
                if (runs.Count == 0 || runs[^1].Family != family)
                {
                    runs.Add((family, ""));
                }

                runs[^1] = (family, runs[^1].Text + rune);
            }

            // A bold that Skia imitates becomes a Type 3 font in PDF, which publishers refuse.
            var plain = new XAttribute("font-weight", "normal");
            text.ReplaceWith(runs.Select(XNode (run) => run.Family is null
                ? new XText(run.Text)
                : new XElement(ns + "tspan", new XAttribute("font-family", run.Family), plain, run.Text)));
        }
    }

    public SKTypeface? FromFamilyName(
        string fontFamily, SKFontStyleWeight fontWeight, SKFontStyleWidth fontWidth, SKFontStyleSlant fontStyle)
    {
        if (installed.TryGetValue(fontFamily, out SKTypeface? typeface))
        {
            return typeface;
        }

        return fontWeight >= SKFontStyleWeight.SemiBold ? bold : regular;
    }

    public void Dispose()
    {
        regular.Dispose();
        bold.Dispose();
    }

    private static SKTypeface BuiltIn(string weight) => SKTypeface.FromStream(new MemoryStream(InterFont.Read(weight)));

    private static bool Has(SKTypeface typeface, Rune rune)
    {
        using var font = new SKFont(typeface);
        return font.ContainsGlyph(rune.Value);
    }

    // Our Skia for Linux has no fontconfig and knows no installed font, so the files are tried, the plainest first.
    private static SKTypeface? FindInLinuxFolders(Rune rune)
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
            ["/usr/share/fonts", "/usr/local/share/fonts", $"{home}/.local/share/fonts", $"{home}/.fonts"];
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
        IEnumerable<string> files = folders.Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", everywhere))
            .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".ttc" or ".otf")
            .OrderByDescending(path => path.Contains("Sans", StringComparison.Ordinal))
            .ThenBy(path => path.Contains("Bold", StringComparison.Ordinal))
            .ThenBy(path => path.Length)
            .ThenBy(path => path, StringComparer.Ordinal);
        foreach (string path in files)
        {
            SKTypeface? typeface = SKTypeface.FromFile(path);
            if (typeface is not null && Has(typeface, rune))
            {
                return typeface;
            }

            typeface?.Dispose();
        }

        return null;
    }

    private string FamilyWith(Rune rune)
    {
        SKTypeface typeface = installed.Values.FirstOrDefault(known => Has(known, rune))
            ?? (OperatingSystem.IsLinux() ? FindInLinuxFolders(rune) : SKFontManager.Default.MatchCharacter(rune.Value))
            ?? throw new InputException(
                $"no installed font has the character {Spelling.Quote(rune.ToString())} (U+{rune.Value:X4}); "
                    + "install one that has, or write the picture as SVG");
        installed[typeface.FamilyName] = typeface;
        return typeface.FamilyName;
    }
}
