namespace FpnCompiler.Experiments.Plots;

/// <summary>A point as it is drawn, in pixels: a marker at Y, on a bar or an arrow from Top to Bottom.</summary>
internal readonly record struct Mark(double X, double Y, double Top, double Bottom, bool IsBound);

/// <summary>Sets marks side by side where they would hide each other.</summary>
internal static class Dodge
{
    // The pixels that keep two marks apart. Measured points are packed closely, so that they stay on their lines.
    private const double BetweenBounds = 8.5;
    private const double BetweenMarkers = 6;
    private const double BetweenBars = 4;

    // A mark goes less than half way to the next x, so that it is plain where it belongs, unless that x is very near.
    private const double ShareOfGap = 0.45;
    private const double LeastReach = BetweenBounds;
    private const double MostReach = 6 * BetweenBounds;

    // No shift makes a denser plot legible, and the time is quadratic.
    private const int MostMarks = 1000;

    /// <summary>How far to move each mark to the right: as little as it takes. Bounds give way to the rest.</summary>
    public static double[] Shifts(IReadOnlyList<Mark> marks)
    {
        double[] shifts = new double[marks.Count];
        if (marks.Count > MostMarks)
        {
            return shifts;
        }

        List<Mark> placed = [];
        foreach ((int index, Mark mark) in marks.Index().OrderBy(each => each.Item.IsBound))
        {
            double gap = marks.Select(other => Math.Abs(other.X - mark.X)).Where(distance => distance > BetweenBars)
                .DefaultIfEmpty(double.PositiveInfinity).Min();
            double reach = Math.Clamp(ShareOfGap * gap, LeastReach, MostReach);
            (double X, double Clearance)[] obstacles =
            [
                .. placed.Select(other => (X: other.X - mark.X, Clearance: Clearance(mark, other)))
                    .Where(other => other.Clearance > 0 && Math.Abs(other.X) < reach + other.Clearance),
            ];
            shifts[index] = LeastShift(obstacles, reach);
            placed.Add(mark with { X = mark.X + shifts[index] });
        }

        return shifts;
    }

    private static double Clearance(Mark a, Mark b)
    {
        bool areLevel = Math.Abs(a.Y - b.Y) < 1.5 * CurveStyle.MarkerRadius;
        bool overlap = Math.Min(a.Bottom, b.Bottom) - Math.Max(a.Top, b.Top) > 1;
        return !areLevel && !overlap ? 0
            : a.IsBound || b.IsBound ? BetweenBounds
            : areLevel ? BetweenMarkers
            : BetweenBars;
    }

    // In half pixels. If no place is free, the one where the worst overlap is least.
    private static double LeastShift((double X, double Clearance)[] obstacles, double reach) =>
        obstacles.Length == 0 ? 0 : Enumerable.Range(0, (int)(2 * reach) + 1)
            .SelectMany(step => new[] { step / 2.0, -step / 2.0 })
            .MinBy(shift => obstacles.Max(other => Math.Max(0, other.Clearance - Math.Abs(other.X - shift))));
}
