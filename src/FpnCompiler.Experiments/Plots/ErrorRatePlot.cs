using System.Xml.Linq;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Experiments.Plots;
using FpnCompiler.Files;
using static FpnCompiler.Experiments.Pictures.Markup;

namespace FpnCompiler.Experiments;

/// <summary>Draws error rate against p or another key, with 95% intervals, to fit a column of a journal.</summary>
public static class ErrorRatePlot
{
    private const int MostCurves = 2000;
    private const string FewerCurves = "choose fewer with --filter, or other keys with --x or --group-by";

    // In pixels. Scaled to a column of 86 mm, the axes are set in 7.6 points and the legend in 7.1.
    private const double Width = 480;
    private const double Margin = 6;
    private const double Centre = Width / 2;
    private const double TitleSize = 16;
    private const double LegendSize = 14;
    private const double NoteSize = 11.5;
    private const double LineSpacing = 1.3;

    /// <summary>Sorts tasks into curves.</summary>
    /// <param name="results">The tasks.</param>
    /// <param name="options">The axes and the grouping.</param>
    /// <param name="warn">Told of tasks that are left out, and of curves that could mislead.</param>
    /// <exception cref="InputException">The metadata lacks what the options need.</exception>
    public static ImmutableArray<Curve> Curves(
        IReadOnlyList<TaskResult> results, PlotOptions options, Action<string>? warn = null)
    {
        ImmutableArray<Curve> curves = CurveGrouping.Of(results, options, warn);
        if (curves.Length > CurveStyle.Count)
        {
            warn?.Invoke(
                $"there are {curves.Length} curves and only {CurveStyle.Count} styles to tell them apart; "
                    + FewerCurves);
        }

        return curves;
    }

    /// <summary>The plot as an SVG document.</summary>
    /// <exception cref="InputException">There are no points, too many curves, or an x that no axis can hold.</exception>
    public static string ToSvg(IReadOnlyList<Curve> curves, PlotOptions options)
    {
        (double X, ErrorRate Rate)[] points = [.. curves.SelectMany(curve => curve.Points)];
        if (points.Length == 0 || curves.Count > MostCurves)
        {
            throw new InputException(
                $"a plot takes 1 to {MostCurves} curves, and this has {curves.Count}; {FewerCurves}");
        }

        if (points.Any(point => point.X != 0 && Math.Abs(point.X) is not (> 1e-30 and < 1e30)))
        {
            throw new InputException(
                $"the size of {Spelling.Quote(options.X)} must be from 1e-30 to 1e30 to be plotted");
        }

        XElement page =
            Element("g", ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", PlotArea.FontSize));
        double y = (options.Title is null ? 0 : AddLines(page, options.Title, TitleSize, Centre, 0)) + (2 * Margin);
        double titleBaseline = Margin + PlotArea.FontSize;
        var area = new PlotArea(curves, titleBaseline + Margin, y, Width - Margin);
        XElement rateTitle = Element(
            "text", ("x", -area.Centre.Y), ("y", titleBaseline),
            ("transform", "rotate(-90)"), ("text-anchor", "middle"));
        page.Add(area.Draw(), rateTitle.Holding(RateTitle(options.Rate)));
        y = AddLines(page, KeyTitle(options.X), PlotArea.FontSize, area.Centre.X, area.Bottom + 2);
        y = AddLegend(page, curves, y + (2 * Margin));
        string?[] notes =
        [
            "bars: 95% intervals",
            points.Any(point => point.Rate.Value == 0) ? "arrows: upper bounds" : null,
            curves.Any(curve => curve.IsEstimated) ? "hollow: estimated" : null,
        ];
        y = AddLines(page, string.Join("; ", notes.OfType<string>()), NoteSize, Centre, y + (Margin / 2));
        if (area.HasShifts)
        {
            y = AddLines(page, "overlapping points are shifted sideways", NoteSize, Centre, y);
        }

        int height = (int)(y + (1.5 * Margin));
        XElement svg = Element("svg", ("width", Width), ("height", height), ("viewBox", $"0 0 {Width} {height}"))
            .Holding(Element("rect", ("width", Width), ("height", height), ("fill", "white")), page);
        return svg.ToString().ReplaceLineEndings("\n") + "\n";
    }

    private static string RateTitle(RateKind rate) => rate switch
    {
        RateKind.OverK => "block error rate / k",
        RateKind.PerRound => "block error rate per round",
        RateKind.SinterPerRound => "error rate per round (sinter)",
        _ => "block error rate",
    };

    private static string KeyTitle(string key) => key switch
    {
        "p" => "physical error rate p",
        "d" => "distance d",
        _ => key,
    };

    /// <summary>Adds centred text below y, and returns its last baseline.</summary>
    private static double AddLines(XElement page, string text, double fontSize, double x, double y)
    {
        XElement group = Element("g", ("font-size", fontSize), ("text-anchor", "middle"));
        foreach (string line in TextFit.Lines(text, fontSize, 2 * (Width - Margin - x)))
        {
            y += LineSpacing * fontSize;
            group.Add(OnBaseline(x, y, line));
        }

        page.Add(group);
        return y;
    }

    /// <summary>Adds the legend below y, in as many columns as fit, and returns its lower edge.</summary>
    private static double AddLegend(XElement page, IReadOnlyList<Curve> curves, double y)
    {
        const double SampleLength = 28, Indent = SampleLength + Margin, LineHeight = LineSpacing * LegendSize;
        List<string>[] names =
            [.. curves.Select(curve => TextFit.Lines(curve.Name, LegendSize, Width - (2 * Margin) - Indent))];
        double widestName = names.SelectMany(lines => lines).Max(line => TextFit.Width(line, LegendSize));
        double columnWidth = Indent + widestName + Margin;
        int mostColumns = Math.Max(1, (int)((Width - Margin) / columnWidth));
        int rows = (curves.Count + mostColumns - 1) / mostColumns;
        int[][] columns = [.. Enumerable.Range(0, curves.Count).Chunk(rows)];
        XElement legend = Element("g", ("class", "legend"), ("font-size", LegendSize));
        foreach ((int column, int[] entries) in columns.Index())
        {
            double x = ((Width + Margin - (columns.Length * columnWidth)) / 2) + (column * columnWidth);
            double middle = y + (LineHeight / 2);
            foreach (int entry in entries)
            {
                var style = new CurveStyle(curves[entry], entry);
                legend.Add(curves[entry].Unjoined ? null : style.Line([(x, middle), (x + SampleLength, middle)]));
                legend.Add(style.Marker(x + (SampleLength / 2), middle));
                foreach (string line in names[entry])
                {
                    legend.Add(OnBaseline(x + Indent, middle + (0.33 * LegendSize), line));
                    middle += LineHeight;
                }
            }
        }

        page.Add(legend);
        return y + (LineHeight * columns.Max(entries => entries.Sum(entry => names[entry].Count)));
    }
}
