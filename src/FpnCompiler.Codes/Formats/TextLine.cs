using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>A line of a text file that holds data, split into fields.</summary>
internal sealed partial record TextLine(Place Place, string Text)
{
    private static readonly char[] Separators =
        [' ', '\t', ',', ';', '|', '"', '\'', '[', ']', '(', ')', '\u00A0', '\u202F', '\f', '\v'];

    /// <summary>What stands between blanks, commas, semicolons, bars, quotes and brackets.</summary>
    public string[] Fields { get; } = Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    public int NumberCount => Fields.Count(text => Numbers.TryFinite(text, out _));

    /// <summary>The lines that have a field once comments (from <c>#</c>, <c>%</c> or <c>//</c>) are cut off.</summary>
    /// <remarks>With <paramref name="keepBrackets"/>, a square bracket is enough.</remarks>
    public static IEnumerable<TextLine> Of(string text, string source, bool keepBrackets = false)
    {
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            int end = text.IndexOf('\n', start) is int found and >= 0 ? found : text.Length;
            ReadOnlySpan<char> line = text.AsSpan(start, end - start);
            var place = new Place(source, number);
            if (SpreadsheetError().IsMatch(line))
            {
                throw new InputException(place, "a cell holds a spreadsheet's error value, such as #REF! or #N/A");
            }

            line = line.StartsWith("```") ? [] : line.IndexOfAny('#', '%') is int mark and >= 0 ? line[..mark] : line;
            line = line.IndexOf("//") is int slashes and >= 0 ? line[..slashes] : line;
            start = end + 1;
            if (line.Length > CodeLimits.LineLength)
            {
                throw new InputException(
                    place, $"the line is longer than the limit of {CodeLimits.LineLength} characters");
            }

            if (!line.Trim(Separators).IsEmpty || (keepBrackets && line.ContainsAny('[', ']')))
            {
                yield return new TextLine(place, line.ToString());
            }
        }
    }

    /// <summary>A field as a whole number; <c>3.0</c> and <c>1.000e+00</c> are whole.</summary>
    public int Integer(int field, string what)
    {
        if (field >= Fields.Length)
        {
            throw Error($"the line ends before {what}");
        }

        if (!Numbers.TryFinite(Fields[field], out double value) || !double.IsInteger(value))
        {
            throw Error($"expected {what}, but found {Spelling.Quote(Fields[field])}");
        }

        return Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw Error($"{Spelling.Quote(Fields[field])} is out of range for {what}");
    }

    public ImmutableArray<int> Integers(string what, int from = 0) =>
        [.. Enumerable.Range(from, Fields.Length - from).Select(field => Integer(field, what))];

    public void SkipAsTitle(CodeDraft draft) =>
        draft.Warnings.Add($"{Place}: {Spelling.Quote(Text)} is taken as a title, and skipped");

    public InputException Error(string cause) => new(Place, cause);

    // Such a cell would pass for the start of a comment, and take the rest of its row with it.
    [GeneratedRegex("""^([^#%]*[,;\t])?"?#([A-Z]+(/0)?[!?]|N/A)"?([,;\t]|$)""")]
    private static partial Regex SpreadsheetError();
}
