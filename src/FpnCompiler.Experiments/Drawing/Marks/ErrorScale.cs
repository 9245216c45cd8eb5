using System.Globalization;
using System.Xml.Linq;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>Colours for error rates, on a logarithmic scale whose ends are round numbers.</summary>
internal sealed class ErrorScale
{
    public const double Height = 44;

    private const double BarHeight = 10;
    private const double LeastError = 1e-6;

    // From light to dark, so that they also read in grey.
    private static readonly string[] Colours =
        ["#fde9a0", "#fcc55e", "#f7943f", "#e55c38", "#b92d48", "#7a1a57", "#37103f"];
    private static readonly int[] Mantissas = [1, 2, 5];

    // The ends of the bands, ascending. The first and the last band also take what lies beyond them.
    private readonly double[] ends;

    public ErrorScale(IEnumerable<double> errors)
    {
        double[] sorted = [.. errors.Select(error => Math.Max(error, LeastError)).DefaultIfEmpty(LeastError).Order()];
        double[] round =
            [.. Enumerable.Range(-6, 7).SelectMany(power => Mantissas.Select(m => Wording.Decimal(m, power)))];
        int first = Math.Max(0, Array.FindLastIndex(round, end => end <= sorted[0]));
        int last = Math.Max(first + 1, Array.FindIndex(round, end => end >= sorted[^1]));
        IsOpen = last - first > Colours.Length;
        ends = round[first..(Math.Min(last, first + Colours.Length) + 1)];
    }

    /// <summary>Whether some errors are beyond the last end.</summary>
    private bool IsOpen { get; }

    private int Bands => ends.Length - 1;

    public string ColourOf(double error) => ColourOfBand(Math.Clamp(ends.Count(end => end <= error) - 1, 0, Bands - 1));

    /// <summary>The bands under a caption, with their ends in per cent.</summary>
    public XElement Bar(string caption, double width)
    {
        const double Top = 17, Inset = 14, LabelSize = 10;
        double band = (width - (2 * Inset)) / Bands;
        string Label(int end) =>
            IsOpen && end == Bands ? "more" : (100 * ends[end]).ToString("0.####", CultureInfo.InvariantCulture);
        return Markup.Group(
            Markup.Text($"{caption} (%)", new Point(width / 2, 7), Figure.TextSize),
            Enumerable.Range(0, Bands).Select(i =>
                Markup.Path(Shapes.Rectangle(new Point(Inset + (i * band), Top), band, BarHeight))
                    .Filled(ColourOfBand(i))),
            Enumerable.Range(0, ends.Length).Select(i =>
                Markup.Text(Label(i), new Point(Inset + (i * band), Top + BarHeight + 9), LabelSize)));
    }

    private string ColourOfBand(int band) => Colours[band * (Colours.Length - 1) / Math.Max(2, Bands - 1)];
}
