using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Hyperbolic;

/// <summary>Reads words such as <c>(aabB)^3</c> or <c>a^2*b^-1</c>. A capital is an inverse.</summary>
internal static partial class Relator
{
    private const int MaxDepth = 32;

    /// <summary>The word's letters, freely reduced.</summary>
    public static int[] Parse(string text, Tiling tiling, Place place)
    {
        Stack<List<int>> open = [];
        List<int> word = [];

        // Letters that cancel, or are copied out of brackets, count here too.
        long written = 0;
        foreach (Match token in Token().Matches(text))
        {
            char c = token.Value[0];
            if (c == '(')
            {
                open.Push(
                    open.Count < MaxDepth ? word : throw Error($"brackets nest deeper than the limit of {MaxDepth}"));
                word = [];
            }
            else
            {
                List<int> factor = c == ')' ? word : [Letter(c)];
                word = c != ')' ? word : open.Count > 0 ? open.Pop() : throw Error("a ')' has no '('");
                Append(word, factor, Exponent(token.Groups["power"]));
            }
        }

        return open.Count == 0 ? [.. word] : throw Error("a '(' is not closed");

        int Letter(char c) => tiling.Letter(c) is int letter and >= 0
            ? letter
            : throw Error(
                $"{Spelling.Quote([c])} is not a generator; use {tiling.Generators}, and a capital for an inverse");

        int Exponent(Group power)
        {
            string digits = power.Success ? power.Value : "1";
            return int.TryParse(digits, CultureInfo.InvariantCulture, out int exponent)
                ? exponent
                : throw Error("a '^' needs a whole number of at most 9 digits");
        }

        void Append(List<int> to, List<int> factor, int power)
        {
            long length = factor.Count * Math.Abs((long)power);
            written += length;
            if (to.Count + length > CodeLimits.RelatorLength || written > 10 * CodeLimits.RelatorLength)
            {
                throw Error($"it is longer than the limit of {CodeLimits.RelatorLength} letters");
            }

            for (int i = 0; i < length; i++)
            {
                int letter = power > 0 ? factor[i % factor.Count] : tiling.Inverse[factor[^(1 + (i % factor.Count))]];
                if (to.Count > 0 && to[^1] == tiling.Inverse[letter])
                {
                    to.RemoveAt(to.Count - 1);
                }
                else
                {
                    to.Add(letter);
                }
            }
        }

        InputException Error(string cause) => new(place, $"in the relator {Spelling.Quote(text)}, {cause}");
    }

    // An opening bracket, or any other symbol with its power. Blanks and stars are passed over.
    [GeneratedRegex(@"\(|[^\s*](\s*\^\s*(?<power>-?[0-9]*))?")]
    private static partial Regex Token();
}
