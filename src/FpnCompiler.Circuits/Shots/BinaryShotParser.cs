using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Reads <c>b8</c>, <c>r8</c> and <c>ptb64</c>.</summary>
internal sealed class BinaryShotParser : IShotParser
{
    // A first line of this many digits is taken for 01 text. Binary data all but never starts so.
    private const int LeastDigits = 4;
    private const int MostPeeked = 1 << 20;

    private readonly ByteSource input;
    private readonly Place place;
    private readonly ShotFormat format;
    private readonly int width;

    // The current group of ptb64, a shot at a time.
    private ulong[]? group;
    private long shotsRead;

    /// <exception cref="InputException">A file is text, or is not a whole number of shots.</exception>
    public BinaryShotParser(Stream stream, string source, ShotFormat format, int width)
    {
        input = new ByteSource(stream, source);
        place = new Place(source);
        this.format = format;
        this.width = width;

        // A file can be refused before any work is spent on it.
        if (stream.CanSeek)
        {
            long length = stream.Length - stream.Position;
            RefuseText();
            if (format != ShotFormat.R8 && RecordBytes > 0 && length % RecordBytes > 0)
            {
                throw Truncated(length % RecordBytes);
            }
        }
    }

    /// <summary>The size of a shot of b8, or of a group of ptb64.</summary>
    private int RecordBytes => format == ShotFormat.B8 ? (width + 7) >> 3 : checked(width * sizeof(ulong));

    public bool Read(Span<ulong> bits)
    {
        if (shotsRead == 0)
        {
            RefuseText();
        }

        bool found = format switch
        {
            ShotFormat.B8 => ReadPacked(bits),
            ShotFormat.R8 => ReadRuns(bits),
            _ => ReadTransposed(bits),
        };
        shotsRead += found ? 1 : 0;
        return found;
    }

    private bool ReadPacked(Span<ulong> bits)
    {
        ReadOnlySpan<byte> row = TakeRecord();
        if (!row.IsEmpty && width % 8 != 0 && row[^1] >> (width % 8) != 0)
        {
            throw Overlong();
        }

        row.CopyTo(MemoryMarshal.AsBytes(bits));
        return !row.IsEmpty;
    }

    private bool ReadRuns(Span<ulong> bits)
    {
        int position = 0;
        while (input.Take(1) is [byte run])
        {
            position += run;
            if (position > width)
            {
                throw Overlong();
            }

            if (run == ShotFormats.LongestRun)
            {
                continue;
            }

            if (position == width)
            {
                return true;
            }

            IShotParser.Set(bits, position);
            position++;
        }

        return position == 0 ? false : throw new InputException(
            place, $"the data ends {position} bits into a shot of {width}: it is cut short, or not for this circuit");
    }

    private bool ReadTransposed(Span<ulong> bits)
    {
        int shot = (int)(shotsRead % ShotFormats.GroupShots);
        group ??= new ulong[ShotFormats.GroupShots * bits.Length];
        if (shot == 0)
        {
            ReadOnlySpan<byte> columns = TakeRecord();
            if (columns.IsEmpty)
            {
                return false;
            }

            Array.Clear(group);
            for (int bit = 0; bit < width; bit++)
            {
                ulong shots = BinaryPrimitives.ReadUInt64LittleEndian(columns[(bit * sizeof(ulong))..]);
                for (; shots != 0; shots &= shots - 1)
                {
                    IShotParser.Set(group.AsSpan(BitOperations.TrailingZeroCount(shots) * bits.Length), bit);
                }
            }
        }

        group.AsSpan(shot * bits.Length, bits.Length).CopyTo(bits);
        return true;
    }

    /// <summary>Empty at the end of the data.</summary>
    private ReadOnlySpan<byte> TakeRecord()
    {
        // Shots of no bits take no bytes, so any byte is one too many.
        ReadOnlySpan<byte> record = input.Take(Math.Max(1, RecordBytes));
        return record.IsEmpty || record.Length == RecordBytes ? record : throw Truncated(record.Length);
    }

    private void RefuseText()
    {
        // The peek reaches past a line of 01 that has observables appended.
        ReadOnlySpan<byte> head = input.Peek((int)Math.Min((2L * width) + 64, MostPeeked));
        int digits = head.IndexOfAnyExcept("01"u8);
        bool isZeroOne = digits >= LeastDigits && head[digits] is (byte)'\n' or (byte)'\r';
        if (isZeroOne || head.StartsWith("shot "u8) || head.StartsWith("shot\n"u8) || head.StartsWith("shot\r"u8))
        {
            throw new InputException(
                place, $"this is {(isZeroOne ? "01" : "dets")} text, and it is read as {format.Name()}");
        }
    }

    private InputException Overlong() => new(
        place,
        $"shot {shotsRead + 1} sets a bit beyond the {width} expected: is this {format.Name()} data of the same circuit?");

    private InputException Truncated(long extra) => new(
        place,
        $"the data ends {extra} bytes into a {(format == ShotFormat.B8 ? "shot" : "group of 64 shots")} "
            + $"of {RecordBytes} bytes ({width} bits a shot): it is cut short, or not for this circuit");
}
