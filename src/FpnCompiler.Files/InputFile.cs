using System.Text;

namespace FpnCompiler.Files;

/// <summary>The one place where users' files are opened and their text decoded.</summary>
internal static class InputFile
{
    private const int DefaultLimit = 1 << 30;

    /// <summary>Opens a file or pipe for reading.</summary>
    /// <exception cref="InputException">It is missing, a folder or unreadable.</exception>
    public static Stream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(new Place(path), "this is a folder, and a file is needed");
        }

        InputGuard.Reading(path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool missing = e is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
            throw new InputException(new Place(path), missing ? "no such file" : $"cannot be read: {e.Message}");
        }
    }

    /// <summary>Reads a whole file of at most <paramref name="maxBytes"/>.</summary>
    public static byte[] ReadBytes(string path, int maxBytes = DefaultLimit)
    {
        using Stream stream = Open(path);
        return ReadBytes(stream, path, maxBytes);
    }

    /// <summary>Reads a stream to its end; <paramref name="source"/> is its name in messages.</summary>
    public static byte[] ReadBytes(Stream stream, string source, int maxBytes = DefaultLimit)
    {
        long known = stream.CanSeek ? stream.Length : 0;
        CheckSize(known);
        using var whole = new MemoryStream((int)known);
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            CheckSize(whole.Length + read);
            whole.Write(buffer, 0, read);
        }

        return whole.Length == whole.Capacity ? whole.GetBuffer() : whole.ToArray();

        void CheckSize(long size)
        {
            if (size > maxBytes)
            {
                throw new InputException(new Place(source), $"the file is larger than the limit of {maxBytes} bytes");
            }
        }
    }

    /// <summary>Reads a whole text file; see <see cref="Decode"/>.</summary>
    public static string ReadText(string path, int maxBytes = DefaultLimit) => Decode(ReadBytes(path, maxBytes), path);

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32, drops a byte-order mark and ends every line with <c>\n</c>. Bytes of a legacy
    /// code page become U+FFFD: our formats are ASCII outside comments and titles, so a parser refuses any that matter.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string source)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        string text = encoding.GetString(bytes).TrimStart('\uFEFF');
        if (text.Contains('\0'))
        {
            throw new InputException(new Place(source), "this is a binary file, and text is needed");
        }

        return text.Contains('\r') ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text;
    }
}
