using System.Buffers;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Writes shots in Stim's formats. An instance keeps a buffer, so it serves one thread.</summary>
/// <param name="format">The format.</param>
/// <param name="parts">Which bits of each shot to write.</param>
public sealed class ShotWriter(ShotFormat format, ShotParts parts)
{
    // A space, a letter and ten digits.
    private const int LongestEntry = 12;

    private readonly ArrayBufferWriter<byte> buffer = new();

    // The positions of the 1s in the shot at hand.
    private readonly List<int> ones = [];

    // The group of ptb64 that is not yet full, with a word for each bit of a shot.
    private ulong[] group = [];
    private int grouped;

    /// <summary>Appends a batch to a stream. <c>ptb64</c> holds shots back until they fill a group of 64.</summary>
    public void Write(Stream stream, ShotBatch batch) => stream.Write(Encode(batch).Span);

    /// <summary>Checks that no shot is still held back.</summary>
    /// <exception cref="InputException">The format is <c>ptb64</c>, and the shots are not a multiple of 64.</exception>
    public void Finish() => CheckCount(format, grouped);

    /// <summary>Refuses a number of shots that a format cannot hold.</summary>
    internal static void CheckCount(ShotFormat format, long shots)
    {
        if (format == ShotFormat.Ptb64 && shots % ShotFormats.GroupShots is > 0 and long extra)
        {
            throw new InputException($"ptb64 needs a multiple of 64 shots, and this leaves {extra} over");
        }
    }

    /// <summary>The bytes that <see cref="Write"/> writes, valid until the next call.</summary>
    /// <param name="batch">The shots.</param>
    /// <param name="packed">
    /// Their detectors as <c>b8</c> rows, if the batch itself lists none; only for <c>b8</c>.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal ReadOnlyMemory<byte> Encode(ShotBatch batch, ReadOnlyMemory<byte> packed = default)
    {
        if (parts == ShotParts.Detectors && !packed.IsEmpty)
        {
            return packed;
        }

        int packedBytes = packed.IsEmpty || parts == ShotParts.Observables ? 0 : packed.Length / batch.Count;
        buffer.ResetWrittenCount();
        bool withDetectors = (parts & ShotParts.Detectors) != 0;
        bool withObservables = (parts & ShotParts.Observables) != 0;
        int firstObservable = withDetectors ? batch.DetectorCount : 0;
        int width = firstObservable + (withObservables ? batch.ObservableCount : 0);
        for (int shot = 0; shot < batch.Count; shot++)
        {
            ReadOnlySpan<int> detectors = withDetectors ? batch.Detectors(shot) : [];
            ListOnes(detectors, withObservables ? batch.Observables(shot) : [], firstObservable);
            ReadOnlySpan<int> positions = CollectionsMarshal.AsSpan(ones);
            switch (format)
            {
                case ShotFormat.ZeroOne:
                    WriteDigits(positions, width);
                    break;
                case ShotFormat.B8:
                    WritePacked(positions, width, packed.Span.Slice(shot * packedBytes, packedBytes));
                    break;
                case ShotFormat.Dets:
                    WriteNames(positions, firstObservable);
                    break;
                case ShotFormat.R8:
                    WriteRuns(positions, width);
                    break;
                case ShotFormat.Hits:
                    WritePositions(positions);
                    break;
                default:
                    WriteTransposed(positions, width);
                    break;
            }
        }

        return buffer.WrittenMemory;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListOnes(ReadOnlySpan<int> detectors, ReadOnlySpan<ulong> flips, int firstObservable)
    {
        ones.Clear();
        ones.AddRange(detectors);
        for (int i = 0; i < flips.Length; i++)
        {
            for (ulong word = flips[i]; word != 0; word &= word - 1)
            {
                ones.Add(firstObservable + (i << 6) + BitOperations.TrailingZeroCount(word));
            }
        }
    }

    private void WriteDigits(ReadOnlySpan<int> positions, int width)
    {
        Span<byte> row = Row(width + 1, (byte)'0');
        foreach (int position in positions)
        {
            row[position] = (byte)'1';
        }

        row[width] = (byte)'\n';
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WritePacked(ReadOnlySpan<int> positions, int width, ReadOnlySpan<byte> start)
    {
        Span<byte> row = Row((width + 7) >> 3, 0);
        start.CopyTo(row);
        foreach (int position in positions)
        {
            row[position >> 3] |= (byte)(1 << (position & 7));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteNames(ReadOnlySpan<int> positions, int firstObservable)
    {
        buffer.Write("shot"u8);
        Span<byte> room = buffer.GetSpan(positions.Length * LongestEntry);
        int used = 0;
        foreach (int position in positions)
        {
            bool isDetector = position < firstObservable;
            int index = isDetector ? position : position - firstObservable;
            room[used] = (byte)' ';
            room[used + 1] = (byte)(isDetector ? 'D' : 'L');
            Utf8Formatter.TryFormat(index, room[(used + 2)..], out int digits);
            used += 2 + digits;
        }

        buffer.Advance(used);
        buffer.Write("\n"u8);
    }

    private void WritePositions(ReadOnlySpan<int> positions)
    {
        Span<byte> room = buffer.GetSpan(positions.Length * LongestEntry);
        int used = 0;
        foreach (int position in positions)
        {
            Utf8Formatter.TryFormat(position, room[used..], out int digits);
            room[used + digits] = (byte)',';
            used += digits + 1;
        }

        // The last comma is dropped.
        buffer.Advance(Math.Max(0, used - 1));
        buffer.Write("\n"u8);
    }

    private void WriteRuns(ReadOnlySpan<int> positions, int width)
    {
        int next = 0;
        foreach (int position in positions)
        {
            WriteRun(position - next);
            next = position + 1;
        }

        WriteRun(width - next);
    }

    private void WriteRun(int zeros)
    {
        (int full, int rest) = Math.DivRem(zeros, ShotFormats.LongestRun);
        Row(full + 1, ShotFormats.LongestRun)[full] = (byte)rest;
    }

    private void WriteTransposed(ReadOnlySpan<int> positions, int width)
    {
        if (group.Length != width)
        {
            group = grouped == 0 ? new ulong[width] : throw new InvalidOperationException("The shots differ in size.");
        }

        foreach (int position in positions)
        {
            group[position] |= 1UL << grouped;
        }

        grouped = (grouped + 1) % ShotFormats.GroupShots;
        if (grouped == 0)
        {
            buffer.Write(MemoryMarshal.AsBytes(group.AsSpan()));
            Array.Clear(group);
        }
    }

    private Span<byte> Row(int length, byte fill)
    {
        Span<byte> row = buffer.GetSpan(length)[..length];
        buffer.Advance(length);
        row.Fill(fill);
        return row;
    }
}
