using System.Buffers.Binary;
using System.IO.Compression;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>
/// Takes the file of shots out of a zip, as IBM's dashboard gives a job, or out of gzip, as Cirq can save one.
/// </summary>
internal static class ShotArchive
{
    private const int MostNamesShown = 6;

    public static bool Matches(ReadOnlySpan<byte> head) =>
        IsGzip(head) || head is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>
    /// The file's name, for messages and for its extension, and its content. The stream must be able to seek.
    /// </summary>
    public static (string Name, byte[] Bytes) Unpack(Stream stream, byte[] head, string path, ShotContext context)
    {
        try
        {
            if (IsGzip(head))
            {
                string inner = Path.GetExtension(path).Equals(".gz", StringComparison.OrdinalIgnoreCase)
                    ? $"{path}/{Path.GetFileNameWithoutExtension(path)}"
                    : path;
                return (inner, Gunzip(stream, path));
            }

            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            ZipArchiveEntry entry = Choose(zip, path, context);
            using Stream content = entry.Open();
            return ($"{path}/{entry.FullName}", InputFile.ReadBytes(content, path, ShotContext.MaxBytes));
        }
        catch (Exception e)
            when (e is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException(new Place(path), $"the archive is damaged or cut short: {e.Message}");
        }
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, 8, ..];

    private static byte[] Gunzip(Stream stream, string path)
    {
        using var gzip = new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true);
        byte[] bytes = InputFile.ReadBytes(gzip, path, ShotContext.MaxBytes);

        // GZipStream ends quietly where a file is cut short, but a whole file ends with its content's length.
        Span<byte> length = stackalloc byte[sizeof(int)];
        stream.Seek(-length.Length, SeekOrigin.End);
        stream.ReadExactly(length);
        return BinaryPrimitives.ReadInt32LittleEndian(length) == bytes.Length
            ? bytes
            : throw new InvalidDataException("its length is not the one that it states");
    }

    private static ZipArchiveEntry Choose(ZipArchive zip, string path, ShotContext context)
    {
        // macOS adds a hidden twin of each file.
        ZipArchiveEntry[] files = [.. zip.Entries.Where(entry => entry.Name is not ("" or ['.', ..]))];
        static bool IsShots(string name) =>
            MeasurementFile.FormatNames.Contains(Path.GetExtension(name).TrimStart('.').ToLowerInvariant());
        ZipArchiveEntry[] shots = [.. files.Where(entry => IsShots(entry.Name))];
        ZipArchiveEntry[] results =
            [.. shots.Where(entry => entry.Name.Contains("result", StringComparison.OrdinalIgnoreCase))];
        ZipArchiveEntry[] notInfo =
            [.. shots.Where(entry => !entry.Name.EndsWith("info.json", StringComparison.OrdinalIgnoreCase))];
        if (new[] { files, notInfo, results }.FirstOrDefault(candidates => candidates.Length == 1) is not [var chosen])
        {
            throw new InputException(new Place(path), files.Length == 0
                ? "the archive is empty"
                : $"it is not clear which of its files ({Names(files)}) holds the shots; "
                    + "unpack it, and give those of this circuit");
        }

        if (files.Length > 1)
        {
            context.Note(
                $"Of {path}, {Spelling.Quote(chosen.FullName)} is read, and not {Names(files.Except([chosen]))}.");
        }

        return chosen.IsEncrypted
            ? throw new InputException(new Place(path), "the archive is encrypted; unpack it first")
            : chosen;
    }

    private static string Names(IEnumerable<ZipArchiveEntry> entries) =>
        Wording.Listed(entries.Select(entry => entry.FullName), MostNamesShown);
}
