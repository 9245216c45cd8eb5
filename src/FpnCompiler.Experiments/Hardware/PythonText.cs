using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>
/// Reads JSON, or dictionaries and lists as Python prints them, after any title or prompt. Nothing is evaluated.
/// </summary>
internal static partial class PythonText
{
    /// <summary>Where the first dictionary or list starts; null if there is none near the top.</summary>
    public static int? StartOfValue(string text) =>
        Title().Match(text) is { Success: true } title ? title.Length : null;

    public static YamlValue Parse(string text, string source)
    {
        try
        {
            return YamlValue.ParseJson(text, source);
        }
        catch (InputException) when (StartOfValue(text) is int start)
        {
            if (Summary().IsMatch(text))
            {
                throw new InputException(new Place(source), "this is Python's summary of a result, without its shots; "
                    + "save the result with json.dump(result, file, cls=RuntimeEncoder)");
            }

            return YamlValue.ParseJson(ToJson(Blank(text[..start]) + text[start..], source), source);
        }
    }

    // What goes is blanked, so that a message gives the line of the user's file.
    private static string ToJson(string python, string source)
    {
        Stack<bool> openIsTuple = [];
        return Token().Replace(python, token =>
        {
            bool Is(string kind) => token.Groups[kind].Success;
            InputException Refusal(string cause) =>
                new(new Place(source, python.AsSpan(0, token.Index).Count('\n') + 1), cause);

            if (Is("open"))
            {
                openIsTuple.Push(token.Value == "(");
                return token.Value == "(" ? "[" : Blank(token.Value);
            }

            return token.Value switch
            {
                ")" => openIsTuple.TryPop(out bool isTuple) && isTuple ? "]" : " ",
                "None" => "null",
                "..." => throw Refusal("Python cut this short when it printed it; save it with json.dump"),
                _ when Is("numberKey") => throw Refusal("the keys are numbers, which show neither their width nor "
                    + "their bit order; use bit strings, as get_counts() gives"),
                _ when Is("quoted") => $"\"{token.Groups["quoted"].Value.Replace("\\'", "'").Replace("\"", "\\\"")}\"",
                _ when Is("truth") => token.Groups["truth"].Value.ToLowerInvariant(),
                _ when Is("gap") => $",{token.Value}",
                _ when Is("dropped") => Blank(token.Value),
                _ => token.Value,
            };
        });
    }

    private static string Blank(string text) => string.Concat(text.Select(c => c == '\n' ? c : ' '));

    // Up to ten lines that start with a word, a comment or a prompt.
    [GeneratedRegex(
        """
        \A(?>\s*)
        (?> (?=[\p{L}\#>/])
            (?: \[\d+\]:                                                    # a notebook's prompt
              | (?<=[\w\])])\[\d+\]                                         # an index, as in result[0]
              | \[(?!\s*(?:[\[\]{("'\d]|True|False|array))[^\]\n]*\]        # words in brackets
              | [^{}\[\]\n] )*
            \s* ){0,10}
        (?=[{\[])
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Title();

    [GeneratedRegex(@"\bBitArray\(<")]
    private static partial Regex Summary();

    // A gap is the space that NumPy prints between items, in place of a comma.
    [GeneratedRegex(
        """
        "(?>[^"\\\n]|\\.)*" | //.* | '(?<quoted>(?>[^'\\\n]|\\.)*)'
        | (?<dropped> \#.* | ,\s*(?:dtype|shape)=(?:\([^)]*\)|[\w.']+) )
        | (?<open> (?:\b[A-Za-z][\w.]*)?\( ) | \)
        | \b(?:np\.)?(?<truth>True|False)_?\b | \bNone\b | \.\.\.
        | (?<numberKey> \b\d+\s*: )
        | (?<gap> (?<=[\d\]e])\s+(?=[\d\[TF]) )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Token();
}
