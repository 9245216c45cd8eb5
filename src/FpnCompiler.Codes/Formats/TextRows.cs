using System.Text;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// Cuts the lines of a matrix into its rows. One row may take many lines, and one line hold many rows.
/// </summary>
internal static partial class TextRows
{
    public static IEnumerable<TextLine> Of(IEnumerable<TextLine> lines) =>
        Unwrapped(lines).SelectMany(Split).Where(row => row.Fields.Length > 0);

    // NumPy, GAP and JSON wrap a row inside its own brackets, and MATLAB after three dots.
    private static IEnumerable<TextLine> Unwrapped(IEnumerable<TextLine> lines)
    {
        var row = new StringBuilder();
        Place start = default;
        int depth = 0;
        foreach (TextLine line in lines)
        {
            depth += line.Text.AsSpan().Count('[') - line.Text.AsSpan().Count(']');
            Match dots = Continuation().Match(line.Text);
            bool goesOn = depth > 1 || dots.Success;
            if (!goesOn && row.Length == 0)
            {
                yield return line;
                continue;
            }

            start = row.Length == 0 ? line.Place : start;
            row.Append(line.Text, 0, dots.Success ? dots.Index : line.Text.Length).Append(' ');
            if (!goesOn)
            {
                yield return new TextLine(start, row.ToString());
                row.Clear();
            }
        }

        if (row.Length > 0)
        {
            throw new InputException(start, "this row is not closed; the file may be cut short");
        }
    }

    // As in [[1,0],[0,1]] and [1 0; 0 1]. In 1,0;0,0 the commas are decimal, as some spreadsheets write.
    private static IEnumerable<TextLine> Split(TextLine line)
    {
        if (EmptyCell().IsMatch(line.Text))
        {
            throw line.Error("a cell is empty; write 0 in it");
        }

        if (DecimalCommas().IsMatch(line.Text))
        {
            return [new TextLine(line.Place, line.Text.Replace(',', '.'))];
        }

        TextLine[] parts = [.. line.Text.Split(';', ']').Select(part => new TextLine(line.Place, part))];

        // In 1;0|0;1 the semicolons part cells, though the bar leaves two fields between a pair of them.
        bool semicolonsEndRows = parts.Any(part => part.Fields.Length > (part.Text.Contains('|') ? 2 : 1));
        return semicolonsEndRows || line.Text.Contains("[[", StringComparison.Ordinal) ? parts : [line];
    }

    [GeneratedRegex(@"(?<=[\s,;\[])\.\.\.\s*$")]
    private static partial Regex Continuation();

    [GeneratedRegex("""[0-9]"? *(,[ "]*,[ ,"]*|;[ "]*;[ ;"]*|\t\t[\t]*)[0-9]""", RegexOptions.NonBacktracking)]
    private static partial Regex EmptyCell();

    [GeneratedRegex("""^\s*"?[0-9]+(,0+([eE][+-]?0+)?)?"?([;\s]+"?[01](,0+([eE][+-]?0+)?)?"?)+[;\s]*$""", RegexOptions.NonBacktracking)]
    private static partial Regex DecimalCommas();
}
