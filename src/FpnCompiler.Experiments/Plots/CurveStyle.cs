using System.Xml.Linq;
using FpnCompiler.Experiments.Pictures;
using static FpnCompiler.Experiments.Pictures.Markup;

namespace FpnCompiler.Experiments.Plots;

/// <summary>Draws the parts of one curve. Neighbouring styles differ in their marker, for greyscale.</summary>
internal sealed class CurveStyle(Curve curve, int index)
{
    public const double MarkerRadius = 3.8;

    /// <summary>How far the arrow of an upper bound reaches below it.</summary>
    public const double ArrowLength = 17;

    private const double CapRadius = 2.4;

    // Okabe and Ito's palette, which colour-blind readers can tell apart, without its yellow.
    private static readonly string[] Colours =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9"];

    // Of about equal area. None points down, like the arrow of a bound. Null is a circle.
    private static readonly (double X, double Y)[]?[] Markers =
    [
        null, Regular(4, 45, 4.8), Regular(3, 0, 5.2), Regular(4, 0, 4.8),
        Regular(10, 0, 5.6, 2.5), Regular(3, 90, 5.2), Regular(8, 45, 6, 2.2), Regular(3, 270, 5.2),
    ];

    // Not negative, whatever a caller's style is.
    private readonly int number = (((curve.Style ?? index) % Count) + Count) % Count;

    /// <summary>How many styles there are. The numbers of colours and of markers have no common factor.</summary>
    public static int Count => Colours.Length * Markers.Length;

    private string Colour => Colours[number % Colours.Length];

    public XElement Line(IEnumerable<(double X, double Y)> points) =>
        Group("curve", "none", 1.5, curve.Dashed ? "6 4" : null).Holding(Through("polyline", points));

    /// <summary>An interval, with a cap at each end.</summary>
    public XElement Bar(double x, double top, double bottom) => Group("bar", "none", 1).Holding(
        Markup.Line(x, top, x, bottom),
        Markup.Line(x - CapRadius, top, x + CapRadius, top),
        Markup.Line(x - CapRadius, bottom, x + CapRadius, bottom));

    /// <summary>The arrow that hangs from an upper bound.</summary>
    public XElement Arrow(double x, double y)
    {
        const double Head = 4.5;
        double tip = y + ArrowLength;
        return Group("bound", Colour, 1).Holding(
            Markup.Line(x, y, x, tip - Head),
            Through("polygon", [(x - (Head / 2), tip - Head), (x + (Head / 2), tip - Head), (x, tip)]));
    }

    public XElement Marker(double x, double y)
    {
        XElement shape = Markers[number % Markers.Length] is { } corners
            ? Through("polygon", corners.Select(corner => (x + corner.X, y + corner.Y)))
            : Element("circle", ("cx", x), ("cy", y), ("r", MarkerRadius));
        return Group("marker", curve.Dashed ? "white" : Colour, curve.Dashed ? 1.2 : 0.5).Holding(shape);
    }

    // Corners at even angles, clockwise from the top, which take the radii in turn.
    private static (double X, double Y)[] Regular(int corners, double firstDegrees, params double[] radii) =>
    [
        .. Enumerable.Range(0, corners).Select(corner =>
        {
            (double sin, double cos) = Math.SinCos(double.DegreesToRadians(firstDegrees + (360.0 * corner / corners)));
            double radius = radii[corner % radii.Length];
            return (radius * sin, -radius * cos);
        }),
    ];

    private XElement Group(string kind, string fill, double width, string? dashes = null) => Element(
        "g", ("class", kind), ("fill", fill),
        ("stroke", Colour), ("stroke-width", width), ("stroke-dasharray", dashes));
}
