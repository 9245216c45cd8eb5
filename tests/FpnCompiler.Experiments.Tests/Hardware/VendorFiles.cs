using System.IO.Compression;
using System.Numerics;
using System.Text;

namespace FpnCompiler.Experiments.Tests.Hardware;

/// <summary>Writes shots as the vendors' libraries do. A shot is a string of 0 and 1 with bit 0 first.</summary>
internal static class VendorFiles
{
    /// <summary>Qiskit's BitArray under RuntimeEncoder: each shot is an integer, in big-endian bytes.</summary>
    public static string BitArray(string[] shots, bool columnMajor = false)
    {
        int length = (shots[0].Length + 7) / 8;
        byte[][] rows = [.. shots.Select(shot => Number(shot).ToByteArray(isUnsigned: true, isBigEndian: true))];
        rows = [.. rows.Select(row => new byte[length - row.Length].Concat(row).ToArray())];
        IEnumerable<byte> data = columnMajor
            ? Enumerable.Range(0, length).SelectMany(column => rows.Select(row => row[column]))
            : rows.SelectMany(row => row);
        string array = Encoded(
            "ndarray", $"\"{Convert.ToBase64String(Zlib(Npy("u1", shots.Length, length, data, columnMajor)))}\"");
        return Encoded("BitArray", $$"""{"array": {{array}}, "num_bits": {{shots[0].Length}}}""");
    }

    public static string Encoded(string type, string value) => $$"""{"__type__": "{{type}}", "__value__": {{value}}}""";

    public static string Pub(string fields)
    {
        string data = Encoded("DataBin", $$"""{"shape": [], "fields": {{fields}}}""");
        return Encoded("SamplerPubResult", $$"""{"data": {{data}}, "metadata": { } }""");
    }

    /// <summary>The executor's tensor: packbits with bitorder="little".</summary>
    public static string Tensor(string[] shots, bool compressed = true, string? leadingAxes = null)
    {
        byte[] bytes = [.. string.Concat(shots).Chunk(8).Select(bits => (byte)Number(new string(bits)))];
        string data = Convert.ToBase64String(compressed ? Zlib(bytes) : bytes);
        string shape = $"{leadingAxes ?? $"{shots.Length}"}, {shots[0].Length}";
        return $$"""{"data": "{{data}}", "shape": [{{shape}}], "dtype": "bool"}""";
    }

    /// <summary>One of Cirq's records: packbits in its default, big-endian order.</summary>
    public static string Cirq(string[] shots, string? trailingAxes = null)
    {
        byte[] bytes =
            [.. string.Concat(shots).Chunk(8).Select(bits => Convert.ToByte(new string(bits).PadRight(8, '0'), 2))];
        string shape = $"{shots.Length}, {trailingAxes ?? $"1, {shots[0].Length}"}";
        string hex = Convert.ToHexStringLower(bytes);
        return $$"""{"packed_digits": "{{hex}}", "binary": true, "dtype": "int8", "shape": [{{shape}}]}""";
    }

    public static string Lists(string[] shots) =>
        $"[{string.Join(", ", shots.Select(shot => $"[{string.Join<char>(", ", shot)}]"))}]";

    public static byte[] Npy(string type, int rows, int columns, IEnumerable<byte> data, bool columnMajor = false)
    {
        string header = $"{{'descr': '|{type}', 'fortran_order': {columnMajor}, 'shape': ({rows}, {columns}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Gzip(string text) =>
        Compressed(Encoding.UTF8.GetBytes(text), stream => new GZipStream(stream, CompressionLevel.Fastest));

    private static byte[] Zlib(byte[] data) =>
        Compressed(data, stream => new ZLibStream(stream, CompressionLevel.Fastest));

    private static byte[] Compressed(byte[] data, Func<Stream, Stream> compressor)
    {
        using var bytes = new MemoryStream();
        using (Stream stream = compressor(bytes))
        {
            stream.Write(data);
        }

        return bytes.ToArray();
    }

    private static BigInteger Number(string shot) =>
        shot.Select((digit, bit) => digit == '1' ? BigInteger.One << bit : 0).Aggregate(BigInteger.Add);
}
