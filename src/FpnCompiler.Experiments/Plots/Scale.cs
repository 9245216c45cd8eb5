namespace FpnCompiler.Experiments.Plots;

/// <summary>Places values along an axis.</summary>
/// <param name="IsLog">Whether it is logarithmic.</param>
/// <param name="Least">The value at <paramref name="From"/>.</param>
/// <param name="Most">The value at <paramref name="To"/>.</param>
/// <param name="From">A position in pixels.</param>
/// <param name="To">Another.</param>
internal sealed record Scale(bool IsLog, double Least, double Most, double From, double To)
{
    // Values that agree to this fraction are drawn as one, since labels that told them apart would not fit.
    private const double Sameness = 1e-6;

    /// <summary>A scale whose values reach from one position to another. A lone value lies in the middle.</summary>
    public static Scale Spanning(IReadOnlyCollection<double> values, bool isLog, double from, double to)
    {
        (double least, double most) = (values.Min(), values.Max());
        if (most - least > Sameness * Math.Abs(most))
        {
            return new(isLog, least, most, from, to);
        }

        double margin = Math.Max(1, Math.Abs(most) / 10);
        return isLog ? new(true, least / 2, most * 2, from, to) : new(false, least - margin, most + margin, from, to);
    }

    public double Position(double value) =>
        From + ((To - From) * (Linear(value) - Linear(Least)) / (Linear(Most) - Linear(Least)));

    /// <summary>The same scale, continued to other ends.</summary>
    public Scale Extended(double from, double to) => new(IsLog, Value(from), Value(to), from, to);

    private double Value(double position)
    {
        double linear = Linear(Least) + ((Linear(Most) - Linear(Least)) * (position - From) / (To - From));
        return IsLog ? Math.Max(Math.Pow(10, linear), double.Epsilon) : linear;
    }

    private double Linear(double value) => IsLog ? Math.Log10(value) : value;
}
