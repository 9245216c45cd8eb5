using System.Globalization;
using System.Xml.Linq;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Pictures;

/// <summary>
/// SVG elements. They use attributes and no style sheet, so that any editor or converter reads them. Lengths are in
/// px, and y grows downwards.
/// </summary>
internal static class Markup
{
    public static readonly XNamespace Links = "http://www.w3.org/1999/xlink";

    private static readonly XNamespace Names = "http://www.w3.org/2000/svg";

    public static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    /// <summary>An element. Numbers are rounded to a hundredth, and an attribute that is null is left out.</summary>
    public static XElement Element(string name, params ReadOnlySpan<(string Name, object? Value)> attributes)
    {
        var element = new XElement(Names + name);
        foreach ((string key, object? value) in attributes)
        {
            element.SetAttributeValue(key, value is double number ? Math.Round(number, 2) : value);
        }

        return element;
    }

    /// <summary>Adds text or elements, and returns the parent.</summary>
    public static XElement Holding(this XElement parent, params object?[] content)
    {
        parent.Add(content);
        return parent;
    }

    public static XElement Group(params object?[] content) => Element("g").Holding(content);

    public static XElement With(this XElement element, string attribute, string value)
    {
        element.SetAttributeValue(attribute, value);
        return element;
    }

    public static XElement With(this XElement element, string attribute, double value) =>
        element.With(attribute, Number(value));

    public static XElement Filled(this XElement element, string colour) => element.With("fill", colour);

    public static XElement Stroked(this XElement element, string colour, double width) =>
        element.With("stroke", colour).With("stroke-width", width);

    public static XElement Moved(this XElement element, Point by) =>
        element.With("transform", $"translate({Number(by.X)} {Number(by.Y)})");

    /// <summary>Many shapes of one style make one path, which keeps a large chip quick to show.</summary>
    public static XElement Path(params IEnumerable<string> shapes) =>
        Element("path").With("d", string.Concat(shapes.DefaultIfEmpty("M0 0"))).Filled("none");

    /// <summary>Text whose middle, or else whose start or end, is at a point.</summary>
    public static XElement Text(string text, Point at, double size, string anchor = "middle")
    {
        // Capitals and digits are about 0.7 of the size high.
        const double HalfHeight = 0.35;
        return OnBaseline(at.X, at.Y + (HalfHeight * size), Wording.Printable(text))
            .With("font-size", size).With("text-anchor", anchor);
    }

    /// <summary>Text whose baseline is at y.</summary>
    public static XElement OnBaseline(double x, double y, params object?[] content) =>
        Element("text", ("x", x), ("y", y)).Holding(content);

    public static XElement Line(double x1, double y1, double x2, double y2) =>
        Element("line", ("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2));

    /// <summary>A polyline or a polygon.</summary>
    public static XElement Through(string name, IEnumerable<(double X, double Y)> points) =>
        Element(name, ("points", string.Join(' ', points.Select(at => $"{Number(at.X)},{Number(at.Y)}"))));
}
