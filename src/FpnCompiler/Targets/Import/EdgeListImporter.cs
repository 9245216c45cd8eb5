using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>
/// Reads couplers from a table, by its header. Without one, a coupler is two qubits and an optional error, on a line
/// or in brackets as a coupling map prints.
/// </summary>
internal static partial class EdgeListImporter
{
    public static Device Read(string text, string source, string name)
    {
        var device = new Device(name, "A chip from a list of couplers.");
        device.Notes.Add("Not measured: gates and durations are those of the generic target 'square'.");
        string[] lines = WithoutPythonSyntax(text, device.Remarks).Split('\n');
        EdgeHeader? header = EdgeHeader.Find(lines);
        if (header is null && TableOfQubits().IsMatch(lines[0]))
        {
            throw new InputException(
                new Place(source, 1),
                "this is a table of qubits, and an edge list has a row for each coupler; "
                + "for an IBM device, give its configuration and properties JSON");
        }

        int? figure = header is null ? null : ChooseFigure(header, source, device.Remarks);
        bool byPosition = header is null || (header.Columns.Qubits is [0, 1] && IsPlain(header.Columns, figure));
        EdgeRow[] rows =
            [.. byPosition ? Rows(lines, header?.LinesAboveRows ?? 0, source) : header!.Rows(lines, figure, source)];
        if (rows.Length == 0)
        {
            throw new InputException(
                new Place(source),
                "no couplers were found; an edge list has two qubit numbers on each line, such as '0 1'");
        }

        string column = figure is null ? "" : header!.Columns.Names[figure.Value];
        if (!EdgeFigures.SaysPercent(column) && rows.Any(row => row.Figure is [.., not '%'])
            && lines.Take(rows[0].Place.Line - 1).Any(EdgeFigures.SaysPercent))
        {
            device.Remarks.Add(
                "The title speaks of percent, but only a % in a column's name or cell scales its numbers.");
        }

        double?[] errors = EdgeFigures.Errors(rows, column, device.Remarks);
        foreach (int other in header?.Columns.OtherFidelities() ?? [])
        {
            EdgeFigures.RequireAgreement(
                errors, column, [.. header!.Rows(lines, other, source)], header.Columns.Names[other]);
        }

        AddCouplers(device, rows, errors);
        RemarkOnCounts(rows, device.Remarks);
        return device;
    }

    // pandas numbers unnamed columns, and NetworkX puts a figure in a dictionary.
    private static string WithoutPythonSyntax(string text, List<string> remarks)
    {
        if (text.Contains("{'weight':", StringComparison.Ordinal))
        {
            remarks.Add("Each 'weight' is taken for the coupler's error.");
        }

        text = NumberedColumns().Replace(text, names => names.Value.Replace("0,1", "a,b").Replace("2", "error"));
        return EdgeData().Replace(text, "${figure}");
    }

    // Some programs write the numbers of nodes and edges above the edges.
    private static void RemarkOnCounts(EdgeRow[] rows, List<string> remarks)
    {
        int qubits = rows.Skip(1).SelectMany(row => new[] { row.First, row.Second }).Distinct().Count();
        if (rows is [{ Figure: "" } first, _, _, ..]
            && EdgeRow.Index(first.First) == qubits && EdgeRow.Index(first.Second) == rows.Length - 1)
        {
            remarks.Add($"Line {first.Place.Line} is read as a coupler; if it counts qubits and couplers, remove it.");
        }
    }

    private static bool IsPlain(EdgeColumns columns, int? figure) =>
        columns.Names.Length == 2 || (columns.Names.Length == 3 && figure == 2);

    /// <summary>The column of errors or fidelities, if there is one.</summary>
    private static int? ChooseFigure(EdgeHeader header, string source, List<string> remarks)
    {
        EdgeColumns columns = header.Columns;
        string Names(IEnumerable<int> indices) =>
            string.Join(", ", indices.Select(i => Spelling.Quote(columns.Names[i])));

        int[] figures = columns.Figures;
        if (figures.Length > 1)
        {
            throw new InputException(
                new Place(source, header.Line), $"any of {Names(figures)} could be the couplers' error; keep one");
        }

        if (figures is [] && columns.Unknown is [int only]
            && EdgeFigures.IsFraction(header.FirstRow.ElementAtOrDefault(only) ?? ""))
        {
            figures = [only];
            remarks.Add($"The column {Names(figures)} is taken for the couplers' error.");
        }

        int[] read = [.. columns.Qubits, .. figures];
        int[] unread = [.. Enumerable.Range(0, columns.Names.Length).Except(read).Where(i => columns.Names[i] != "")];
        if (unread.Length > 0)
        {
            remarks.Add($"Not read: the column{(unread.Length > 1 ? "s" : "")} {Names(unread)}.");
        }

        return figures is [int figure] ? figure : null;
    }

    private static void AddCouplers(Device device, EdgeRow[] rows, double?[] errors)
    {
        List<int> conflicts = [];
        foreach ((EdgeRow row, double? error) in rows.Zip(errors))
        {
            DeviceCoupler coupler = row.ToCoupler(error);
            double? earlier = device.Couplers.GetValueOrDefault(Chip.Pair(coupler.First, coupler.Second))?.Error;
            if (earlier < error || earlier > error)
            {
                conflicts.Add(row.Place.Line);
            }

            device.Add(coupler, row.Place);
        }

        if (conflicts.Count > 0)
        {
            device.Remarks.Add(
                $"Where a pair is listed again with another error, as on line {conflicts[0]}, the lower is kept.");
        }
    }

    /// <summary>Couplers as two qubits and an optional figure, in that order, between any separators.</summary>
    private static IEnumerable<EdgeRow> Rows(string[] lines, int skipped, string source)
    {
        string text = TableText.WithoutComments(string.Join('\n', lines[skipped..]));
        text = TupleAndFigure().Replace(text, "(${pair}, ${figure})");
        int line = skipped + 1;
        int position = 0;
        bool started = skipped > 0;
        foreach (Match entry in Entry().Matches(text))
        {
            line += text.AsSpan(position, entry.Index - position).Count('\n');
            position = entry.Index;
            string[] fields = Fields(DecimalComma().Replace(entry.Value, ".")) is [_, _, _] three
                ? three
                : Fields(entry.Value);

            // Words above the first coupler are a title, unless they look like a mistyped coupler.
            bool isTitle = !started && fields is [var word, ..] && char.IsLetter(word[0])
                && !(fields is [{ Length: <= 3 }, var second] && char.IsAsciiDigit(second[0]));
            if (fields.Length == 0 || isTitle)
            {
                continue;
            }

            started = true;
            var place = new Place(source, line);
            yield return fields.Length is 2 or 3
                ? new EdgeRow(fields[0], fields[1], fields.ElementAtOrDefault(2) ?? "", place)
                : throw new InputException(
                    place,
                    $"a coupler is two qubit numbers and perhaps an error, but here are {fields.Length} values; "
                    + "name any more columns in a header such as 'a,b,error,note', and mark decimals with a point");
        }
    }

    private static string[] Fields(string entry) => [.. Field().Matches(entry).Select(match => match.Value)];

    [GeneratedRegex(@"\A,0,1(,2)?(?=\n0,)")]
    private static partial Regex NumberedColumns();

    [GeneratedRegex(@"\{'(weight|error)': *(?<figure>[^,{}\n]*)\}")]
    private static partial Regex EdgeData();

    // As in {(0, 1): 0.01} and [((0, 1), 0.01)].
    [GeneratedRegex(@"\((?<pair>\d+, *\d+)\)[:, \t]+(?<figure>\d(\.\d+(e-\d+)?|e-\d+))(?=[\s,})\]]|$)(?! *%)")]
    private static partial Regex TupleAndFigure();

    [GeneratedRegex("""^"?qubit"?[,;\t].*\bT1\b""", RegexOptions.IgnoreCase)]
    private static partial Regex TableOfQubits();

    // The inside of a list that holds no other list, which may span lines; or else a line.
    [GeneratedRegex(@"(?<=[\[(])(?>[^\[\]()]+)(?=[\])])|[^\[\]()\n]+")]
    private static partial Regex Entry();

    // A comma between digits that is the entry's only one, or is within quotes.
    [GeneratedRegex("""(?<=^[^,]*\d),(?=\d[^,]*$)|(?<="\d+),(?=\d[^,"]*")""")]
    private static partial Regex DecimalComma();

    // A minus sign belongs to a field only at its start or in an exponent; elsewhere it separates, as in 0-1.
    [GeneratedRegex("""(?:(?<![\w-])-)?(?:[eE]-|\s%|[^\s,;|"'{}-])+""")]
    private static partial Regex Field();
}
