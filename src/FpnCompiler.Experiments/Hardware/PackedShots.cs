using System.IO.Compression;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;
using FpnCompiler.Targets.Import;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>Reads the arrays in which vendors pack a register's shots. Each has its own bit order.</summary>
internal static class PackedShots
{
    /// <summary>Whether a value is such an array.</summary>
    public static bool Matches(YamlValue value) => value.IsMap
        && (RuntimeEncoding.TypeOf(value) is "BitArray" or "ndarray"
            || value.Optional("packed_digits") is not null
            || (value.Optional("dtype") is not null && value.Optional("data") is not null));

    public static RegisterShots Read(YamlValue value, ShotContext context) => RuntimeEncoding.TypeOf(value) switch
    {
        "BitArray" => FromBitArray(RuntimeEncoding.ValueOf(value), context),
        "ndarray" => FromBooleans(EncodedArray(value), value.Place, context),
        _ => value.Optional("packed_digits") is { } digits
            ? FromCirq(value, digits, context)
            : FromTensor(value, context),
    };

    /// <summary>A NumPy array with an element for each bit.</summary>
    public static RegisterShots FromBooleans(NumpyArray array, Place place, ShotContext context)
    {
        (int count, int width) = RowsAndColumns(array.Shape, place, context);
        var shots = RegisterShots.Flat(count, width, index => Bit(Element(array, index), place));
        return context.OrderOfLists() == BitZero.Left
            ? shots
            : shots with { OnesOf = shot => shots.OnesOf(shot).Select(bit => width - 1 - bit) };
    }

    /// <summary>
    /// Qiskit's: each shot is a big-endian number in whole bytes, so bit 0 is the low bit of its last byte.
    /// </summary>
    private static RegisterShots FromBitArray(YamlValue value, ShotContext context)
    {
        context.Options.RequireBitZero(BitZero.Right, "Qiskit's BitArray", value.Place);
        NumpyArray array = EncodedArray(value["array"]);
        int width = value["num_bits"].AsInt(1, ShotContext.MaxBytes);
        (int shots, int bytes) = RowsAndColumns(array.Shape, value.Place, context);
        if (bytes != (width + 7) / 8)
        {
            throw value.Error($"this array has {bytes} bytes a shot, which does not fit its {width} bits");
        }

        return new RegisterShots(shots, width, shot => Enumerable.Range(0, width).Where(bit =>
            (((int)Element(array, ((long)shot * bytes) + bytes - 1 - (bit / 8)) >> (bit % 8)) & 1) != 0));
    }

    /// <summary>
    /// The IBM executor's: all the bits run on, from the low bit of each byte. Newer schemas compress them.
    /// </summary>
    private static RegisterShots FromTensor(YamlValue value, ShotContext context)
    {
        context.Options.RequireBitZero(BitZero.Left, "the executor's tensor", value.Place);
        string type = value["dtype"].AsString().Trim().ToLowerInvariant();
        if (type is not ("bool" or "u8"))
        {
            throw value["dtype"].Error(
                $"values of type {Spelling.Quote(type)} are not bits; run the job with classified measurements");
        }

        (int shots, int width) = RowsAndColumns(ShapeOf(value), value.Place, context);
        long needed = type == "u8" ? (long)shots * width : (((long)shots * width) + 7) / 8;
        byte[] stored = Decoded(value["data"], Convert.FromBase64String, "base64");
        byte[] bytes = Inflated(stored, value.Place) is { } inflated && inflated.Length == needed ? inflated : stored;
        CheckLength(bytes, needed, value["data"]);
        return RegisterShots.Flat(shots, width, index =>
            type == "u8" ? Bit(bytes[index], value.Place) : ((bytes[index / 8] >> (int)(index % 8)) & 1) != 0);
    }

    /// <summary>
    /// Cirq's: all the bits run on, from the high bit of each byte. The shape is repetitions, repeats of the key, and
    /// qubits; older versions leave out the repeats.
    /// </summary>
    private static RegisterShots FromCirq(YamlValue value, YamlValue digits, ShotContext context)
    {
        context.Options.RequireBitZero(BitZero.Left, "Cirq's result", value.Place);
        long[] shape = ShapeOf(value);
        long[] flat = shape is [long repetitions, long repeats, long qubits] ? [repetitions, repeats * qubits] : shape;
        (int shots, int width) = RowsAndColumns(flat, value.Place, context);
        byte[] bytes = Decoded(digits, Convert.FromHexString, "hexadecimal");
        if (value.Optional("binary")?.AsBool() == false)
        {
            var array = new NumpyArray(bytes, digits.Place);
            return array.Shape.SequenceEqual(shape)
                ? RegisterShots.Flat(shots, width, index => Bit(Element(array, index), digits.Place))
                : throw digits.Error("this array does not have the shape that is stated beside it");
        }

        CheckLength(bytes, (((long)shots * width) + 7) / 8, digits);
        return RegisterShots.Flat(shots, width, index => ((bytes[index / 8] << (int)(index % 8)) & 0x80) != 0);
    }

    private static long[] ShapeOf(YamlValue value) =>
        [.. value["shape"].Items.Select(size => size.AsLong(0, int.MaxValue))];

    /// <summary>The last axis runs along a shot. Those before the shots' own are twirls or parameter values.</summary>
    private static (int Rows, int Columns) RowsAndColumns(long[] shape, Place place, ShotContext context)
    {
        double rows = shape.SkipLast(1).Aggregate(1.0, (product, size) => product * size);
        if (shape.Length < 2 || rows > int.MaxValue || shape[^1] is 0 or > int.MaxValue)
        {
            throw new InputException(place, $"an array of shape ({string.Join(", ", shape)}) is not shots by bits");
        }

        if (shape.SkipLast(2).Any(size => size > 1))
        {
            context.Note("The result has several sets of shots, as from twirling or a sweep; they are added together.");
        }

        return ((int)rows, (int)shape[^1]);
    }

    /// <summary>An element by its index in row-major order, whichever order the array is stored in.</summary>
    private static double Element(NumpyArray array, long index)
    {
        if (!array.ColumnMajor)
        {
            return array[(int)index];
        }

        long stored = 0;
        for (int axis = array.Shape.Length - 1; axis >= 0; axis--)
        {
            stored = (stored * array.Shape[axis]) + (index % array.Shape[axis]);
            index /= array.Shape[axis];
        }

        return array[(int)stored];
    }

    private static bool Bit(double value, Place place) => value is 0 or 1
        ? value == 1
        : throw new InputException(
            place, FormattableString.Invariant($"the array holds the value {value}, which is not a bit"));

    /// <summary>An array as RuntimeEncoder saves it: base64 of zlib of .npy.</summary>
    private static NumpyArray EncodedArray(YamlValue value)
    {
        YamlValue text = RuntimeEncoding.ValueOf(value);
        byte[] bytes = Inflated(Decoded(text, Convert.FromBase64String, "base64"), text.Place)
            ?? throw text.Error("this array's compressed data is damaged");
        return new NumpyArray(bytes, text.Place);
    }

    private static byte[] Decoded(YamlValue text, Func<string, byte[]> decode, string encoding)
    {
        try
        {
            return decode(text.AsString().Trim());
        }
        catch (FormatException)
        {
            throw text.Error($"this array's data is not valid {encoding}: it is damaged or cut short");
        }
    }

    /// <summary>Null if the bytes are not zlib data.</summary>
    private static byte[]? Inflated(byte[] bytes, Place place)
    {
        try
        {
            using var zlib = new ZLibStream(new MemoryStream(bytes), CompressionMode.Decompress);
            return InputFile.ReadBytes(zlib, place.Source, ShotContext.MaxBytes);
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return null;
        }
    }

    private static void CheckLength(byte[] bytes, long needed, YamlValue at)
    {
        if (bytes.Length != needed)
        {
            throw at.Error(
                $"this array's data does not hold the {needed} bytes that its shape needs: it is damaged or cut short");
        }
    }
}
