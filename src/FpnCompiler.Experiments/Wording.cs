using System.Globalization;
using System.Numerics;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>Numbers, times and users' names as files, tables and plots spell them.</summary>
internal static class Wording
{
    public static string Number(double value) =>
        value.ToString(value != 0 && Math.Abs(value) < 1e-4 ? "0.#####e0" : "0.#########", CultureInfo.InvariantCulture);

    /// <summary>The number that a text spells, as programs write numbers; null if it spells none.</summary>
    public static double? ParseNumber(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>So many times a power of ten. Multiplying would round, and a label would show it.</summary>
    public static double Decimal(long digits, int exponent) =>
        ParseNumber(FormattableString.Invariant($"{digits}e{exponent}"))!.Value;

    public static string Count<T>(T value)
        where T : INumber<T> => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{Count(Math.Ceiling(seconds))} s",
        < 7200 => $"{Count(seconds / 60)} min",
        < 172_800 => $"{Count(seconds / 3600)} h",
        _ => $"{Count(seconds / 86_400)} days",
    };

    /// <summary>The first few words in quotes, and dots for any more.</summary>
    public static string Listed(IEnumerable<string> words, int most) => string.Join(", ", words.Take(most + 1)
        .Select((word, index) => index < most ? Spelling.Quote(word) : "...").DefaultIfEmpty("none"));

    /// <summary>One line without the control characters that would steer a terminal or break XML.</summary>
    public static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));
}
