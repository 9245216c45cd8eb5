using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>Files of results in sinter's CSV format, whether fpnc or sinter wrote them.</summary>
internal static class ResultsFile
{
    internal const int MostBytes = 1 << 29;

    /// <summary>Each task's totals over the files. A batch that appears twice counts once, and a torn last line not at all.</summary>
    /// <param name="paths">The files.</param>
    /// <param name="warn">Told of whatever was left out.</param>
    /// <exception cref="InputException">A file is unreadable or breaks sinter's rules.</exception>
    public static IReadOnlyList<TaskResult> Read(IEnumerable<string> paths, Action<string>? warn = null)
    {
        var totals = new TaskTotals();
        foreach (string path in paths)
        {
            int repeats = totals.Repeats;
            if (ReadRows(path, (row, place) => totals.Add(row, place)) is { } torn)
            {
                warn?.Invoke($"{torn}: the last line is cut short, and is left out");
            }

            if (totals.Repeats > repeats)
            {
                int left = totals.Repeats - repeats;
                warn?.Invoke($"{path}: {left} rows repeat shots that were counted already, and are left out");
            }
        }

        return [.. totals.All];
    }

    /// <summary>Appends to one file the rows of others that it lacks. Doing so again adds nothing.</summary>
    /// <returns>Each task's totals in <paramref name="into"/>.</returns>
    /// <exception cref="InputException">A file is unreadable, breaks sinter's rules, or cannot be written.</exception>
    public static IReadOnlyList<TaskResult> Merge(IEnumerable<string> paths, string into)
    {
        var store = new ResultsStore(into);
        foreach (string path in paths)
        {
            // A file's own totals are kept only so that a clash among its rows is reported at its line.
            List<Row> rows = [];
            var own = new TaskTotals();
            ReadRows(path, (row, place) =>
            {
                own.Add(row, place);
                rows.Add(row);
            });
            if (File.Exists(into) && rows.Exists(row => row.Batches.IsEmpty))
            {
                // Another program's rows name no batch, so only an identical row shows that one was merged before.
                HashSet<string> present = [];
                ReadRows(into, (row, _) => present.Add(CsvLayout.Standard.Format(row)));
                rows.RemoveAll(row => present.Contains(CsvLayout.Standard.Format(row)));
            }

            store.Append(_ => rows);
        }

        store.Refresh();
        return [.. store.Totals.All];
    }

    /// <summary>Hands over each row of a file, and returns the place of a torn last line if there is one.</summary>
    internal static Place? ReadRows(string path, Action<Row, Place> take)
    {
        InputGuard.Reading(path);
        byte[] bytes;
        using (Stream file = File.Exists(path) ? FileLock.Shared(path) : InputFile.Open(path))
        {
            bytes = InputFile.ReadBytes(file, path, MostBytes);
        }

        // A power cut can leave zeros where the last row was to go. In UTF-16 a zero may be half of the last character.
        ReadOnlySpan<byte> kept = bytes.AsSpan().TrimEnd((byte)0);
        var rows = new CsvRows(path);
        rows.Read(InputFile.Decode(kept.Contains((byte)0) ? bytes : kept, path), take);
        return rows.Torn ? new Place(path, rows.Lines + 1) : null;
    }
}
