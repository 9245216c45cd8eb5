using System.Text;

namespace FpnCompiler.Codes.Tests;

/// <summary>Writes MAT-files of level 5 in either byte order, with MATLAB's habits that SciPy lacks.</summary>
internal sealed class MatWriter(bool bigEndian)
{
    public byte[] Header(byte version = 1) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
        .. Ordered([0, version]),
        .. Ordered("IM"u8.ToArray()),
    ];

    public byte[] Steane(bool sparse) => [.. Header(), .. Hamming("Hx", sparse), .. Hamming("Hz", sparse)];

    private byte[] Hamming(string name, bool sparse)
    {
        int[][] columns =
            [.. Enumerable.Range(1, 7).Select(column => Enumerable.Range(0, 3).Where(row => (column >> row & 1) != 0).ToArray())];

        // Small doubles are stored as bytes; and a logical sparse matrix has a byte for each value that it calls a
        // double.
        byte[] data = sparse
            ? [.. Integers(5, [.. columns.SelectMany(rows => rows)]), .. Integers(5, [0, 1, 2, 4, 5, 7, 9, 12]),
                .. Element(9, [.. Enumerable.Repeat((byte)1, 12)])]
            : Element(2, [.. columns.SelectMany(rows => Enumerable.Range(0, 3).Select(row => (byte)(rows.Contains(row) ? 1 : 0)))]);
        byte[] label = [.. Ordered([1, 0, 2, 0]), .. Encoding.ASCII.GetBytes(name), 0, 0];
        return Element(14, [.. Integers(6, [sparse ? 0x205 : 6, 12]), .. Integers(5, [3, 7]), .. label, .. data]);
    }

    private byte[] Integers(int type, int[] values) => Element(type, [.. values.SelectMany(Word)]);

    private byte[] Element(int type, byte[] data) =>
        [.. Word(type), .. Word(data.Length), .. data, .. new byte[-data.Length & 7]];

    private byte[] Word(int value) => Ordered(BitConverter.GetBytes(value));

    private byte[] Ordered(byte[] littleEndian) => bigEndian ? [.. Enumerable.Reverse(littleEndian)] : littleEndian;
}
