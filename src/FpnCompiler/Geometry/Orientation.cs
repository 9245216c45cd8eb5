namespace FpnCompiler.Geometry;

/// <summary>Turns a layout so that it takes the least upright rectangle, and moves it to the origin.</summary>
internal static class Orientation
{
    /// <summary>Positions are rounded to a thousandth of a pitch.</summary>
    public const int Digits = 3;

    // Upright rectangles whose areas differ by less than this share count as equal.
    private const double Tie = 1e-6;

    /// <summary>
    /// Sites of a square lattice, turned by 45 degrees if that sets the data qubits upright. Coordinates stay whole
    /// numbers, as Crumble needs, so the pitch may be √2.
    /// </summary>
    public static Point[] OnIntegers(Point[] sites, int[] data)
    {
        Point[] turned = Array.ConvertAll(sites, site => site.Turned(new Point(1, 1)));
        double AreaOfData(Point[] points) => Area(data.Length == 0 ? points : Array.ConvertAll(data, i => points[i]));
        return AtOrigin(Reading(AreaOfData(turned) / 2 < AreaOfData(sites) ? turned : sites));
    }

    /// <summary>Any positions, upright and scaled to a pitch of 1.</summary>
    public static Point[] InPitches(Point[] points)
    {
        double pitch = Spacing.Least(points);
        Point[] placed = AtOrigin(Standing(Upright(points)));
        return Array.ConvertAll(placed, point => (pitch > 0 ? 1 / pitch * point : point).Rounded(Digits));
    }

    /// <summary>Turned by whole degrees.</summary>
    public static Point[] Upright(Point[] points)
    {
        (Point[] best, double least) = (points, double.PositiveInfinity);
        for (int degrees = 0; degrees < 90; degrees++)
        {
            Point turn = Point.Polar(1, double.DegreesToRadians(degrees)).Rounded(12);
            Point[] turned = Array.ConvertAll(points, point => point.Turned(turn));
            double area = Area(turned);
            if (area < least * (1 - Tie))
            {
                (best, least) = (turned, area);
            }
        }

        return best;
    }

    public static Point[] Transposed(Point[] points) => Array.ConvertAll(points, point => new Point(point.Y, point.X));

    /// <summary>No taller than wide, with its weight at the bottom, so that a triangle stands on a side.</summary>
    private static Point[] Standing(Point[] points)
    {
        (Point low, Point high) = Point.Bounds(points);
        Point[] wide = high.Y - low.Y > high.X - low.X ? Transposed(points) : points;
        (low, high) = Point.Bounds(wide);
        return 2 * Point.Mean(wide).Y < low.Y + high.Y ? Array.ConvertAll(wide, point => -1 * point) : wide;
    }

    /// <summary>Mirrored so that the first qubit is at the top left, with the second to its right.</summary>
    private static Point[] Reading(Point[] points)
    {
        Point step = points[Math.Min(1, points.Length - 1)] - points[0];
        Point[] rows = Math.Abs(step.Y) > Math.Abs(step.X) ? Transposed(points) : points;
        Point inwards = Point.Mean(rows) - rows[0];
        return Array.ConvertAll(
            rows, point => new Point(inwards.X < 0 ? -point.X : point.X, inwards.Y < 0 ? -point.Y : point.Y));
    }

    private static Point[] AtOrigin(Point[] points)
    {
        Point low = Point.Bounds(points).Low;
        return Array.ConvertAll(points, point => point - low);
    }

    private static double Area(Point[] points)
    {
        (Point low, Point high) = Point.Bounds(points);
        return (high.X - low.X) * (high.Y - low.Y);
    }
}
