using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>Numbers of one type in a binary file.</summary>
/// <param name="Data">Their bytes, and no more.</param>
/// <param name="Kind">NumPy's letter for the type: b, i, u or f.</param>
/// <param name="Size">The bytes of one number.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
/// <param name="Place">The file.</param>
internal sealed record NumberBlock(ReadOnlyMemory<byte> Data, char Kind, int Size, bool BigEndian, Place Place)
{
    public int Count => Data.Length / Size;

    public double this[int index]
    {
        get
        {
            ReadOnlySpan<byte> item = Data.Span.Slice(index * Size, Size);
            ulong bits = 0;
            for (int i = 0; i < item.Length; i++)
            {
                bits = (bits << 8) | item[BigEndian ? i : item.Length - 1 - i];
            }

            int unused = 64 - (8 * Size);
            return (Kind, Size) switch
            {
                ('b' or 'u', <= 8) => bits,
                ('i', <= 8) => (long)(bits << unused) >> unused,
                ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
                ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
                ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
                _ => throw new InputException(
                    Place, $"the array's type, {Kind}{Size}, is not boolean, integer or float of at most 8 bytes"),
            };
        }
    }

    /// <summary>These numbers as all the entries of a matrix, or as its lists of qubits.</summary>
    public MatrixFile ToMatrix(long rows, long columns, bool columnMajor)
    {
        var matrix = new MatrixFile(rows, columns, Place);
        if (Count != rows * columns)
        {
            throw new InputException(Place, $"a matrix of {rows} by {columns} has {Count} entries");
        }

        IEnumerable<double> Row(int row) => Enumerable.Range(0, matrix.ColumnCount)
            .Select(column => this[(int)(columnMajor ? (column * rows) + row : (row * columns) + column)]);
        if (IndexLists.TryRead(Enumerable.Range(0, matrix.RowCount).Select(row => (Place, Row(row)))) is { } lists)
        {
            return lists;
        }

        for (int i = 0; i < Count; i++)
        {
            if (this[i] is not 0 and double value)
            {
                matrix.Set(columnMajor ? i % rows : i / columns, columnMajor ? i / rows : i % columns, value, Place);
            }
        }

        return matrix;
    }

    /// <summary>Sets these numbers as the values of a compressed sparse matrix.</summary>
    /// <param name="matrix">The empty matrix.</param>
    /// <param name="starts">Where each row's or column's values start, and where the last ends.</param>
    /// <param name="indices">The column or row of each value.</param>
    /// <param name="byColumns">Whether columns are compressed, and not rows.</param>
    public void FillCompressed(MatrixFile matrix, NumberBlock starts, NumberBlock indices, bool byColumns)
    {
        int lines = byColumns ? matrix.ColumnCount : matrix.RowCount;
        bool consistent = starts.Count == lines + 1 && starts[0] == 0 && starts[lines] <= Math.Min(Count, indices.Count)
            && Enumerable.Range(0, lines).All(line => starts[line] <= starts[line + 1]);
        if (!consistent)
        {
            throw new InputException(Place, "the index arrays of this sparse matrix do not fit its shape and data");
        }

        for (int line = 0; line < lines; line++)
        {
            for (int i = (int)starts[line]; i < starts[line + 1]; i++)
            {
                long index = (long)indices[i];
                matrix.Set(byColumns ? index : line, byColumns ? line : index, this[i], Place);
            }
        }
    }
}
