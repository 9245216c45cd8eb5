using System.Globalization;
using System.Numerics;

namespace FpnCompiler.Experiments;

/// <summary>A failure probability with its exact (Clopper–Pearson) 95% confidence interval.</summary>
/// <param name="Value">Failures over shots.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end. With no failures it is the one-sided 95% bound, about 3 / shots.</param>
public readonly record struct ErrorRate(double Value, double Low, double High)
{
    private const double Alpha = 0.05;

    // The exact sums grow with the root of the count, and from here on the normal interval agrees with them to six
    // digits.
    private const int NormalFrom = 1_000_000;

    /// <summary>The rate of <paramref name="failures"/> in <paramref name="shots"/> independent trials.</summary>
    public static ErrorRate Of(long failures, long shots)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(failures);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(failures, shots);
        if (failures == 0)
        {
            return new(0, 0, shots == 0 ? 1 : Root(1 - Alpha, shots));
        }

        if (failures == shots)
        {
            return new(1, Math.Pow(Alpha, 1.0 / shots), 1);
        }

        double value = (double)failures / shots;
        if (Math.Min(failures, shots - failures) > NormalFrom)
        {
            return Normal(value, shots);
        }

        double width = 8.0 * Math.Sqrt(Math.Min(failures, shots - failures)) / shots;
        return new(
            value,
            Solve(failures, shots, Alpha / 2, Math.Max(0, value - width), value),
            Solve(failures + 1, shots, 1 - (Alpha / 2), value, Math.Min(1, value + width)));
    }

    /// <summary>The rate divided by the number of logical qubits, as arXiv:2409.14283 normalises it.</summary>
    public ErrorRate Over(int k) => new(Value / k, Low / k, High / k);

    /// <summary>The rate r of one round, such that 1 − (1 − r)^rounds is this rate.</summary>
    public ErrorRate PerRound(int rounds) => new(Root(Value, rounds), Root(Low, rounds), Root(High, rounds));

    /// <summary>
    /// The rate of one round as sinter's <c>shot_error_rate_to_piece_error_rate</c> defines it: each of the observables
    /// flips independently in each round, and two flips cancel. For one observable it is (1 − (1 − 2P)^(1/rounds)) / 2.
    /// </summary>
    public ErrorRate SinterPerRound(int rounds, int observables)
    {
        return new(Convert(Value), Convert(Low), Convert(High));

        double Convert(double block)
        {
            double each = Root(block, observables);
            double flip = each <= 0.5 ? Root(2 * each, rounds) / 2 : 1 - (Root(2 * (1 - each), rounds) / 2);
            return Root(flip, 1.0 / observables);
        }
    }

    /// <summary>The rate and its interval, as <c>1.20e-4 [9.8e-5, 1.5e-4]</c>; with no failures, <c>&lt; 3.0e-6</c>.</summary>
    public override string ToString()
    {
        // A narrow interval needs a third digit for its ends to differ.
        string ends = High - Low < 0.2 * Value ? "0.00e0" : "0.0e0";
        return Value == 0 ? $"< {Text(High, ends)}" : $"{Text(Value, "0.00e0")} [{Text(Low, ends)}, {Text(High, ends)}]";

        static string Text(double rate, string format) => rate.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary><see cref="Of"/> for counts beyond 64 bits, which estimates of rare failures are written as.</summary>
    internal static ErrorRate OfAnySize(BigInteger failures, BigInteger shots)
    {
        if (shots <= TaskResult.MostShots)
        {
            return Of((long)failures, (long)shots);
        }

        if (failures > NormalFrom)
        {
            return Normal((double)failures / (double)shots, (double)shots);
        }

        // So few failures are Poisson, and their interval scales with the shots.
        ErrorRate rate = Of((long)failures, TaskResult.MostShots);
        double scale = TaskResult.MostShots / (double)shots;
        return new(rate.Value * scale, rate.Low * scale, rate.High * scale);
    }

    private static ErrorRate Normal(double value, double shots)
    {
        double half = 1.959963984540054 * Math.Sqrt(value * (1 - value) / shots);
        return new(value, value - half, value + half);
    }

    // 1 - (1 - whole)^(1 / parts), by series where the subtractions would cancel.
    private static double Root(double whole, double parts)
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
