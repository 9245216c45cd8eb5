using System.IO.Compression;
using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Tests;

/// <summary>Makes and loads the files of the tests.</summary>
internal static class Samples
{
    public const string Hamming = "1 0 1 0 1 0 1\n0 1 1 0 0 1 1\n0 0 0 1 1 1 1\n";

    public const string HammingAlist =
        "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1 0 0\n2 0 0\n1 2 0\n3 0 0\n1 3 0\n2 3 0\n1 2 3\n1 3 5 7\n2 3 6 7\n4 5 6 7\n";

    public const string SteaneTanner = "X0,0,2,4,6\nX1,1,2,5,6\nX2,3,4,5,6\nZ0,0,2,4,6\nZ1,1,2,5,6\nZ2,3,4,5,6\n";

    public static long[] HammingEntries { get; } = [.. Hamming.Where(char.IsDigit).Select(digit => (long)(digit - '0'))];

    public static string Steane { get; } = Reference.Supports(CssCode.Load("steane"));

    public static CssCode Load(string name, string text) => CodeLoader.Read(Encoding.UTF8.GetBytes(text), name).Draft.Build();

    /// <summary>Loads a file as a user would, so that one matrix is tried as a whole code.</summary>
    public static CssCode LoadFile(string name, byte[] bytes)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder[name], bytes);
        return CssCode.Load(folder[name]);
    }

    public static CssCode LoadFile(string name, string text) => LoadFile(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Loads a matrix as both the X and the Z file of a pair.</summary>
    public static CssCode LoadPair(string extension, byte[] matrix)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder[$"hx{extension}"], matrix);
        File.WriteAllBytes(folder[$"hz{extension}"], matrix);
        return CssCode.Load(folder[$"hx{extension}"]);
    }

    public static void AssertRefused(Func<object> load, int line, string cause)
    {
        InputException e = Assert.Throws<InputException>(load);
        Assert.Contains(cause, e.Cause);
        Assert.Equal(line, e.Place?.Line ?? 0);
    }

    public static byte[] Npy(string type, string shape, IEnumerable<long> values, bool fortran = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {(fortran ? "True" : "False")}, 'shape': ({shape}), }}\n";
        byte[] Item(long value) => type[1..] switch
        {
            "f8" => BitConverter.GetBytes((double)value),
            "f4" => BitConverter.GetBytes((float)value),
            "i8" => BitConverter.GetBytes(value),
            "i4" => BitConverter.GetBytes((int)value),
            _ => [(byte)value],
        };
        return
        [
            0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header),
            .. values.SelectMany(value => type[0] == '>' ? Enumerable.Reverse(Item(value)) : Item(value)),
        ];
    }

    public static byte[] Npz(params (string Name, byte[] Array)[] arrays)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] array) in arrays)
            {
                ZipArchiveEntry entry = zip.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(array);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] SparseHamming(string format)
    {
        (long[] major, long[] minor) = format switch
        {
            "csr" => ([0, 4, 8, 12], [0, 2, 4, 6, 1, 2, 5, 6, 3, 4, 5, 6]),
            "csc" => ([0, 1, 2, 4, 5, 7, 9, 12], [0, 1, 0, 1, 2, 0, 2, 1, 2, 0, 1, 2]),
            _ => (new long[] { 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2 }, new long[] { 0, 2, 4, 6, 1, 2, 5, 6, 3, 4, 5, 6 }),
        };
        return Npz(
            (format == "coo" ? "row" : "indptr", Npy("<i4", $"{major.Length},", major)),
            (format == "coo" ? "col" : "indices", Npy("<i4", "12,", minor)),
            ("format", Npy("|S3", "", format.Select(letter => (long)letter))),
            ("shape", Npy("<i8", "2,", [3, 7])),
            ("data", Npy("|u1", "12,", Enumerable.Repeat(1L, 12))));
    }
}
