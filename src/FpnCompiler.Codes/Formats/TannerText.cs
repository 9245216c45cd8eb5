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
        int numbers = line.Fields.Count(field => TextLine.IsNumber(field, out _));
        bool numberedLabel = char.IsAsciiDigit(line.Fields[0][^1]);
        return Label().IsMatch(line.Fields[0])
            ? numberedLabel || numbers > 0
            : 2 * numbers >= line.Fields.Length && (numberedLabel || line.Fields[0].Length <= 2);
    }

    public static void Read(IEnumerable<TextLine> lines, CodeDraft draft)
    {
        List<(int Number, Basis Basis, ImmutableArray<int> Qubits, Place Place)> logicals = [];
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
            ImmutableArray<int> qubits = line.Integers("a qubit's number", from: 1);
            if (label.Groups["logical"].Success)
            {
                logicals.Add((number ?? 0, basis, qubits, line.Place));
            }
            else
            {
                draft.Add(new Check(basis, qubits) { Name = number is null ? "" : $"{basis}{number}" }, line.Place);
            }
        }

        foreach ((_, Basis basis, ImmutableArray<int> qubits, Place place) in logicals.OrderBy(logical => logical.Number))
        {
            draft.AddLogical(basis, qubits, place);
        }
    }

    [GeneratedRegex("^(?<logical>[Oo])?(?<basis>[XZxz])(?<number>[0-9]{0,9}):?$")]
    private static partial Regex Label();
}
