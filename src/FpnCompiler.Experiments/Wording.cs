using System.Globalization;
using System.Numerics;

namespace FpnCompiler.Experiments;

/// <summary>Numbers, times and users' names as tables and plots show them.</summary>
internal static class Wording
{
    public static string Number(double value) =>
        value.ToString(value != 0 && Math.Abs(value) < 1e-4 ? "0.#####e0" : "0.#########", CultureInfo.InvariantCulture);

    public static string Count(double value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(BigInteger value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long value) => Count((BigInteger)value);

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{Count(Math.Ceiling(seconds))} s",
        < 7200 => $"{Count(seconds / 60)} min",
        < 172_800 => $"{Count(seconds / 3600)} h",
        _ => $"{Count(seconds / 86_400)} days",
    };

    /// <summary>One line without the control characters that would steer a terminal or break XML.</summary>
    public static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));
}
