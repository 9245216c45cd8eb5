namespace FpnCompiler.Algorithms;

/// <summary>Confidence intervals for the probability behind a count of failures.</summary>
internal static class Binomial
{
    /// <summary>
    /// The exact sums grow with the root of the count, and from here on the normal interval agrees with them to six
    /// digits.
    /// </summary>
    public const int NormalFrom = 1_000_000;

    private const double Alpha = 0.05;

    /// <summary>
    /// The exact (Clopper–Pearson) 95% interval. With no failures its upper end is the one-sided bound, about
    /// 3 / shots.
    /// </summary>
    public static (double Low, double High) Interval(long failures, long shots)
    {
        if (failures == 0)
        {
            return (0, shots == 0 ? 1 : Root(1 - Alpha, shots));
        }

        if (failures == shots)
        {
            return (Math.Pow(Alpha, 1.0 / shots), 1);
        }

        double value = (double)failures / shots;
        if (Math.Min(failures, shots - failures) > NormalFrom)
        {
            return NormalInterval(value, shots);
        }

        double width = 8.0 * Math.Sqrt(Math.Min(failures, shots - failures)) / shots;
        return (
            Solve(failures, shots, Alpha / 2, Math.Max(0, value - width), value),
            Solve(failures + 1, shots, 1 - (Alpha / 2), value, Math.Min(1, value + width)));
    }

    public static (double Low, double High) NormalInterval(double value, double shots)
    {
        double half = 1.959963984540054 * Math.Sqrt(value * (1 - value) / shots);
        return (value - half, value + half);
    }

    /// <summary>1 − (1 − whole)^(1 / parts), by series where the subtractions would cancel.</summary>
    public static double Root(double whole, double parts)
    {
        double exponent = (whole < 1e-6 ? whole * (1 + (whole / 2)) : -Math.Log(1 - whole)) / parts;
        return exponent < 1e-6 ? exponent * (1 - (exponent / 2)) : 1 - Math.Exp(-exponent);
    }

    // The p at which k or more failures have the given chance.
    private static double Solve(long k, long shots, double chance, double low, double high)
    {
        for (int step = 0; step < 40; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = AtLeast(k, shots, middle) < chance ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    // Sums binomial terms outwards from the mode, each relative to it, so that no factorial is needed.
    private static double AtLeast(long k, long shots, double p)
    {
        long mode = Math.Min(shots, (long)((shots + 1.0) * p));
        double odds = p / (1 - p), all = 0, tail = 0, term = 1;
        for (long i = mode; i <= shots && term > 1e-17; i++)
        {
            all += term;
            tail += i >= k ? term : 0;
            term *= odds * (shots - i) / (i + 1);
        }

        term = 1;
        for (long i = mode - 1; i >= 0 && term > 1e-17; i--)
        {
            term *= (i + 1) / (odds * (shots - i));
            all += term;
            tail += i >= k ? term : 0;
        }

        return tail / all;
    }
}
