using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// Tells the formats of plain text apart. The first line that is plainly in one decides. Lines above it are titles,
/// unless they look like data with a mistake.
/// </summary>
internal static partial class CodeText
{
    private const int MaxTitleLines = 10;

    /// <summary>The lines that decide the format: any titles, and the four that start an alist.</summary>
    public static TextLine[] Head(string text, string path) => [.. TextLine.Of(text, path).Take(MaxTitleLines + 4)];

    /// <summary>Returns the one matrix, or adds a whole code to the draft and returns null.</summary>
    public static MatrixFile? Read(string text, string extension, CodeDraft draft)
    {
        string path = draft.Place.Source;
        FileKind? kind = FileKind.Of(text);
        if (kind == FileKind.Circuit || kind == FileKind.ErrorModel || kind == FileKind.OpenQasm)
        {
            throw FileKind.Misplaced(text, path, FileKind.Code)!;
        }

        text = ProgramText.Plain(text, path);
        TextLine[] head = Head(text, path);
        if (head.Length == 0)
        {
            throw new InputException(draft.Place, "the file is empty: it has no checks");
        }

        if (extension is ".mtx" or ".npy" or ".npz")
        {
            throw head[0].Error(extension == ".mtx"
                ? "a MatrixMarket file starts with a line such as '%%MatrixMarket matrix coordinate integer general'"
                : "this is not a NumPy file");
        }

        int first = Array.FindIndex(head, IsData);
        first += first >= 0 && NamesColumns(head[first..]) ? 1 : 0;
        bool labelled = first >= 0 && head.Skip(first).Take(2).All(LabelledRows.Matches);
        bool tanner = first >= 0 && TannerText.Matches(head[first]);
        bool pauli = first >= 0 && !DenseText.Matches(head[first]) && PauliStrings.Matches(head[first]);
        IEnumerable<TextLine> withBrackets = TextLine.Of(text, path, keepBrackets: true);
        if (!tanner && !pauli && MatrixScript.Matches(extension == ".m" ? [.. withBrackets] : head, withBrackets))
        {
            return MatrixScript.Read(withBrackets, draft);
        }

        if (first is < 0 or > MaxTitleLines)
        {
            throw head[0].Error($"{Spelling.Quote(head[0].Text)} is not in a known format: "
                + "expected a check such as X0,0,1,2 or XXII, a row of 0 and 1, or a YAML spec");
        }

        if (labelled)
        {
            return LabelledRows.Read(BelowTitles(DenseText.Resembles), draft);
        }

        if (tanner)
        {
            TannerText.Read(BelowTitles(TannerText.Resembles), draft);
            return null;
        }

        if (pauli)
        {
            PauliStrings.Read(BelowTitles(PauliStrings.Resembles), draft);
            return null;
        }

        if (extension == ".alist" || Alist.Matches(head[first..]))
        {
            return Alist.Read(BelowTitles(DenseText.Resembles), head[first].Place, draft);
        }

        Func<TextLine, bool> resemblesRow = DenseText.IsList(head[^1]) ? DenseText.ResemblesList : DenseText.Resembles;
        return DenseText.Read(BelowTitles(resemblesRow, keepBrackets: true), head[first].Place);

        IEnumerable<TextLine> BelowTitles(Func<TextLine, bool> resembles, bool keepBrackets = false)
        {
            TextLine[] titles = [.. head.Take(first).TakeWhile(line => IsParameters(line) || !resembles(line))];
            Array.ForEach(titles, line => line.SkipAsTitle(draft));
            int lastTitle = titles.Length == 0 ? 0 : titles[^1].Place.Line;
            return TextLine.Of(text, path, keepBrackets).Where(line => line.Place.Line > lastTitle);
        }
    }

    /// <summary>Whether a line is a title such as [[7,1,3]], which no row of 0 and 1 can be.</summary>
    public static bool IsParameters(TextLine line) => Parameters().IsMatch(line.Text);

    private static bool IsData(TextLine line) => !IsParameters(line)
        && (TannerText.Matches(line) || PauliStrings.Matches(line) || DenseText.Matches(line)
            || LabelledRows.Matches(line));

    // A header such as x0,x1,z0,z1 or 0,1,2,3 would pass for data, but for the row of bits below it.
    private static bool NamesColumns(TextLine[] lines)
    {
        if (lines is not [{ Fields.Length: > 2 } header, var row, ..])
        {
            return false;
        }

        return header.Fields.All(name => char.IsLetter(name[0]))
            ? (row.Fields.Length == header.Fields.Length && DenseText.Matches(row)) || LabelledRows.Matches(row)
            : DenseText.IsList(header) && LabelledRows.Matches(row);
    }

    [GeneratedRegex(@"\[\[ ?([2-9]|[1-9][0-9]{1,5}), ?[0-9]+, ?[0-9]+ ?\]\]")]
    private static partial Regex Parameters();
}
