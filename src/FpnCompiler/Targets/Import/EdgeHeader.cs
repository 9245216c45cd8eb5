using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>The line of an edge list that names its columns.</summary>
/// <param name="Columns">What the columns hold.</param>
/// <param name="Separator">What separates cells; a space stands for any white space.</param>
/// <param name="Line">The header's line, from 1.</param>
/// <param name="LinesAboveRows">How many lines the titles, the header and any row of units take.</param>
/// <param name="FirstRow">The cells of the first coupler.</param>
internal sealed partial record EdgeHeader(
    EdgeColumns Columns, char Separator, int Line, int LinesAboveRows, string[] FirstRow)
{
    private const string Separators = "\t;,| ";
    private const int MostLinesAbove = 50;

    // A cell, quoted or bare, where S stands for the separator.
    private const string DelimitedCell = """(?<=^|[S]) *(?:"(?<text>(?:[^"]|"")*)" *(?=[S]|$)|(?<text>[^S]*))""";

    /// <summary>The header among titles and comments, or null if the list has none.</summary>
    public static EdgeHeader? Find(string[] lines) => lines
        .Take(MostLinesAbove)
        .TakeWhile(line => !NumbersOnly().IsMatch(line))
        .SelectMany((_, index) => Separators.Select(separator => At(lines, index, separator)))
        .OfType<EdgeHeader>()
        .MaxBy(header => (header.Columns.Evidence, header.Line));

    /// <summary>The coupler on each of the file's lines below the header, with the figure of a column if any.</summary>
    public IEnumerable<EdgeRow> Rows(string[] lines, int? figure, string source)
    {
        for (int next = LinesAboveRows; next < lines.Length;)
        {
            var place = new Place(source, next + 1);
            string record = lines[next];
            next++;
            if (IsBlank(record))
            {
                continue;
            }

            // A quoted cell may hold line breaks.
            while (Cells(record, Separator).Any(cell => cell.StartsWith('"')) && HasOpenQuote(record))
            {
                record += next < lines.Length
                    ? $" {lines[next]}"
                    : throw new InputException(place, "a quote on this line is never closed");
                next++;
            }

            yield return Row(Cells(record, Separator), figure, place);
        }
    }

    // Dashes make the rule below a header.
    private static bool IsBlank(string line) => TableText.IsBlank(line.AsSpan().TrimStart().TrimStart(" \t;,|\"-"));

    private static bool HasOpenQuote(string record) => record.AsSpan().Count('"') % 2 == 1;

    private static EdgeHeader? At(string[] lines, int index, char separator)
    {
        bool isComment = lines[index].TrimStart().StartsWith('#');
        string[] names = Cells(lines[index].TrimStart(' ').TrimStart('#'), separator);
        int[] below = [.. Enumerable.Range(index + 1, lines.Length - index - 1).Where(i => !IsBlank(lines[i])).Take(2)];
        if (names.Length < 2 || names.Any(name => NumbersOnly().IsMatch(name)) || below.Length == 0)
        {
            return null;
        }

        if (below.Length == 2 && Units().IsMatch(lines[below[0]]))
        {
            string[] units = Cells(lines[below[0]], separator);
            names = [.. names.Select((name, i) => $"{name} {units.ElementAtOrDefault(i)}".Trim())];
            below = below[1..];
        }

        if (EdgeColumns.Of(names) is not { } columns || (isComment && columns is { Evidence: < 2, Figures: [] }))
        {
            return null;
        }

        // Any words could be names, so the row below must bear them out, unless they are both telling and delimited.
        string[] row = Cells(lines[below[0]], separator);
        string[] qubits = QubitsOf(row, columns);
        bool fits = qubits.Length == 2 && qubits.All(qubit => EdgeRow.Index(qubit) is not null)
            && (separator != ' ' || row.Length >= names.Length);
        bool certain = columns.Evidence >= 2 && separator != ' ' && !isComment
            && lines[below[0]].Any(char.IsAsciiDigit);
        return fits || certain ? new EdgeHeader(columns, separator, index + 1, below[0], row) : null;
    }

    private static string[] Cells(string line, char separator)
    {
        line = TrailingComment().Replace(line, "");
        MatchCollection cells = separator == ' '
            ? SpacedCell().Matches(line)
            : Regex.Matches(line, DelimitedCell.Replace('S', separator));
        return [.. cells.Select(cell => cell.Groups["text"].Value.Trim())];
    }

    private static string[] QubitsOf(string[] cells, EdgeColumns columns)
    {
        string[] given = [.. columns.Qubits.Select(column => cells.ElementAtOrDefault(column) ?? "")];
        return given is [var pair] ? PairSeparator().Split(pair.Trim('(', ')', '[', ']', ' ')) : given;
    }

    private EdgeRow Row(string[] cells, int? figure, Place place)
    {
        int width = Columns.Names.Length;
        string Cell(int? column) => column is int i && i < cells.Length ? cells[i] : "";
        (string value, string after) = (Cell(figure), Cell(figure + 1));
        bool splitNumber = Separator == ',' && Digits().IsMatch(value) && Digits().IsMatch(after)
            && (cells.Length > width || after is ['0', _, ..]);
        if (splitNumber)
        {
            throw new InputException(
                place,
                $"'{value},{after}' looks like one number, but commas separate the columns; write {value}.{after}");
        }

        // Between spaces, a remark in the last column can be several words.
        bool endsInRemark = Separator == ' ' && figure != width - 1 && !Columns.Qubits.Contains(width - 1);
        if (!endsInRemark && cells.Skip(width).Any(cell => cell != ""))
        {
            throw new InputException(
                place, $"this row has {cells.Length} values, and the header names {width} columns");
        }

        return QubitsOf(cells, Columns) is [var first, var second]
            ? new EdgeRow(first, second, value, place)
            : throw new InputException(
                place,
                $"the column {Spelling.Quote(Columns.Names[Columns.Qubits[0]])} must hold two qubits, such as 0-1");
    }

    [GeneratedRegex("""^[\s\[("']*\d[-+\d\s.,;|eE%"'()\[\]]*$""")]
    private static partial Regex NumbersOnly();

    [GeneratedRegex("^[0-9]+$")]
    private static partial Regex Digits();

    [GeneratedRegex("""^[-\s;,|"()\[\]]*(%|percent)[-\s;,|"()\[\]]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex Units();

    [GeneratedRegex("""\s#(\s[^"]*)?$""")]
    private static partial Regex TrailingComment();

    // A unit stays with the name or number before it: "error (%)", "0.5 %".
    [GeneratedRegex("""
        "(?<text>[^"]*)"|(?<text>\([^()]*\)|\S+(?:\s+(?:in\s+)?(?:%|\([^()]*\)|\[[^\[\]]*\]))?)
        """)]
    private static partial Regex SpacedCell();

    [GeneratedRegex(@"[-_,;:>\s]+")]
    private static partial Regex PairSeparator();
}
