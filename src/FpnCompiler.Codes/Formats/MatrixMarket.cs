using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>The MatrixMarket exchange format. A complex matrix is a whole code: a row is X + iZ.</summary>
internal static partial class MatrixMarket
{
    public static bool Matches(string text) => Banner().IsMatch(Head(text));

    /// <summary>Returns a real matrix, or adds the checks of a complex one to the draft and returns null.</summary>
    public static MatrixFile? Read(string text, string source, CodeDraft draft)
    {
        Match banner = Banner().Match(Head(text));
        var bannerPlace = new Place(source, LineAt(text, banner.Index));
        string[] words = new TextLine(bannerPlace, banner.Groups[1].Value.ToLowerInvariant()).Fields;
        if (words is not ["matrix", "coordinate" or "array", "pattern" or "integer" or "real" or "complex", "general" or "symmetric"]
            or [_, "array", "pattern", _])
        {
            throw new InputException(
                bannerPlace,
                "expected '%%MatrixMarket matrix coordinate|array pattern|integer|real|complex general|symmetric'");
        }

        if (Field().Match(Head(text)) is { Success: true } field && field.Groups[1].Value != "2")
        {
            throw new InputException(new Place(source, LineAt(text, field.Index)), "only codes over GF(2) are read");
        }

        (bool sparse, bool symmetric) = (words[1] == "coordinate", words[3] == "symmetric");
        int values = words[2] switch { "pattern" => 0, "complex" => 2, _ => 1 };
        using IEnumerator<TextLine> lines =
            TextLine.Of(text, source).Where(line => line.Place.Line > bannerPlace.Line).GetEnumerator();
        TextLine size = lines.MoveNext()
            ? lines.Current
            : throw new InputException(bannerPlace, "the file ends before the matrix's size");
        (int rows, int columns) = (size.Integer(0, "the number of rows"), size.Integer(1, "the number of columns"));
        MatrixFile[] parts =
            [.. Enumerable.Range(0, Math.Max(1, values)).Select(_ => new MatrixFile(rows, columns, size.Place))];
        long expected = sparse ? size.Integer(2, "the number of entries")
            : symmetric ? rows * (rows + 1L) / 2
            : (long)rows * columns;
        long count = 0;
        for ((int row, int column) = (0, 0); lines.MoveNext(); count++)
        {
            TextLine line = lines.Current;
            int fields = values + (sparse ? 2 : 0);
            if (line.Fields.Length != fields)
            {
                throw line.Error($"an entry of a {words[1]} {words[2]} matrix has {fields} numbers, but this line has {line.Fields.Length}");
            }

            (row, column) = sparse ? (line.Integer(0, "a row") - 1, line.Integer(1, "a column") - 1) : (row, column);
            foreach ((int i, MatrixFile part) in parts.Index())
            {
                int value = values == 0 ? 1 : line.Integer(fields - values + i, "0 or 1");
                part.Set(row, column, value, line.Place);
                if (symmetric && row != column)
                {
                    part.Set(column, row, value, line.Place);
                }
            }

            // An array lists columns from top to bottom; a symmetric one from the diagonal down.
            (row, column) = row + 1 < rows ? (row + 1, column) : (symmetric ? column + 1 : 0, column + 1);
        }

        if (count != expected)
        {
            throw size.Error(FormattableString.Invariant($"this line promises {expected} entries, but {count} follow"));
        }

        if (parts is not [MatrixFile x, MatrixFile z])
        {
            return parts[0];
        }

        CheckMatrices.AddHalves(x, z, draft);
        return null;
    }

    private static string Head(string text) => text[..Math.Min(text.Length, 4096)];

    private static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    [GeneratedRegex("^[ \t\"]*%+ ?MatrixMarket(.*)", RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant)]
    private static partial Regex Banner();

    [GeneratedRegex(@"% *Field: *GF\((.*?)\)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Field();
}
