using System.Globalization;
using System.Text;

namespace FpnCompiler.Experiments.Pictures;

/// <summary>Fits text to a picture whose font is not known, since each viewer of an SVG substitutes its own.</summary>
internal static class TextFit
{
    /// <summary>About how much of <see cref="Width"/> Helvetica fills.</summary>
    public const double UsualShare = 0.8;

    private const int LongestText = 200;

    /// <summary>
    /// The room that a text needs, in pixels. It is no less than in the wide fonts that viewers fall back on, such as
    /// DejaVu Sans, a serif or a typewriter font.
    /// </summary>
    public static double Width(string text, double fontSize) => fontSize * text.EnumerateRunes().Sum(Ems);

    /// <summary>A user's text as printable lines of at most this width, broken between words where possible.</summary>
    public static List<string> Lines(string text, double fontSize, double width)
    {
        List<string> lines = [""];
        foreach (string word in Shortened(Wording.Printable(text)).Split(' '))
        {
            string separator = lines[^1].Length == 0 ? "" : " ";
            IEnumerable<string> pieces = Width(word, fontSize) <= width ? [word] : Graphemes(word);
            foreach (string piece in pieces)
            {
                if (Width(lines[^1] + separator + piece, fontSize) <= width)
                {
                    lines[^1] += separator + piece;
                }
                else
                {
                    lines.Add(piece);
                }

                separator = "";
            }
        }

        return lines;
    }

    private static double Ems(Rune rune) => rune.Value switch
    {
        'M' or 'W' or 'm' or '@' or '%' => 1.03,
        (>= 'A' and <= 'Z') or 'w' or '#' or '&' or '+' or '<' or '=' or '>' or '^' or '~' or '×' or '−' => 0.88,
        < 0x80 => 0.645,
        _ when Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark => 0,
        < 0x10000 => 1.15,
        _ => 1.4,
    };

    // What tells two long names apart is as often at the end as at the start.
    private static string Shortened(string text)
    {
        List<string> all = Graphemes(text);
        return all.Count > LongestText
            ? string.Concat([.. all[..(LongestText / 2)], "…", .. all[^(LongestText / 2)..]])
            : text;
    }

    private static List<string> Graphemes(string text)
    {
        List<string> all = [];
        for (TextElementEnumerator each = StringInfo.GetTextElementEnumerator(text); each.MoveNext();)
        {
            all.Add(each.GetTextElement());
        }

        return all;
    }
}
