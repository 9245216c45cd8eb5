using System.Globalization;
using System.Xml.Linq;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>SVG elements. They use attributes and no style sheet, so that any editor or converter reads them.</summary>
internal static class Markup
{
    public static readonly XNamespace Names = "http://www.w3.org/2000/svg";
    public static readonly XNamespace Links = "http://www.w3.org/1999/xlink";

    public static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    public static XElement Element(string name, params object?[] content) => new(Names + name, content);

    public static XElement Group(params object?[] content) => Element("g", content);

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
        return Element("text", Wording.Printable(text))
            .With("x", at.X).With("y", at.Y + (HalfHeight * size)).With("font-size", size).With("text-anchor", anchor);
    }
}
