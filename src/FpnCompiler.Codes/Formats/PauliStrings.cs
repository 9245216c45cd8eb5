using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// Checks as Pauli strings: in full, as <c>XXII</c> or <c>+XX__</c>, or by qubit, as <c>X0*X1</c> or <c>X0 X1</c>.
/// </summary>
internal static partial class PauliStrings
{
    private const string Letters = "IXYZixyz_.";

    // MATLAB's, as in "Hx = [ ...".
    private const string Continuation = "...";

    public static bool Matches(TextLine line) =>
        Strings(line).All(text => Sparse().IsMatch(text)
            ? text.Count(char.IsAsciiLetter) > 1
            : Dense().IsMatch(text) && text.Length > 1 && text != Continuation);

    /// <summary>Whether a line is more likely a string with a mistake than a title.</summary>
    public static bool Resembles(TextLine line) =>
        Sparse().IsMatch(line.Fields[0]) || 2 * line.Fields[0].Count(Letters.Contains) > line.Fields[0].Length;

    public static void Read(IEnumerable<TextLine> lines, CodeDraft draft)
    {
        foreach (TextLine line in lines)
        {
            Array.ForEach(Strings(line), text => draft.Add(Parse(text, line.Place, draft), line.Place));
        }
    }

    /// <summary>Reads one string. One in full sets the draft's number of qubits, or must agree with it.</summary>
    public static Pauli Parse(string written, Place place, CodeDraft draft)
    {
        string text = string.Concat(written.Where(c => !char.IsWhiteSpace(c) && c is not ('*' or '⊗')));
        if (text.StartsWith('-'))
        {
            draft.WarnOnce("minus signs are ignored; they change the code only by a Pauli operator");
        }

        IEnumerable<(int Qubit, char Pauli)> factors;
        if (Dense().IsMatch(text))
        {
            text = text.TrimStart('+', '-');
            draft.N ??= text.Length;
            factors = text.Length == draft.N
                ? text.Index()
                : throw new InputException(
                    place, $"this Pauli string has {text.Length} letters, but the code has {draft.N} qubits");
        }
        else
        {
            factors = Sparse().IsMatch(text)
                ? Factor().Matches(text)
                    .Select(factor => (int.Parse(factor.Groups[1].ValueSpan, provider: null), factor.Value[0]))
                : throw new InputException(
                    place, $"expected a Pauli string such as XXII or X0*X1, but found {Spelling.Quote(written)}");
        }

        return new Pauli(Support("XYxy"), Support("ZYzy"), Spelling.Quote(written));

        ImmutableArray<int> Support(string paulis) =>
            [.. factors.Where(factor => paulis.Contains(factor.Pauli)).Select(factor => factor.Qubit)];
    }

    // A line holds one string, perhaps spaced out or after a label such as "g1:", or a list of strings in full.
    private static string[] Strings(TextLine line)
    {
        int start = Math.Max(line.Text.LastIndexOfAny([':', '=']) + 1, NumberedLabel().Match(line.Text).Length);
        string[] fields = new TextLine(line.Place, line.Text[start..]).Fields;
        bool list = fields.Length > 1 && fields.All(field => field.Length > 1 && Dense().IsMatch(field));
        return list ? fields : [string.Concat(fields).Replace("*", "").Replace("⊗", "")];
    }

    // As in "1. XXII" and a table's "S1,XXII".
    [GeneratedRegex("""^\s*"?[A-Za-z_]*[0-9]+"?[,;\t.)](?=\s*"?[+-]?[IXYZ_]{2,}"?\s*$)""")]
    private static partial Regex NumberedLabel();

    [GeneratedRegex("^[+-]?[IXYZixyz_.]+$")]
    private static partial Regex Dense();

    [GeneratedRegex(@"^[+-]?(?>[IXYZixyz]_?[0-9]{1,9}\*?)+$")]
    private static partial Regex Sparse();

    [GeneratedRegex("[IXYZixyz]_?([0-9]+)")]
    private static partial Regex Factor();
}
