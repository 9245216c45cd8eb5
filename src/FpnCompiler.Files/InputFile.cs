using System.Text;
using System.Text.Unicode;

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
    /// Decodes UTF-8, UTF-16 or UTF-32, drops a byte-order mark and ends every line with <c>\n</c>. Bytes that are not
    /// UTF-8 are read as Windows-1252. That is a guess, so a reader that keeps such text asks
    /// <see cref="HasLegacyBytes"/>.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string source)
    {
        string text = (WideEncoding(bytes)?.GetString(bytes) ?? DecodeNarrow(bytes)).TrimStart('\uFEFF');
        if (text.Contains('\0'))
        {
            throw new InputException(new Place(source), "this is a binary file, and text is needed");
        }

        return text.Contains('\r') ? text.Replace("\r\n", "\n").Replace('\r', '\n') : text;
    }

    /// <summary>Whether a text has bytes of some legacy code page.</summary>
    public static bool HasLegacyBytes(ReadOnlySpan<byte> bytes) => WideEncoding(bytes) is null && !Utf8.IsValid(bytes);

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    // Byte by byte, so that one stray byte does not garble the UTF-8 round it.
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        char[] text = new char[bytes.Length];
        int length = 0;
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            ReadOnlySpan<byte> stray = bytes.Slice(read, Math.Min(1, bytes.Length - read));
            length += legacy.GetChars(stray, text.AsSpan(length));
            bytes = bytes[(read + stray.Length)..];
        }

        return new string(text, 0, length);
    }
}
