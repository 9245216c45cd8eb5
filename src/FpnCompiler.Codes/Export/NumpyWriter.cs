using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Export;

/// <summary>Writes a code as an .npz of byte matrices: hx and hz (or gauge_x and gauge_z), lx and lz.</summary>
internal static class NumpyWriter
{
    /// <summary>The bytes before an array's data. NumPy pads its header to a multiple of 64.</summary>
    private const int HeaderBytes = 128;

    public static byte[] Write(CssCode code)
    {
        if (((long)(code.Checks.Length + (2 * code.K)) * code.N) + (4 * HeaderBytes) > CodeLimits.FileBytes)
        {
            throw new InputException(
                $"in full, the matrices are larger than the limit of {CodeLimits.FileBytes} bytes; use mtx");
        }

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((Basis basis, char letter) in new[] { (Basis.X, 'x'), (Basis.Z, 'z') })
            {
                Add(zip, $"{(code.IsSubsystem ? "gauge_" : "h")}{letter}", [.. code.Matrix(basis).Rows], code.N);
                Add(zip, $"l{letter}", code.Logicals(basis), code.N);
            }
        }

        return bytes.ToArray();
    }

    private static void Add(ZipArchive zip, string name, ImmutableArray<ImmutableArray<int>> rows, int n)
    {
        // A fixed date keeps the output repeatable.
        ZipArchiveEntry entry = zip.CreateEntry($"{name}.npy");
        entry.LastWriteTime = new DateTime(1980, 1, 1);
        using Stream stream = entry.Open();
        byte[] prefix = [0x93, .. "NUMPY"u8, 1, 0, 0, 0];
        int length = HeaderBytes - prefix.Length;
        BinaryPrimitives.WriteUInt16LittleEndian(prefix.AsSpan(^2), (ushort)length);
        string header = $"{{'descr': '|u1', 'fortran_order': False, 'shape': ({rows.Length}, {n}), }}";
        stream.Write(prefix);
        stream.Write(Encoding.ASCII.GetBytes(header.PadRight(length - 1) + "\n"));
        byte[] bits = new byte[n];
        foreach (ImmutableArray<int> row in rows)
        {
            Array.Clear(bits);
            foreach (int qubit in row)
            {
                bits[qubit] = 1;
            }

            stream.Write(bits);
        }
    }
}
