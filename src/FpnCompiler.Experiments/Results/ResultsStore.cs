using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Results;

/// <summary>
/// The totals of tasks, and the file that they are kept in, if any. Every change locks the file, reads what other
/// writers have added, and only then decides what to append; so writers need no other coordination.
/// </summary>
/// <param name="path">The file, or null to keep the totals in memory.</param>
/// <param name="alsoCounted">A file whose rows count too, but which is never written.</param>
internal sealed class ResultsStore(string? path, string? alsoCounted = null)
{
    private const int TailLength = 256;

    private CsvRows? rows;
    private long length;
    private byte[] tail = [];

    public TaskTotals Totals { get; private set; } = new();

    /// <summary>Stands between the store and its file, so that tests can fill the disk.</summary>
    public Action<FileStream, byte[]> Write { get; init; } = (file, bytes) => file.Write(bytes);

    /// <summary>Brings the totals up to date, and creates or repairs the file.</summary>
    public void Refresh() => Append(_ => []);

    /// <summary>
    /// Appends the rows that a function chooses in view of the up-to-date totals, save those counted already.
    /// </summary>
    /// <exception cref="InputException">The file is not sinter's CSV or cannot be written. It is left as it was.</exception>
    public void Append(Func<TaskTotals, IEnumerable<Row>> choose)
    {
        if (path is null)
        {
            _ = Accept(choose, CsvLayout.Standard);
            return;
        }

        try
        {
            using FileStream file = Open(path);
            CatchUp(file, path);
            AppendWhole(file, Accept(choose, rows!.Layout!));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or InputException)
        {
            // The totals may now hold rows that the file does not.
            rows = null;
            throw e as InputException ?? new InputException(new Place(path), $"cannot be written: {e.Message}");
        }
    }

    private static FileStream Open(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException(new Place(path), "the results need the name of a file");
        }

        // A file that exists has to show by its header that it is ours, whatever its name.
        if (!File.Exists(path))
        {
            OutputName.Check(path, ".csv");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        FileStream file = FileLock.Exclusive(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException(new Place(path), "results are read back to resume, so they need a file and not a pipe or terminal");
        }

        return file;
    }

    private static byte[] ReadAt(FileStream file, long start, long end)
    {
        byte[] bytes = new byte[end - start];
        file.Position = start;
        file.ReadExactly(bytes);
        return bytes;
    }

    private string Accept(Func<TaskTotals, IEnumerable<Row>> choose, CsvLayout layout) =>
        string.Concat(
            choose(Totals).ToList().Where(row => Totals.Add(row, new Place(path ?? "results"))).Select(layout.Format));

    private void CatchUp(FileStream file, string name)
    {
        if (rows is null || file.Length < length || !ReadAt(file, length - tail.Length, length).SequenceEqual(tail))
        {
            // This is the first visit, or the file was replaced since the last.
            (rows, Totals, length) = (new CsvRows(name), new TaskTotals(), 0);
            if (File.Exists(alsoCounted))
            {
                ResultsFile.ReadRows(alsoCounted, (row, place) => Totals.Add(row, place));
            }
        }

        if (file.Length - length > ResultsFile.MostBytes)
        {
            throw new InputException(new Place(name), $"the file is larger than the limit of {ResultsFile.MostBytes} bytes");
        }

        ReadOnlySpan<byte> fresh = ReadAt(file, length, file.Length).AsSpan().TrimEnd((byte)0);
        if (fresh.Contains((byte)0))
        {
            throw CannotAppend(name, "it is not UTF-8 text");
        }

        rows.Read(InputFile.Decode(fresh, name), (row, place) => Totals.Add(row, place));
        int ended = fresh.LastIndexOfAny("\r\n"u8) + 1;

        // What is left of a torn line is no row, even if it is only the padding before the first number.
        bool cut = rows.Torn || fresh[ended..].Trim((byte)' ').IsEmpty;
        if (rows.Layout?.WhyNotAppendable is { } cause)
        {
            throw CannotAppend(name, cause);
        }

        length = rows.Layout is null ? 0 : length + (cut ? ended : fresh.Length);
        if (file.Length > length)
        {
            file.SetLength(length);
        }

        string repair = rows.Layout is null ? CsvLayout.Header + "\n" : cut ? "" : "\n";
        AppendWhole(file, repair);
    }

    // One write, forced to disk, and taken back if it fails part-way.
    private void AppendWhole(FileStream file, string text)
    {
        if (text.Length > 0)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            try
            {
                file.Position = length;
                Write(file, bytes);
                file.Flush(flushToDisk: true);
            }
            catch (Exception e) when (e is IOException or ArgumentOutOfRangeException)
            {
                // .NET reports a file-size limit as an argument out of range.
                file.SetLength(length);
                throw new IOException(e is IOException ? e.Message : "the file has reached the size limit", e);
            }

            length += bytes.Length;
        }

        length = Math.Min(length, file.Length);
        tail = ReadAt(file, Math.Max(0, length - TailLength), length);
        rows!.Read(text, (_, _) => { });
    }

    private static InputException CannotAppend(string name, string cause) =>
        new(new Place(name), $"rows cannot be added, because {cause}; merge it into a new file with --merge");
}
