namespace FpnCompiler.Geometry;

/// <summary>A point of the plane, or a vector. As in Stim's diagrams, y grows downwards.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double LengthSquared => (X * X) + (Y * Y);

    public double Length => Math.Sqrt(LengthSquared);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);

    public static Point Polar(double length, double angle) => new(length * Math.Cos(angle), length * Math.Sin(angle));

    public static Point Mean(IReadOnlyCollection<Point> points)
    {
        Point sum = default;
        foreach (Point point in points)
        {
            sum += point;
        }

        return 1.0 / Math.Max(1, points.Count) * sum;
    }

    /// <summary>The corners of the least upright rectangle round some points.</summary>
    public static (Point Low, Point High) Bounds(IEnumerable<Point> points)
    {
        var low = new Point(double.PositiveInfinity, double.PositiveInfinity);
        Point high = -1 * low;
        foreach ((double x, double y) in points)
        {
            low = new Point(Math.Min(low.X, x), Math.Min(low.Y, y));
            high = new Point(Math.Max(high.X, x), Math.Max(high.Y, y));
        }

        return (low, high);
    }

    public double DistanceTo(Point other) => (this - other).Length;

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);

    /// <summary>Positive if the other vector is at a greater angle, by less than half a turn.</summary>
    public double Cross(Point other) => (X * other.Y) - (Y * other.X);

    /// <summary>The point turned about the origin by the angle of a unit vector.</summary>
    public Point Turned(Point by) => new((X * by.X) - (Y * by.Y), (X * by.Y) + (Y * by.X));

    /// <summary>Rounding also hides the last bits of sines and cosines, which differ between platforms.</summary>
    public Point Rounded(int digits) => new(Math.Round(X, digits) + 0.0, Math.Round(Y, digits) + 0.0);
}
