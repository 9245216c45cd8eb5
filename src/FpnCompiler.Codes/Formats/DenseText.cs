using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// A matrix written out row by row: text, CSV, or nested lists in YAML or JSON. GAP prints a dot for 0.
/// </summary>
internal static class DenseText
{
    /// <summary>Lists of qubits have a digit above 1 within this many rows.</summary>
    private const int RowsToTellLists = 16;

    public static bool Matches(TextLine line) => Entries(line).All(field => Value(field) is not null);

    public static bool IsBit(string field) => Value(field) is 0 or 1;

    /// <summary>Whether a line is more likely a row with a mistake than a title.</summary>
    public static bool Resembles(TextLine line) =>
        2 * line.Fields.Count(IsBit) > line.Fields.Length
        || (line.Fields is [string only] && 2 * only.Count(c => c is '0' or '1') > only.Length);

    /// <summary>Whether a line could be a list of qubits, and not a row of bits.</summary>
    public static bool IsList(TextLine line) =>
        line.Fields.Length > 1 && NumbersOf(line).Distinct().Count() == line.Fields.Length && NumbersOf(line).Max() > 1;

    /// <summary>Whether a line is more likely a list of qubits with a mistake than a title.</summary>
    public static bool ResemblesList(TextLine line) => 2 * line.NumberCount >= line.Fields.Length;

    public static MatrixFile Read(IEnumerable<TextLine> lines, Place start)
    {
        IEnumerable<TextLine> written = TextRows.Of(lines);
        if (HasLargeNumber(written)
            && IndexLists.TryRead(written.Select(row => (row.Place, NumbersOf(row)))) is { } lists)
        {
            return lists;
        }

        // Only entries other than 0 are kept, so memory follows the weight and not the area.
        List<Row> rows = [];
        long weight = 0;
        foreach (TextLine line in written)
        {
            rows.Add(ReadRow(line));
            weight += rows[^1].Entries.Length;
            if (rows.Count > CodeLimits.Checks || weight > CodeLimits.TotalWeight)
            {
                throw line.Error(
                    $"the matrix is past the limit of {CodeLimits.Checks} rows or {CodeLimits.TotalWeight} ones");
            }
        }

        int? headerWidth = rows.Count > 1 && IsHeader(rows) ? rows[0].Width : null;
        rows.RemoveRange(0, headerWidth is null ? 0 : 1);
        int width = rows.Count == 0 ? 0 : rows[0].Width;
        bool mayBeNumbered = (rows.Count > 1 && rows[^1][0] > 1) || headerWidth == width - 1;
        bool numbered = mayBeNumbered && Counts([.. rows.Select(row => row[0])]);
        int skipped = numbered ? 1 : 0;
        var matrix = new MatrixFile(rows.Count, width - skipped, rows.Count == 0 ? start : rows[0].Place)
        {
            HasBar = rows.Count > 0 && rows.TrueForAll(row => row.HasBar),
        };
        foreach ((int i, Row row) in rows.Index())
        {
            if (row.Width != width)
            {
                throw new InputException(
                    row.Place,
                    $"this row has {row.Width} entries, but the row on line {rows[0].Place.Line} has {width}");
            }

            foreach ((int column, double value) in row.Entries.Where(entry => entry.Column >= skipped))
            {
                matrix.Set(i, column - skipped, value, row.Place);
            }
        }

        return matrix;
    }

    /// <summary>A list of rows, each a list of entries or a text such as <c>"1101"</c>.</summary>
    public static MatrixFile Read(YamlValue rows) => Read(
        rows.Items.Select(row =>
            new TextLine(
                row.Place, row.IsList ? string.Join(' ', row.Items.Select(item => item.AsString())) : row.AsString())),
        rows.Place);

    private static double? Value(string field) => field switch
    {
        "0" or "." or "False" or "false" or "FALSE" => 0,
        "1" or "True" or "true" or "TRUE" => 1,
        _ => Numbers.TryFinite(field, out double value) ? value : null,
    };

    private static IEnumerable<double> NumbersOf(TextLine row) =>
        row.Fields.Select(field => Numbers.TryFinite(field, out double number) ? number : double.NaN);

    // Bits that are written without blanks, as in 110, would pass for a qubit; and so would sizes above them.
    private static bool HasLargeNumber(IEnumerable<TextLine> rows)
    {
        TextLine[] head = [.. rows.Take(RowsToTellLists)];
        return head.Skip(head is [{ Fields.Length: 2 }, { Fields.Length: 1 }, ..] ? 1 : 0)
            .Any(row => row.Fields.Any(field => field.AsSpan().ContainsAnyInRange('2', '9')));
    }

    // A row such as 0110, or 0110|1001, has an entry in each character.
    private static string[] Entries(TextLine line)
    {
        bool packed = (line.Fields.Length == 1 || (line.Fields.Length == 2 && line.Text.Contains('|')))
            && line.Fields.All(field => field.All(char.IsAsciiDigit) || !field.AsSpan().ContainsAnyExcept("01."));
        return packed ? [.. string.Concat(line.Fields).Select(char.ToString)] : line.Fields;
    }

    private static Row ReadRow(TextLine line)
    {
        string[] fields = Entries(line);
        List<(int, double)> entries = [];
        for (int column = 0; column < fields.Length; column++)
        {
            double value = Value(fields[column])
                ?? throw line.Error($"expected 0 or 1, but found {Spelling.Quote(fields[column])}");
            if (value != 0)
            {
                entries.Add((column, value));
            }
        }

        bool hasBar = line.Text.Split('|') is [string left, _]
            && 2 * Entries(new TextLine(line.Place, left)).Length == fields.Length;
        return new Row(line.Place, fields.Length, [.. entries], hasBar);
    }

    // Column numbers, as data frames write them, or the numbers of rows and columns.
    private static bool IsHeader(List<Row> rows)
    {
        Row first = rows[0];
        double[] leadingZero = first[0] == 0 ? [0] : [];
        return (first.Width == 2 && first[0] == rows.Count - 1 && first[1] == rows[1].Width && rows[1].Width > 2)
            || (first.Width > 2 && first.Entries.Length >= first.Width - 1
                && Counts([.. leadingZero, .. first.Entries.Select(entry => entry.Value)]));
    }

    private static bool Counts(double[] values) =>
        values[0] is 0 or 1 && values.Index().All(value => value.Item == values[0] + value.Index);

    private sealed record Row(Place Place, int Width, (int Column, double Value)[] Entries, bool HasBar)
    {
        public double this[int column] => Array.Find(Entries, entry => entry.Column == column).Value;
    }
}
