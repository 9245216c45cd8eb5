using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>SVG path data.</summary>
internal static class Shapes
{
    public static string At(Point point) => $"{Markup.Number(point.X)} {Markup.Number(point.Y)}";

    public static string Line(Point from, Point to) => $"M{At(from)}L{At(to)}";

    /// <summary>Goes on from one point to another, on the parabola that has a third at its middle.</summary>
    public static string CurveOn(Point from, Point middle, Point to) =>
        $"Q{At((2 * middle) - (0.5 * (from + to)))} {At(to)}";

    public static string Polygon(IEnumerable<Point> corners) => $"M{string.Join('L', corners.Select(At))}Z";

    public static string Rectangle(Point corner, double width, double height) => Polygon(
        [corner, corner + new Point(width, 0), corner + new Point(width, height), corner + new Point(0, height)]);

    public static string Square(Point centre, double radius) =>
        Rectangle(centre - new Point(radius, radius), 2 * radius, 2 * radius);

    public static string Circle(Point centre, double radius)
    {
        string halfTurn = $"A{Markup.Number(radius)} {Markup.Number(radius)} 0 1 0 ";
        (string left, string right) = (At(centre - new Point(radius, 0)), At(centre + new Point(radius, 0)));
        return $"M{left}{halfTurn}{right}{halfTurn}{left}Z";
    }

    /// <summary>Two strokes through a point, the first along an arm.</summary>
    public static string Cross(Point centre, Point arm)
    {
        var across = new Point(-arm.Y, arm.X);
        return Line(centre - arm, centre + arm) + Line(centre - across, centre + across);
    }

    /// <summary>Each role has a shape of its own, and all look about as large as a circle of the radius.</summary>
    public static string Symbol(QubitRole role, Point centre, double radius)
    {
        string Regular(int sides, double size) => Polygon(Enumerable.Range(0, sides)
            .Select(corner => centre + Point.Polar(size * radius, (2 * Math.PI * corner / sides) - (Math.PI / 2))));
        return role switch
        {
            QubitRole.Parity => Square(centre, 0.92 * radius),
            QubitRole.Flag => Regular(3, 1.42),
            QubitRole.Proxy => Regular(4, 1.25),
            _ => Circle(centre, radius),
        };
    }
}
