namespace FpnCompiler.Geometry;

/// <summary>Which points are close to each other, by sweeps along the x axis.</summary>
internal static class Spacing
{
    // Nearer than this to a line, in the square of the points' unit, a point is on it.
    private const double OnTheLine = 1e-9;

    /// <summary>The least distance between two of the points; 1 if there is only one.</summary>
    public static double Least(Point[] points)
    {
        int[] order = Sorted(points);
        double least = double.PositiveInfinity;
        for (int i = 0; i < order.Length; i++)
        {
            Point from = points[order[i]];
            for (int j = i + 1; j < order.Length && points[order[j]].X - from.X < least; j++)
            {
                least = Math.Min(least, from.DistanceTo(points[order[j]]));
            }
        }

        return points.Length < 2 ? 1 : least;
    }

    /// <summary>For each point, the others within a distance.</summary>
    public static List<int>[] Within(Point[] points, double distance)
    {
        int[] order = Sorted(points);
        var near = new List<int>[points.Length];
        for (int i = 0; i < near.Length; i++)
        {
            near[i] = [];
        }

        for (int i = 0; i < order.Length; i++)
        {
            Point from = points[order[i]];
            for (int j = i + 1; j < order.Length && points[order[j]].X - from.X <= distance; j++)
            {
                if ((from - points[order[j]]).LengthSquared <= distance * distance)
                {
                    near[order[i]].Add(order[j]);
                    near[order[j]].Add(order[i]);
                }
            }
        }

        return near;
    }

    /// <summary>The pairs of edges with no end in common that cross, touch or overlap as straight lines.</summary>
    public static long Crossings(Point[] points, (int A, int B)[] edges)
    {
        var lefts = new Point[edges.Length];
        for (int i = 0; i < edges.Length; i++)
        {
            lefts[i] = new Point(Math.Min(points[edges[i].A].X, points[edges[i].B].X), 0);
        }

        int[] order = Sorted(lefts);
        long count = 0;
        for (int i = 0; i < order.Length; i++)
        {
            (int a, int b) = edges[order[i]];
            double right = Math.Max(points[a].X, points[b].X);
            for (int j = i + 1; j < order.Length && lefts[order[j]].X <= right; j++)
            {
                (int c, int d) = edges[order[j]];
                bool shareAnEnd = a == c || a == d || b == c || b == d;
                count += !shareAnEnd && Meet(points[a], points[b], points[c], points[d]) ? 1 : 0;
            }
        }

        return count;
    }

    /// <summary>The indices of the points from left to right, and in their own order where they tie.</summary>
    public static int[] Sorted(Point[] points)
    {
        int[] order = [.. Enumerable.Range(0, points.Length)];
        Array.Sort(order, (a, b) => points[a].X == points[b].X ? a - b : points[a].X.CompareTo(points[b].X));
        return order;
    }

    /// <summary>Whether ab meets cd, given that their ranges of x do.</summary>
    private static bool Meet(Point a, Point b, Point c, Point d) =>
        Math.Max(a.Y, b.Y) >= Math.Min(c.Y, d.Y) && Math.Max(c.Y, d.Y) >= Math.Min(a.Y, b.Y)
        && Side(a, b, c) * Side(a, b, d) <= 0 && Side(c, d, a) * Side(c, d, b) <= 0;

    private static int Side(Point from, Point to, Point point)
    {
        double area = (to - from).Cross(point - from);
        return area > OnTheLine ? 1 : area < -OnTheLine ? -1 : 0;
    }
}
