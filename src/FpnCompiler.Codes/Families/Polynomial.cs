using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>Reads polynomials over GF(2) in x, y and z = xy, such as <c>1 + x^2 + x*y^-1</c>.</summary>
internal static partial class Polynomial
{
    /// <summary>The exponents of each term, in the order written, modulo x^l = y^m = 1.</summary>
    public static (int X, int Y)[] Parse(string text, int l, int m, Place place)
    {
        string[] terms = string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c is not ('{' or '}')))
            .ToLowerInvariant().Replace("**", "^").Split('+');
        if (terms.Length > CodeLimits.CheckWeight)
        {
            throw new InputException(
                place, $"the polynomial has more terms than the limit of {CodeLimits.CheckWeight}");
        }

        List<(int, int)> powers = [];
        foreach (string term in terms)
        {
            Match match = Term().Match(term);
            if (!match.Success || (m == 1 && (match.Groups["y"].Success || match.Groups["z"].Success)))
            {
                throw new InputException(
                    place,
                    $"expected a term such as 1, x or {(m == 1 ? "x^3" : "x^3*y^2")}, but found {Spelling.Quote(term)}");
            }

            long z = Exponent(match.Groups["z"]);
            (int, int) power = (Modulo(Exponent(match.Groups["x"]) + z, l), Modulo(Exponent(match.Groups["y"]) + z, m));
            powers.Add(!powers.Contains(power)
                ? power
                : throw new InputException(
                    place,
                    $"the term {Spelling.Quote(term)} equals an earlier one at this size, and they would cancel"));
        }

        return [.. powers];
    }

    private static long Exponent(Group factors) => factors.Captures
        .Sum(factor => factor.Length == 1 ? 1 : long.Parse(factor.ValueSpan[2..], CultureInfo.InvariantCulture));

    private static int Modulo(long exponent, int order) => (int)(((exponent % order) + order) % order);

    [GeneratedRegex(
        @"^(1|(((?<x>x(\^-?[0-9]{1,9})?)|(?<y>y(\^-?[0-9]{1,9})?)|(?<z>z(\^-?[0-9]{1,9})?))\*?){1,4})$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Term();
}
