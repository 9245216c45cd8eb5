using System.IO.Compression;
using System.Text;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// A MAT-file of level 5, as MATLAB's -v6 and -v7 and SciPy's savemat write it: full and sparse matrices, alone or as
/// fields of a structure. The file is a list of elements, each a type, a length and data; an array holds more elements.
/// </summary>
internal sealed class MatlabFile(Place place, bool bigEndian)
{
    private const int HeaderBytes = 128;
    private const int MaxDepth = 8;

    // Types of elements.
    private const int ArrayType = 14;
    private const int CompressedType = 15;

    // Classes of arrays, in the low byte of their flags. Those from double to uint64 are full and numeric.
    private const int StructClass = 2;
    private const int SparseClass = 5;
    private const int DoubleClass = 6;
    private const int UInt64Class = 15;
    private const int LogicalFlag = 0x200;
    private const int ComplexFlag = 0x800;

    private readonly List<NamedMatrix> matrices = [];
    private int unzipped;

    /// <summary>Whether this is a binary MAT-file of any version. One saved with -ascii is plain text.</summary>
    public static bool Matches(ReadOnlySpan<byte> bytes, string path) =>
        (bytes.StartsWith("MATLAB "u8) && bytes[..Math.Min(bytes.Length, 20)].IndexOf("MAT-file"u8) > 0)
        || (path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase) && bytes.IndexOf("\0\0"u8) >= 0);

    /// <summary>Returns the one matrix, or adds a whole code to the draft and returns null.</summary>
    public static MatrixFile? Read(byte[] bytes, CodeDraft draft)
    {
        // The header ends with the version (0x0200 for HDF5) and the letters MI, in the file's byte order.
        ReadOnlySpan<byte> version = bytes.Length < HeaderBytes ? [] : bytes.AsSpan(HeaderBytes - 4, 4);
        if (version is not ([0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I']))
        {
            string what = version is [0, 2, (byte)'I', (byte)'M'] or [2, 0, (byte)'M', (byte)'I']
                ? "a MAT-file of version 7.3 (HDF5), which is not read"
                : "not a MAT-file of version 5 to 7, or it is cut short";
            throw new InputException(draft.Place, $"this is {what}; save it with save('code.mat', 'Hx', 'Hz', '-v7')");
        }

        var file = new MatlabFile(draft.Place, bigEndian: version[0] == 1);
        foreach (Element element in file.Elements(bytes.AsMemory(HeaderBytes)))
        {
            List<Element> variables = element.Type == CompressedType
                ? file.Elements(file.Unzip(element.Data))
                : [element];
            variables.ForEach(variable => file.AddArray(variable, null, 0));
        }

        return NamedMatrices.Read([.. file.matrices], draft);
    }

    private List<Element> Elements(ReadOnlyMemory<byte> data)
    {
        List<Element> elements = [];
        while (!data.IsEmpty)
        {
            // An element of up to four bytes packs its length and type into one word.
            uint tag = data.Length >= 8 ? Word(data) : throw Damaged();
            bool small = tag >> 16 != 0;
            (int start, long length) = small ? (4, tag >> 16) : (8, Word(data[4..]));
            int type = (int)(tag & 0xFFFF);
            if (start + length > data.Length)
            {
                throw Damaged();
            }

            elements.Add(new Element(type, data.Slice(start, (int)length)));
            long end = type == CompressedType ? start + length : (start + length + 7) / 8 * 8;
            data = data[(int)Math.Min(end, data.Length)..];
        }

        return elements;
    }

    // Text, cells and objects are passed over, and so are scalars such as n and k.
    private void AddArray(Element array, string? field, int depth)
    {
        List<Element> inside = array.Type == ArrayType ? Elements(array.Data) : [];
        if (inside is not [{ Data.Length: 8 } header, Element size, Element label, .. var parts])
        {
            return;
        }

        uint flags = Word(header.Data);
        int kind = (int)(flags & 0xFF);
        string name = field ?? Text(label.Data.Span);
        if (kind is not (StructClass or SparseClass or (>= DoubleClass and <= UInt64Class)) || name.Length == 0)
        {
            return;
        }

        NumberBlock shape = Numbers(size);
        bool single = shape.Count == 2 && shape[0] == 1 && shape[1] == 1;
        if (kind != StructClass && !single)
        {
            matrices.Add(new NamedMatrix(name, () => Matrix(name, flags, shape, parts)));
        }
        else if (kind == StructClass && single && depth < MaxDepth && parts is [_, Element names, .. var fields])
        {
            foreach ((int i, Element value) in fields.Index())
            {
                int width = names.Data.Length / fields.Count;
                AddArray(value, $"{name}.{Text(names.Data.Span.Slice(i * width, width))}", depth + 1);
            }
        }
    }

    private MatrixFile Matrix(string name, uint flags, NumberBlock shape, List<Element> parts)
    {
        if (shape.Count != 2 || (flags & ComplexFlag) != 0)
        {
            throw new InputException(place, $"{Spelling.Quote(name)} is not a real matrix of 2 dimensions");
        }

        (long rows, long columns) = ((long)shape[0], (long)shape[1]);
        if ((flags & 0xFF) != SparseClass)
        {
            return parts is [Element entries]
                ? Numbers(entries).ToMatrix(rows, columns, columnMajor: true)
                : throw Damaged();
        }

        if (parts is not [Element indices, Element starts, Element data])
        {
            throw Damaged();
        }

        // MATLAB stores a byte for each value of a logical sparse matrix, though it may call them doubles.
        NumberBlock values = Numbers(data);
        bool allBits = !data.Data.Span.ContainsAnyExcept((byte)0, (byte)1);
        if ((flags & LogicalFlag) != 0 && values.Count < Numbers(indices).Count && allBits)
        {
            values = values with { Kind = 'u', Size = 1 };
        }

        var matrix = new MatrixFile(rows, columns, place);
        values.FillCompressed(matrix, Numbers(starts), Numbers(indices), byColumns: true);
        return matrix;
    }

    private NumberBlock Numbers(Element element)
    {
        (char kind, int size) = element.Type switch
        {
            1 => ('i', 1),
            2 => ('u', 1),
            3 => ('i', 2),
            4 => ('u', 2),
            5 => ('i', 4),
            6 => ('u', 4),
            7 => ('f', 4),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            _ => throw Damaged(),
        };
        return new NumberBlock(element.Data, kind, size, bigEndian, place);
    }

    private byte[] Unzip(ReadOnlyMemory<byte> data)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(data.ToArray()), CompressionMode.Decompress);
            byte[] bytes = InputFile.ReadBytes(stream, place.Source, CodeLimits.FileBytes - unzipped);
            unzipped += bytes.Length;
            return bytes;
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw Damaged();
        }
        catch (InputException)
        {
            throw new InputException(
                place,
                $"unzipped, the variables are larger than the limit of {CodeLimits.FileBytes} bytes; save them sparse");
        }
    }

    private uint Word(ReadOnlyMemory<byte> data) => (uint)new NumberBlock(data[..4], 'u', 4, bigEndian, place)[0];

    private static string Text(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes).Split('\0')[0];

    private InputException Damaged() => new(place, "the MAT-file is damaged or cut short");

    private readonly record struct Element(int Type, ReadOnlyMemory<byte> Data);
}
