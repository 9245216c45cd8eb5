using System.Text.RegularExpressions;

namespace FpnCompiler.Files;

/// <summary>Tells the rows of a table from what people and spreadsheets leave between them.</summary>
internal static partial class TableText
{
    /// <summary>Whether a line holds no cell: only separators, a comment, or a Markdown fence.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line) => line.TrimStart(" \t,;|\"") switch
    {
        [] or ['`', '`', '`', ..] => true,
        ['#', ..] and var rest => !SpreadsheetError().IsMatch(rest),
        _ => false,
    };

    public static string WithoutComments(string text) =>
        Comment().Replace(text, comment => IsBlank(comment.Value) ? "" : comment.Value);

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();

    // Such a cell starts like a comment, but passing over it would lose a row or a value in silence.
    [GeneratedRegex(@"^#(N/A\b|NAME\?|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|ERROR)!)")]
    private static partial Regex SpreadsheetError();
}
