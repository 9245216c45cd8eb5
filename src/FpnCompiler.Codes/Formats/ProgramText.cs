using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>Takes away what GAP, MATLAB, Octave and Python write round a matrix. Every line keeps its number.</summary>
internal static partial class ProgramText
{
    private const string One = @"(Z\(2\)(\^0)?|One\((GF\(2\)|[A-Za-z]\w*)\))";

    /// <summary>The text with GAP's elements of GF(2) as digits, and printed matrices' names as headings.</summary>
    public static string Plain(string text, string path)
    {
        if (OctaveSparse().IsMatch(text))
        {
            throw new InputException(new Place(path), "Octave's sparse text is not read; use save('-v7', ...)");
        }

        text = OctaveName().Replace(text, "$1 =");
        text = PromptToPrint().Replace(text, "${name}:");
        text = LabelledList().Replace(
            text, label => MatrixName.Parse(label.Groups[1].Value) is null ? label.Value : $"{label.Groups[1]} =");
        text = GapFactor().Replace(text, "${bracket}");
        text = Decoration().Replace(text, "");
        return text.Replace("0*Z(2)", "0").Replace("Z(2)^0", "1").Replace("Z(2)", "1");
    }

    [GeneratedRegex(@"^# name: (\w+)(?=\n# type: )", RegexOptions.Multiline)]
    private static partial Regex OctaveName();

    [GeneratedRegex("^# type: sparse ", RegexOptions.Multiline)]
    private static partial Regex OctaveSparse();

    [GeneratedRegex(
        @"^(gap>|>>>) *((Display|PrintArray|print)\( *(?<name>[\w.]+) *\)|(?<name>[\w.]+));? *$",
        RegexOptions.Multiline)]
    private static partial Regex PromptToPrint();

    // As print("Hx:", hx) writes it.
    [GeneratedRegex(@"^(\w+):(?= *\[\[)", RegexOptions.Multiline)]
    private static partial Regex LabelledList();

    [GeneratedRegex($@"(?<bracket>\]) *\* *{One}|{One} *\* *(?<bracket>\[)")]
    private static partial Regex GapFactor();

    // MATLAB repeats a name that is typed at its prompt, so that line can go.
    [GeneratedRegex(
        """
        ^>>[ ]*\w+[ ]*$
        | ^(return[ ]+|(np\.)?array\()(?=\[)
        | dtype[ ]*=[ ]*[\w.'"]+
        | stim\.PauliString(?=\()
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Decoration();
}
