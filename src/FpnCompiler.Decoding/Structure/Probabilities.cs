namespace FpnCompiler.Decoding.Structure;

/// <summary>Arithmetic on the probabilities of independent faults.</summary>
internal static class Probabilities
{
    /// <summary>Stands in for 0 in a ratio: small enough never to matter, large enough to square.</summary>
    public const double Tiny = 1e-100;

    /// <summary>The probability that exactly one of two faults happens.</summary>
    public static double Xor(double p, double q) => (p * (1 - q)) + (q * (1 - p));

    /// <summary>Finite even for a certain fault.</summary>
    public static double Odds(double p) => p / Math.Max(1 - p, Tiny);

    /// <summary>The matching weight of given odds.</summary>
    public static double Weight(double odds) => -Math.Log(odds);
}
