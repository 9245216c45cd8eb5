using System.Buffers;
using System.Buffers.Text;
using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Reads <c>01</c>, <c>dets</c> and <c>hits</c>.</summary>
/// <param name="stream">The data.</param>
/// <param name="source">Its name in messages.</param>
/// <param name="format">Its format.</param>
/// <param name="width">The bits in a shot of <c>01</c> or <c>hits</c>.</param>
/// <param name="detectors">How many detectors <c>dets</c> may name.</param>
/// <param name="observables">How many observables it may name.</param>
internal sealed class TextShotParser(
    Stream stream, string source, ShotFormat format, int width, int detectors, int observables)
    : IShotParser
{
    private static readonly SearchValues<byte> SeparatedBits = SearchValues.Create("01,; \t"u8);

    private readonly ByteSource input = new(stream, source);

    // An entry of a list takes at most 12 bytes; the rest is room for stray spaces.
    private readonly long longestLine = (16L * (detectors + observables)) + 4096;

    private static ReadOnlySpan<byte> Spaces => " \t"u8;

    private static ReadOnlySpan<byte> Separators => ",; \t"u8;

    public bool Read(Span<ulong> bits)
    {
        // Where a shot can be written as a blank line, a blank line is a shot.
        bool blankIsShot = format == ShotFormat.Hits || (format == ShotFormat.ZeroOne && width == 0);
        ReadOnlySpan<byte> line;
        do
        {
            if (!input.TakeLine(longestLine, out line))
            {
                return false;
            }

            line = line.Trim(Spaces);
        }
        while (line.IsEmpty && !blankIsShot);

        switch (format)
        {
            case ShotFormat.ZeroOne:
                ReadDigits(line, bits);
                break;
            case ShotFormat.Hits:
                ReadPositions(line, bits);
                break;
            default:
                ReadNames(line, bits);
                break;
        }

        return true;
    }

    private static bool StartsWithShot(ReadOnlySpan<byte> line) =>
        line.Length >= 4 && Ascii.EqualsIgnoreCase(line[..4], "shot"u8);

    private void ReadDigits(ReadOnlySpan<byte> line, Span<ulong> bits)
    {
        for (int at = 0; line[at..].IndexOfAnyExcept((byte)'0') is >= 0 and int zeros; at++)
        {
            at += zeros;
            if (line[at] != '1')
            {
                throw Error(at + 1, $"01 data holds only the characters 0 and 1{Hint(line)}");
            }

            if (at < width)
            {
                IShotParser.Set(bits, at);
            }
        }

        if (line.Length != width)
        {
            throw Error(0, $"this shot has {line.Length} bits, and {width} are expected");
        }
    }

    private void ReadPositions(ReadOnlySpan<byte> line, Span<ulong> bits)
    {
        for (int at = 0; line[at..].IndexOfAnyExcept(Separators) is >= 0 and int gap;)
        {
            at += gap;
            if (!char.IsAsciiDigit((char)line[at])
                || !Utf8Parser.TryParse(line[at..], out uint position, out int digits))
            {
                throw Error(at + 1, $"hits data holds only positions, as in 1,5{Hint(line)}");
            }

            // Neither happens in hits, and both do in rows of 0s and 1s, which would otherwise be misread.
            bool padded = digits > 1 && line[at] == '0';
            if (padded || (position < width && ((bits[(int)position >> 6] >> (int)position) & 1) != 0))
            {
                string flaw = padded ? "starts with 0" : "is listed twice";
                throw Error(at + 1, $"a position {flaw}: are these bits, and not hits?");
            }

            if (position >= width)
            {
                throw Error(at + 1, $"position {position} is out of range: a shot has {width} bits");
            }

            IShotParser.Set(bits, (int)position);
            at += digits;
        }
    }

    private void ReadNames(ReadOnlySpan<byte> line, Span<ulong> bits)
    {
        if (!StartsWithShot(line))
        {
            throw Error(1, $"a line of dets data starts with 'shot'{Hint(line)}");
        }

        for (int at = "shot".Length; line[at..].IndexOfAnyExcept(Separators) is >= 0 and int gap;)
        {
            at += gap;
            char letter = char.ToUpperInvariant((char)line[at]);
            if (gap == 0 || letter is not ('D' or 'L')
                || !Utf8Parser.TryParse(line[(at + 1)..], out uint index, out int digits))
            {
                string found = letter == 'M' ? ", and this is a measurement" : "";
                throw Error(at + 1, $"expected an entry such as D5 or L0{found}");
            }

            (int first, int count, string kind) =
                letter == 'D' ? (0, detectors, "detectors") : (detectors, observables, "observables");
            if (index >= count)
            {
                throw Error(at + 1, $"{letter}{index} is out of range: there are {count} {kind}");
            }

            IShotParser.Set(bits, first + (int)index);
            at += 1 + digits;
        }
    }

    /// <summary>What a line that does not fit the format may be, worded to end a message.</summary>
    private string Hint(ReadOnlySpan<byte> line) => line switch
    {
        _ when line.ContainsAnyInRange((byte)0, (byte)'\b') => "; this looks like a binary format: b8, r8 or ptb64",
        _ when StartsWithShot(line) => "; this looks like dets",
        _ when !line.ContainsAnyExcept(SeparatedBits) =>
            format == ShotFormat.ZeroOne ? ", with no separators" : "; this looks like 01",
        _ when format != ShotFormat.Hits && line.Contains((byte)',') && char.IsAsciiDigit((char)line[0]) =>
            "; this looks like hits",
        _ when input.Line == 1 => "; a file of shots has no title or header",
        _ => "",
    };

    private InputException Error(int column, string cause) => new(new Place(source, input.Line, column), cause);
}
