using System.Xml.Linq;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>An entry of a legend. Its swatch is drawn about the origin, within 9 px of it.</summary>
internal sealed record LegendItem(XElement Swatch, string Label);

/// <summary>A drawing, built from the top down. Lengths are in px.</summary>
internal sealed class Figure(double least)
{
    public const double TextSize = 12;
    public const double Gap = 14;

    private const double Margin = 10;
    private const double LeastWidth = 440;
    private const double TitleSize = 15;
    private const double LineSpacing = 1.45;
    private const double SwatchWidth = 24;

    // In text sizes. Viewers choose their own fonts, so this allows for the widest common one, DejaVu Sans.
    private const double CharacterWidth = 0.58;
    private const double BoldWidening = 1.15;

    private readonly List<XElement> parts = [];
    private double bottom;

    /// <summary>The room for its content.</summary>
    public double Width { get; } = Math.Max(least, LeastWidth);

    /// <summary>An upper estimate. Characters beyond Latin, Greek and Cyrillic are often square.</summary>
    public static double WidthOf(string text, double size) =>
        size * text.Sum(character => character is > '\u2E7F' or 'M' or 'W' or 'm' or 'w' ? 1 : CharacterWidth);

    /// <summary>Adds a part in the middle of the width, and returns where its corner is in the whole drawing.</summary>
    public Point Add(XElement part, Point size)
    {
        var corner = new Point(Margin + ((Width - size.X) / 2), Margin + bottom);
        parts.Add(Markup.Group(part).Moved(corner));
        bottom += size.Y;
        return corner;
    }

    public void AddGap(double height = Gap) => bottom += height;

    public void AddTitle(string text) => AddLines(text, TitleSize, isTitle: true);

    public void AddNote(string text) => AddLines(text, TextSize, isTitle: false);

    /// <summary>Adds entries in as many rows as they need.</summary>
    public void AddLegend(IEnumerable<LegendItem> items)
    {
        double rowHeight = (LineSpacing * TextSize) + 3;
        XElement legend = Markup.Group().With("class", "legend");
        (double x, int rows) = (0, 0);
        foreach ((XElement swatch, string label) in items)
        {
            double width = SwatchWidth + WidthOf(label, TextSize);
            if (rows == 0 || x + width > Width)
            {
                (x, rows) = (0, rows + 1);
            }

            double y = (rows - 0.5) * rowHeight;
            legend.Add(Markup.Group(swatch).Moved(new Point(x + 9, y)));
            legend.Add(Markup.Text(label, new Point(x + SwatchWidth, y), TextSize, "start"));
            x += width + (Gap / 2);
        }

        Add(legend, new Point(Width, rows * rowHeight));
    }

    /// <summary>The root element, on white.</summary>
    public XElement ToSvg()
    {
        (double width, double height) = (Math.Ceiling(Width + (2 * Margin)), Math.Ceiling(bottom + (2 * Margin)));
        XElement paper = Markup.Path(Shapes.Rectangle(default, width, height)).Filled(Palette.Paper);
        return Markup.Element("svg", new XAttribute(XNamespace.Xmlns + "xlink", Markup.Links), paper, parts)
            .With("width", width).With("height", height).With("viewBox", $"0 0 {Markup.Number(width)} {Markup.Number(height)}")
            .With("font-family", "Helvetica, Arial, sans-serif").Filled(Palette.Ink)
            .With("stroke-linecap", "round").With("stroke-linejoin", "round");
    }

    private void AddLines(string text, double size, bool isTitle)
    {
        foreach (string line in Wrapped(text, isTitle ? BoldWidening * size : size))
        {
            XElement element = Markup.Text(line, new Point(0, LineSpacing * size / 2), size, "start");
            Add(isTitle ? element.With("font-weight", "bold") : element.Filled(Palette.Soft), new Point(Width, LineSpacing * size));
        }
    }

    /// <summary>Breaks at spaces, and within a word that is longer than a line.</summary>
    private IEnumerable<string> Wrapped(string text, double size)
    {
        string line = "";
        IEnumerable<string> words = text.Split(' ').SelectMany(word => WidthOf(word, size) <= Width
            ? [word]
            : word.EnumerateRunes().Chunk((int)(Width / size / 2)).Select(runes => string.Concat(runes)));
        foreach (string word in words)
        {
            if (line != "" && WidthOf($"{line} {word}", size) > Width)
            {
                yield return line;
                line = "";
            }

            line = line == "" ? word : $"{line} {word}";
        }

        yield return line;
    }
}
