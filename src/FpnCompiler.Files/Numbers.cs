using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace FpnCompiler.Files;

/// <summary>
/// Reads numbers as people type them, the same in every locale. A spelling that could mean two numbers is refused with
/// an <see cref="InputException"/>, whose place is the <c>name</c> given: an option, such as <c>--rounds</c>.
/// </summary>
internal static partial class Numbers
{
    /// <summary>
    /// A whole number in a range: <c>1000</c>, <c>1e3</c>, <c>1_000</c>, <c>1,000</c>, <c>1k</c> or <c>2.5M</c>.
    /// </summary>
    public static T Whole<T>(string text, string name, T least, T most)
        where T : IBinaryInteger<T>
    {
        // Bare digits are the usual case, and should not cost every command the start-up of regular expressions.
        bool bare = T.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out T? value);
        return bare && value! >= least && value! <= most ? value! : SpelledOut(text, name, least, most);
    }

    /// <summary>A real number, such as <c>0.5</c>, <c>1e-3</c> or <c>inf</c>. The caller checks its range.</summary>
    public static double Real(string text, string name) => text.Trim().ToLowerInvariant() is "inf" or "infinity"
        ? double.PositiveInfinity
        : Finite(Plain(text), text, name);

    /// <summary>A finite real number, or a percentage such as <c>0.1%</c>. The caller checks its range.</summary>
    public static double Probability(string text, string name) =>
        Finite(text.Trim() is [.. var number, '%'] ? Plain(number, shift: -2) : Plain(text), text, name);

    /// <summary>Probabilities between commas. <c>1,5e-3</c> is refused, since its comma may be a decimal one.</summary>
    public static double[] Probabilities(string text, string name)
    {
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return DecimalComma().IsMatch(text)
            ? throw Error(name, text, "could be a list or have a decimal comma; use a decimal point, or spaces")
            : [.. parts.DefaultIfEmpty(text).Select(part => Probability(part, name))];
    }

    /// <summary>
    /// Whether a word is meant as one or more numbers, rightly spelled or not, and not as a name or a path.
    /// </summary>
    public static bool Resembles(string text) => NumberCharacters().IsMatch(text);

    /// <summary>A number rounded to so many significant decimal digits.</summary>
    public static double Significant(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A finite number as programs write it, with none of the other spellings.</summary>
    public static bool TryFinite(string? text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static T SpelledOut<T>(string text, string name, T least, T most)
        where T : IBinaryInteger<T>
    {
        string word = text.Trim();
        if (PointOrThousands().IsMatch(word))
        {
            string digits = word.Replace(".", "");
            throw Error(name, text, $"could mean two numbers; write {digits} if the point marks thousands");
        }

        word = GroupedThousands().IsMatch(word) ? word.Replace(",", "") : word;
        string plain = word switch
        {
            [.. var number, 'k' or 'K'] => Plain(number, shift: 3),
            [.. var number, 'M'] => Plain(number, shift: 6),
            _ => Plain(word),
        } ?? throw Error(name, text, "is not a whole number");

        // Rounding to a double first keeps 1e999999 from being written out.
        double rounded = double.Parse(plain, CultureInfo.InvariantCulture);
        if (Math.Abs(rounded) <= (double)UInt128.MaxValue)
        {
            if (!BigInteger.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out BigInteger value))
            {
                throw Error(name, text, "is not a whole number");
            }

            if (value >= BigInteger.CreateChecked(least) && value <= BigInteger.CreateChecked(most))
            {
                return T.CreateChecked(value);
            }
        }

        (string side, T limit) = rounded < double.CreateChecked(least) ? ("small", least) : ("large", most);
        throw Error(name, text, FormattableString.Invariant($"is too {side}; the limit is {limit}"));
    }

    private static double Finite(string? plain, string text, string name)
    {
        if (plain is null)
        {
            string withPoint = text.Trim().Replace(',', '.');
            throw Error(name, text, !text.Contains(',') || Plain(withPoint.TrimEnd('%')) is null ? "is not a number"
                : GroupedThousands().IsMatch(text)
                    ? $"could mean two numbers; write {text.Replace(",", "")} or {withPoint}"
                : $"has a decimal comma; write {withPoint}");
        }

        double value = double.Parse(plain, CultureInfo.InvariantCulture);
        bool underflow = value == 0 && plain.Split('e')[0].AsSpan().ContainsAnyInRange('1', '9');
        return !double.IsFinite(value) ? throw Error(name, text, "is too large")
            : underflow ? throw Error(name, text, "is too close to 0")
            : value == 0 ? 0 // Not -0, which would print its sign.
            : value;
    }

    // The number times 10^shift, as .NET parses it; null if it is none. Shifting the text keeps 0.1% exactly 0.001.
    private static string? Plain(string word, int shift = 0)
    {
        if (Scientific().Match(word.Trim()) is not { Success: true } match)
        {
            return null;
        }

        int exponent = match.Groups["exponent"] is { Success: true } given
            ? int.Parse(given.Value, CultureInfo.InvariantCulture) : 0;
        return FormattableString.Invariant($"{match.Groups["digits"].Value.Replace("_", "")}e{exponent + shift}");
    }

    private static InputException Error(string name, string text, string cause) =>
        new(new Place(name), $"{Spelling.Quote(text)} {cause}");

    [GeneratedRegex(@"^(?<digits>[+-]?([0-9]+(_[0-9]+)*\.?[0-9]*|\.[0-9]+))([eE](?<exponent>[+-]?[0-9]{1,6}))?$")]
    private static partial Regex Scientific();

    [GeneratedRegex("^[1-9][0-9]{0,2}(,[0-9]{3})+$")]
    private static partial Regex GroupedThousands();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(\.[0-9]{3})+$")]
    private static partial Regex PointOrThousands();

    // Bare digits, a comma, and digits with no point of their own.
    [GeneratedRegex(@"(^|[,\s])[+-]?[0-9]*,[0-9]+(?![0-9.])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[+-]?[.,]?[0-9][-+0-9.,_%eE\s]*$")]
    private static partial Regex NumberCharacters();
}
