using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// The paper's format: a line <c>X0,q,q,...</c> or <c>Z0,...</c> a check, and <c>OX0,...</c> or <c>OZ0,...</c> a
/// logical.
/// </summary>
internal static partial class TannerText
{
    public static bool Matches(TextLine line) =>
        Label().IsMatch(line.Fields[0]) && line.Fields.Length > 1 && char.IsAsciiDigit(line.Fields[1][0]);

    /// <summary>Whether a line is more likely a check with a mistake than a title.</summary>
    public static bool Resembles(TextLine line)
    {
        bool numberedLabel = char.IsAsciiDigit(line.Fields[0][^1]);
        return Label().IsMatch(line.Fields[0])
            ? numberedLabel || line.NumberCount > 0
            : 2 * line.NumberCount >= line.Fields.Length && (numberedLabel || line.Fields[0].Length <= 2);
    }

    public static void Read(IEnumerable<TextLine> lines, CodeDraft draft)
    {
        List<(int Number, Check Operator, Place Place)> logicals = [];
        foreach (TextLine line in lines)
        {
            Match label = Label().Match(line.Fields[0]);
            if (!label.Success)
            {
                string hint = line.Fields[0][0] is 'Y' or 'y' ? "; a code with Y checks is not CSS" : "";
                throw line.Error(
                    $"expected a label such as X0, Z0, OX0 or OZ0, but found {Spelling.Quote(line.Fields[0])}{hint}");
            }

            Basis basis = label.Groups["basis"].Value is "X" or "x" ? Basis.X : Basis.Z;
            int? number = int.TryParse(label.Groups["number"].ValueSpan, out int parsed) ? parsed : null;
            var check = new Check(basis, line.Integers("a qubit's number", from: 1));
            if (label.Groups["logical"].Success)
            {
                logicals.Add((number ?? 0, check, line.Place));
            }
            else
            {
                draft.Add(check with { Name = number is null ? "" : $"{basis}{number}" }, line.Place);
            }
        }

        foreach ((_, Check logical, Place place) in logicals.OrderBy(logical => logical.Number))
        {
            draft.AddLogical(logical, place);
        }
    }

    [GeneratedRegex("^(?<logical>[Oo])?(?<basis>[XZxz])(?<number>[0-9]{0,9}):?$")]
    private static partial Regex Label();
}
