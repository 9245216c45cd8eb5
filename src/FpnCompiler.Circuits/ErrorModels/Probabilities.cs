namespace FpnCompiler.Circuits;

/// <summary>Arithmetic on the probabilities of independent faults, accurate for the smallest.</summary>
internal static class Probabilities
{
    /// <summary>Stands in for 0 in a ratio: small enough never to matter, large enough to square.</summary>
    public const double Tiny = 1e-100;

    /// <summary>The probability that exactly one of two faults happens.</summary>
    public static double Xor(double p, double q) => (p * (1 - q)) + (q * (1 - p));

    /// <summary>The probability that an odd number of <paramref name="count"/> equally likely faults happen.</summary>
    public static double XorOfMany(double p, long count)
    {
        double odd = FromLogBias(count * LogBias(Math.Min(p, 1 - p)));
        return p > 0.5 && count % 2 == 1 ? 1 - odd : odd;
    }

    /// <summary>ln(1 − 2p), which adds over independent faults.</summary>
    /// <remarks>.NET's LogP1 and ExpM1 round 1 + x first, so the hyperbolic forms stand in for them.</remarks>
    public static double LogBias(double p) => -2 * Math.Atanh(p / (1 - p));

    public static double FromLogBias(double logBias)
    {
        double odds = Math.Tanh(-logBias / 2);
        return odds / (1 + odds);
    }

    /// <summary>Finite even for a certain fault.</summary>
    public static double Odds(double p) => p / Math.Max(1 - p, Tiny);

    /// <summary>The matching weight of given odds.</summary>
    public static double Weight(double odds) => -Math.Log(odds);
}
