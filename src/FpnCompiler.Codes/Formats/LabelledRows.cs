using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// Rows of bits after labels, as in a spreadsheet's <c>X1,1,1,0,0</c>. The labels' letters name the matrices. Three
/// bits repeat one, so such a row is no Tanner text.
/// </summary>
internal static partial class LabelledRows
{
    private const int FewestBits = 3;

    public static bool Matches(TextLine line) =>
        line.Fields.Length > FewestBits && Label().IsMatch(line.Text)
        && line.Fields.Skip(1).All(DenseText.IsBit);

    /// <summary>Returns the one matrix, or adds a whole code to the draft and returns null.</summary>
    public static MatrixFile? Read(IEnumerable<TextLine> lines, CodeDraft draft)
    {
        IGrouping<string, TextLine>[] matrices = [.. lines.GroupBy(Letters)];
        if (matrices.Length > 1 && Array.Find(matrices, rows => MatrixName.Parse(rows.Key) is null) is { } unnamed)
        {
            throw unnamed.First().Error("the labels of the rows differ, so each must give a basis, as X1 and Z1 do");
        }

        return NamedMatrices.Read([.. matrices.Select(rows => new NamedMatrix(rows.Key, () => Matrix(rows)))], draft);
    }

    private static string Letters(TextLine line) => Label().Match(line.Text) is { Success: true } label
        ? label.Groups["letters"].Value.ToUpperInvariant()
        : throw line.Error("this row lacks a label such as those above it have");

    private static MatrixFile Matrix(IEnumerable<TextLine> rows) =>
        DenseText.Read(rows.Select(row => new TextLine(row.Place, Label().Replace(row.Text, ""))), rows.First().Place);

    [GeneratedRegex("""^\s*"?(?<letters>[A-Za-z]+)_?[0-9]+:?"?[,;\s]""")]
    private static partial Regex Label();
}
