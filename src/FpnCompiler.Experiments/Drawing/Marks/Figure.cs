using System.Xml.Linq;
using FpnCompiler.Experiments.Pictures;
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
    private const double LeastWidth = 470;
    private const double TitleSize = 15;
    private const double LineSpacing = 1.45;
    private const double SwatchWidth = 23;
    private const double LeastLegendColumn = 36;

    private readonly List<XElement> parts = [];
    private double bottom;

    /// <summary>The room for its content.</summary>
    public double Width { get; } = Math.Max(least, LeastWidth);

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

    /// <summary>Adds entries in rows of equal columns. One that is too long for a column takes several.</summary>
    public void AddLegend(IEnumerable<LegendItem> items)
    {
        double rowHeight = (LineSpacing * TextSize) + 3;
        int columns = (int)(Width / LeastLegendColumn);
        XElement legend = Markup.Group().With("class", "legend");
        (int column, int rows) = (columns, 0);
        foreach ((XElement swatch, string label) in items)
        {
            int span = (int)Math.Ceiling((SwatchWidth + TextFit.Width(label, TextSize)) * columns / Width);
            if (column + span > columns)
            {
                (column, rows) = (0, rows + 1);
            }

            var at = new Point(column * Width / columns, (rows - 0.5) * rowHeight);
            legend.Add(Markup.Group(swatch).Moved(at + new Point(9, 0)));
            legend.Add(Markup.Text(label, at + new Point(SwatchWidth, 0), TextSize, "start"));
            column += span;
        }

        Add(legend, new Point(Width, rows * rowHeight));
    }

    /// <summary>The root element, on white.</summary>
    public XElement ToSvg()
    {
        (double width, double height) = (Math.Ceiling(Width + (2 * Margin)), Math.Ceiling(bottom + (2 * Margin)));
        XElement paper = Markup.Path(Shapes.Rectangle(default, width, height)).Filled(Palette.Paper);
        return Markup.Element("svg").Holding(new XAttribute(XNamespace.Xmlns + "xlink", Markup.Links), paper, parts)
            .With("width", width).With("height", height)
            .With("viewBox", $"0 0 {Markup.Number(width)} {Markup.Number(height)}")
            .With("font-family", "Helvetica, Arial, sans-serif").Filled(Palette.Ink)
            .With("stroke-linecap", "round").With("stroke-linejoin", "round");
    }

    private void AddLines(string text, double size, bool isTitle)
    {
        foreach (string line in TextFit.Lines(text, size, Width))
        {
            XElement element = Markup.Text(line, new Point(0, LineSpacing * size / 2), size, "start");
            Add(
                isTitle ? element.With("font-weight", "bold") : element.Filled(Palette.Soft),
                new Point(Width, LineSpacing * size));
        }
    }
}
