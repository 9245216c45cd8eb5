using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// MacKay's alist: two sizes, two greatest weights, two lists of weights, then the entries of each column and of each
/// row, counting from 1. Some programs put rows first, and some pad each list with zeros. Over GF(4), the values of
/// each row and of each column follow (Miao et al., arXiv:2212.10245).
/// </summary>
internal static class Alist
{
    /// <summary>Whether a file's first lines have the shape of an alist's.</summary>
    public static bool Matches(TextLine[] head) =>
        head is [{ Fields: [string columns, string rows] }, { Fields.Length: 2 }, TextLine first, TextLine second, ..]
        && first.Fields.Length > 2 && columns == $"{first.Fields.Length}" && rows == $"{second.Fields.Length}";

    /// <summary>Returns the matrix, columns first; or adds a code over GF(4) to the draft and returns null.</summary>
    public static MatrixFile? Read(IEnumerable<TextLine> lines, Place start, CodeDraft draft)
    {
        using IEnumerator<(int Value, Place Place)> numbers =
            lines.SelectMany(line => line.Integers("a whole number").Select(value => (value, line.Place)))
                .GetEnumerator();
        Place at = start;
        (int columns, int rows) = (Next(), Next());
        var byRows = new MatrixFile(rows, columns, at) { MayBeTransposed = true };
        var byColumns = new MatrixFile(rows, columns, at);
        _ = (Next(), Next());
        int[] weights = [.. Enumerable.Range(0, columns + rows).Select(_ => Next())];
        List<(int Row, int Column)> columnEntries = [];
        List<(int Row, int Column)> rowEntries = [];
        for (int list = 0; list < weights.Length; list++)
        {
            for (int i = 0; i < weights[list]; i++)
            {
                int index = NextEntry() - 1;
                (int row, int column) = list < columns ? (index, list) : (list - columns, index);
                (list < columns ? byColumns : byRows).Set(row, column, 1, at);
                (list < columns ? columnEntries : rowEntries).Add((row, column));
            }
        }

        for (int row = 0; row < rows; row++)
        {
            if (!byRows.Row(row).Order().SequenceEqual(byColumns.Row(row)))
            {
                throw new InputException(byRows.PlaceOf(row), "this list disagrees with the first half of the alist");
            }
        }

        List<(int Value, Place Place)> values = [];
        while (numbers.MoveNext() && values.Count <= 2 * rowEntries.Count)
        {
            if (numbers.Current.Value != 0)
            {
                values.Add(numbers.Current);
            }
        }

        if (values.Count == 0)
        {
            return byRows;
        }

        AddOverGf4(byRows, [.. rowEntries, .. columnEntries], values, draft);
        return null;

        int NextEntry()
        {
            int entry;
            do
            {
                entry = Next();
            }
            while (entry == 0);

            return entry;
        }

        int Next()
        {
            (int value, at) = numbers.MoveNext()
                ? numbers.Current
                : throw new InputException(
                    at, "the alist ends early: its sizes and weights promise more entries, which count from 1");
            return value;
        }
    }

    private static void AddOverGf4(
        MatrixFile shape, (int Row, int Column)[] entries, List<(int Value, Place Place)> values, CodeDraft draft)
    {
        if (values.Count != entries.Length)
        {
            throw new InputException(values[0].Place, "the alist has more entries than its weights add up to");
        }

        var x = new MatrixFile(shape.RowCount, shape.ColumnCount, shape.Place);
        var z = new MatrixFile(shape.RowCount, shape.ColumnCount, shape.Place);
        Dictionary<(int, int), int> seen = [];
        foreach (((int row, int column), (int value, Place at)) in entries.Zip(values))
        {
            if (value is < 1 or > 3 || seen.GetValueOrDefault((row, column), value) != value)
            {
                throw new InputException(
                    at, "a value over GF(4) is 1, 2 or 3, and is the same in its row and its column");
            }

            if (seen.TryAdd((row, column), value))
            {
                x.Set(row, column, value & 1, at);
                z.Set(row, column, value >> 1, at);
            }
        }

        draft.WarnOnce("this alist is over GF(4); 1 is read as X, 2 as Z and 3 as Y");
        CheckMatrices.AddHalves(x, z, draft);
    }
}
