using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// An array in NumPy's .npy format, of booleans, integers, floats or text. Pickled objects are never read.
/// </summary>
internal sealed partial class NumpyArray
{
    private readonly Place place;

    public NumpyArray(byte[] bytes, Place place)
    {
        this.place = place;
        if (!Matches(bytes) || bytes.Length < 12 || bytes[6] is < 1 or > 3)
        {
            throw Error("this is not an .npy array of version 1 to 3, or it is cut short");
        }

        (int start, long length) = bytes[6] == 1
            ? (10, (long)BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8)));
        string header = length <= Math.Min(bytes.Length - start, 10_000)
            ? Encoding.Latin1.GetString(bytes, start, (int)length)
            : "";
        (Match type, Match shape) = (TypeField().Match(header), ShapeField().Match(header));
        if (!type.Success || !shape.Success)
        {
            throw Error(header.Contains("|O", StringComparison.Ordinal)
                ? "the array holds pickled Python objects, which are not read; save a numeric array, or use scipy.sparse.save_npz"
                : "the .npy header is damaged, or its type is not boolean, integer or float");
        }

        char kind = type.Groups[2].Value[0];
        int itemSize = int.Parse(type.Groups[3].ValueSpan, provider: null) * (kind == 'U' ? 4 : 1);
        ColumnMajor = ColumnMajorField().IsMatch(header);
        Shape = [.. shape.Groups[1].Captures.Select(size => long.Parse(size.ValueSpan, provider: null))];
        ReadOnlyMemory<byte> data = bytes.AsMemory(start + (int)length);
        double needed = Shape.Aggregate((double)itemSize, (product, size) => product * size);
        Values = needed <= data.Length
            ? new NumberBlock(data[..(int)needed], kind, itemSize, type.Groups[1].Value == ">", place)
            : throw Error("the array is cut short: its header promises more data than follows");
    }

    public long[] Shape { get; }

    /// <summary>The elements, in the order stored.</summary>
    public NumberBlock Values { get; }

    public int Count => Values.Count;

    /// <summary>Whether the first index runs fastest.</summary>
    public bool ColumnMajor { get; }

    /// <summary>The content of a text array, which must be ASCII.</summary>
    public string Text =>
        Encoding.Latin1.GetString(Values.Data.Span[..Math.Min(Values.Data.Length, 64)]).Replace("\0", "");

    public double this[int index] => Values[index];

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    /// <summary>The array as a matrix; one of a single dimension is a single row.</summary>
    public MatrixFile ToMatrix()
    {
        (long rows, long columns) = Shape switch
        {
            [long width] => (Math.Min(width, 1), width),
            [long height, long width] => (height, width),
            _ => throw Error($"the array has {Shape.Length} dimensions, and a check matrix has 2"),
        };
        return Values.ToMatrix(rows, columns, ColumnMajor);
    }

    private InputException Error(string cause) => new(place, cause);

    [GeneratedRegex("'descr': *'([<>|=]?)([biufSU])([1-9][0-9]?)'")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'shape': *\((?:([0-9]{1,15})L?(?:, *|(?=\)))){0,8}\)")]
    private static partial Regex ShapeField();

    [GeneratedRegex("'fortran_order': *True")]
    private static partial Regex ColumnMajorField();
}
