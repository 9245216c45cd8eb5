using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>The checks as tinted polygons.</summary>
internal static class Plaquettes
{
    // Plaquettes that add up to more than this many times the patch's area would hide each other.
    private const double MostCover = 1.25;

    // In pitches: how far the plaquette of two qubits reaches to the side.
    private const double LensWidth = 0.3;

    private static readonly string[] ColourNames = ["red", "green", "blue"];

    /// <summary>Null if they would overlap too much to be read.</summary>
    public static XElement? Of(CompiledFolder folder, Frame frame)
    {
        (string Tint, Point[] Corners)[] faces =
        [
            .. Faces(folder.Checks).Where(twins => twins[0].Data.Length > 1)
                .Select(twins => (KindOf(twins).Tint, Corners(twins[0], frame))),
        ];
        double patch = Area(Hull([.. faces.SelectMany(face => face.Corners)]));
        if (faces.Sum(face => Area(face.Corners)) > MostCover * patch)
        {
            return null;
        }

        return Markup.Group(faces.GroupBy(face => face.Tint).Select(alike =>
            Markup.Path(alike.Select(face => Shapes.Polygon(face.Corners))).Filled(alike.Key)
                .Stroked(Palette.Paper, frame.Line)));
    }

    public static IEnumerable<LegendItem> Legend(DrawnCheck[] checks) =>
        Faces(checks).OrderBy(twins => twins[0].Colour).Select(KindOf).Distinct()
            .Select(kind => new LegendItem(Markup.Path(Shapes.Square(default, 7)).Filled(kind.Tint), kind.Name));

    /// <summary>The checks, with those of one support together.</summary>
    private static IEnumerable<DrawnCheck[]> Faces(DrawnCheck[] checks) =>
        checks.GroupBy(check => string.Join(' ', check.Data), (_, twins) => twins.ToArray());

    private static (string Name, string Tint) KindOf(DrawnCheck[] twins) => twins switch
    {
        [{ Colour: int colour } first, ..] => ($"{ColourNames[colour]} face", Palette.Of(first.Basis, colour)),
        [var only] => ($"{only.Basis} check", Palette.Of(only.Basis, colour: null)),
        _ => ("X and Z check", Palette.BothChecks),
    };

    /// <summary>Two qubits make no polygon, so their ancillas join them, or else points on either side.</summary>
    private static Point[] Corners(DrawnCheck check, Frame frame)
    {
        Point[] data = [.. check.Data.Select(qubit => frame[qubit])];
        if (data is not [Point a, Point b])
        {
            return Hull(data);
        }

        Point[] withAncillas = Hull([a, b, .. check.Ancillas.Select(qubit => frame[qubit])]);
        double length = Math.Max(a.DistanceTo(b), frame.Pitch);
        Point aside = LensWidth * frame.Pitch / length * new Point(a.Y - b.Y, b.X - a.X);
        return Area(withAncillas) > length * aside.Length / 2
            ? withAncillas
            : Hull([a, b, (0.5 * (a + b)) + aside, (0.5 * (a + b)) - aside]);
    }

    /// <summary>The convex hull, by Andrew's monotone chain. All hulls go round the same way.</summary>
    private static Point[] Hull(Point[] points)
    {
        static IEnumerable<Point> Chain(IEnumerable<Point> sorted)
        {
            List<Point> chain = [];
            foreach (Point point in sorted)
            {
                while (chain.Count > 1 && (chain[^1] - chain[^2]).Cross(point - chain[^2]) <= 0)
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(point);
            }

            return chain.SkipLast(1);
        }

        Point[] sorted = [.. points.OrderBy(point => point.X).ThenBy(point => point.Y)];
        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted))];
    }

    private static double Area(Point[] corners) =>
        corners.Select((corner, i) => corner.Cross(corners[(i + 1) % corners.Length])).Sum() / 2;
}
