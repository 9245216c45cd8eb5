using System.Xml.Linq;

namespace FpnCompiler.Experiments.Plots;

/// <summary>Makes the SVG elements of a plot. Lengths are in pixels, and y grows downwards.</summary>
internal static class PlotSvg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <summary>An element. Numbers are rounded to a hundredth, and an attribute that is null is left out.</summary>
    public static XElement Element(string name, params ReadOnlySpan<(string Name, object? Value)> attributes)
    {
        var element = new XElement(Namespace + name);
        foreach ((string key, object? value) in attributes)
        {
            element.SetAttributeValue(key, value is double number ? Math.Round(number, 2) : value);
        }

        return element;
    }

    /// <summary>Adds text or elements, and returns the parent.</summary>
    public static XElement With(this XElement parent, params object?[] content)
    {
        parent.Add(content);
        return parent;
    }

    /// <summary>Text whose baseline is at y.</summary>
    public static XElement Text(double x, double y, params object?[] content) =>
        Element("text", ("x", x), ("y", y)).With(content);

    public static XElement Line(double x1, double y1, double x2, double y2) =>
        Element("line", ("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2));

    /// <summary>A polyline or a polygon.</summary>
    public static XElement Through(string name, IEnumerable<(double X, double Y)> points)
    {
        IEnumerable<string> pairs = points.Select(at => FormattableString.Invariant($"{at.X:0.##},{at.Y:0.##}"));
        return Element(name, ("points", string.Join(' ', pairs)));
    }
}
