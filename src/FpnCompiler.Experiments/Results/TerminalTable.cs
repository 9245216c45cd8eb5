using System.Globalization;

namespace FpnCompiler.Experiments.Results;

/// <summary>A column of a table.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Cells">One for each row.</param>
/// <param name="IsLabel">Whether it says what a row is about, as opposed to what was measured.</param>
internal sealed record Column(string Title, string[] Cells, bool IsLabel)
{
    public int Width => Cells.Append(Title).Max(cell => cell.Length);
}

/// <summary>Lays columns out as text, within a terminal's width if there is one.</summary>
internal static class TerminalTable
{
    private const string Gap = "  ";

    /// <summary>
    /// One line for each row if that fits. Otherwise the labels that all rows share go above, and the other columns
    /// into several tables that each repeat the labels that differ. No cell is cut.
    /// </summary>
    public static string Format(IReadOnlyList<Column> columns, int? width)
    {
        if (width is not { } room || Width(columns) <= room)
        {
            return Aligned(columns);
        }

        Column[] shared = [.. columns.Where(column => column.IsLabel && column.Cells.Distinct().Count() == 1)];
        Column[] keys = [.. columns.Where(column => column.IsLabel).Except(shared)];
        Column[] rest = [.. columns.Where(column => !column.IsLabel)];
        if (keys.Length > 0 && rest.Any(column => Width([.. keys, column]) > room))
        {
            // The labels are too wide to repeat, so row numbers stand for them.
            IEnumerable<int> numbers = Enumerable.Range(1, keys[0].Cells.Length);
            rest = [.. keys, .. rest];
            string[] cells = [.. numbers.Select(row => row.ToString(CultureInfo.InvariantCulture))];
            keys = [new Column("#", cells, IsLabel: true)];
        }

        IEnumerable<string> labels = shared.Select(column => $"{column.Title}: {column.Cells[0]}");
        string heading = string.Concat(
            Pack(labels, line => string.Join(Gap, line).Length <= room).Select(line => string.Join(Gap, line) + "\n"));
        IEnumerable<string> tables =
            Pack(rest, part => Width([.. keys, .. part]) <= room).Select(part => Aligned([.. keys, .. part]));
        return string.Join('\n', shared.Length > 0 ? tables.Prepend(heading) : tables);
    }

    private static int Width(IReadOnlyList<Column> columns) =>
        columns.Sum(column => column.Width + Gap.Length) - Gap.Length;

    // Consecutive items, as many to a group as fit, and at least one.
    private static List<List<T>> Pack<T>(IEnumerable<T> items, Func<List<T>, bool> fits)
    {
        List<List<T>> groups = [];
        foreach (T item in items)
        {
            if (groups.Count == 0 || !fits([.. groups[^1], item]))
            {
                groups.Add([]);
            }

            groups[^1].Add(item);
        }

        return groups;
    }

    private static string Aligned(IReadOnlyList<Column> columns)
    {
        int[] widths = [.. columns.Select(column => column.Width)];
        IEnumerable<IEnumerable<string>> rows = Enumerable.Range(0, columns.Count == 0 ? 0 : columns[0].Cells.Length)
            .Select(row => columns.Select(column => column.Cells[row]))
            .Prepend(columns.Select(column => column.Title));
        return string.Concat(
            rows.Select(
                row => string.Join(Gap, row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd() + "\n"));
    }
}
