using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Cuts a stream of any length into rows or lines. Each span it returns is valid until the next call.</summary>
internal sealed class ByteSource(Stream stream, string source)
{
    private const int MostDecodedBytes = 1 << 28;

    // The lowest character that text has.
    private const byte Tab = (byte)'\t';

    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private bool afterReturn;

    /// <summary>The number of the last line taken.</summary>
    public int Line { get; private set; }

    private Span<byte> Unread => buffer.AsSpan(start, end - start);

    /// <summary>The next bytes, which stay unread; fewer than asked only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        Want(count);
        return Unread[..Math.Min(count, end - start)];
    }

    /// <summary>The next bytes; fewer than asked only at the end.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        ReadOnlySpan<byte> taken = Peek(count);
        start += taken.Length;
        return taken;
    }

    /// <summary>The next line without its LF, CRLF or CR; false at the end.</summary>
    public bool TakeLine(long longest, out ReadOnlySpan<byte> line)
    {
        if (Line == 0)
        {
            ReadByteOrderMark();
        }

        if (afterReturn && Peek(1) is [(byte)'\n'])
        {
            start++;
        }

        Line += Line < int.MaxValue ? 1 : 0;
        int length = 0;
        int found = Unread.IndexOfAny("\r\n"u8);
        for (; found < 0; found = Unread[length..].IndexOfAny("\r\n"u8))
        {
            length = end - start;
            if (length > longest)
            {
                throw new InputException(new Place(source, Line), "this line is far longer than a shot: is the format right?");
            }

            if (!Want(length + 1))
            {
                line = Take(length);
                return length > 0;
            }
        }

        line = Take(length + found + 1);
        afterReturn = line[^1] == '\r';
        line = line[..^1];
        return true;
    }

    // Windows PowerShell saves redirected output as UTF-16. Such a file is decoded whole.
    private void ReadByteOrderMark()
    {
        Want(4);
        if (Unread is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [>= Tab, 0, >= Tab, 0, ..] or [0, >= Tab, 0, >= Tab, ..])
        {
            if (Want(MostDecodedBytes))
            {
                throw new InputException(new Place(source), "UTF-16 shot data is limited to 256 MiB: save it as ASCII");
            }

            buffer = Encoding.UTF8.GetBytes(InputFile.Decode(Unread, source));
            (start, end) = (0, buffer.Length);
        }

        start += Unread.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0;
    }

    private bool Want(int count)
    {
        while (end - start < count)
        {
            if (end == buffer.Length)
            {
                byte[] next = start > buffer.Length / 2 ? buffer : new byte[Math.Max(buffer.Length, (2 * (end - start)) + 1)];
                Unread.CopyTo(next);
                (buffer, start, end) = (next, 0, end - start);
            }

            int read = stream.Read(buffer, end, buffer.Length - end);
            if (read == 0)
            {
                return false;
            }

            end += read;
        }

        return true;
    }
}
