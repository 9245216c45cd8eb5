using System.IO.Compression;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>An .npz file: named arrays, or one SciPy sparse matrix (CSR, CSC or COO).</summary>
internal sealed class NumpyArchive(ZipArchive zip, Place place)
{
    private long unzipped;

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    /// <summary>Returns the one matrix, or adds a whole code to the draft and returns null.</summary>
    public static MatrixFile? Read(byte[] bytes, CodeDraft draft)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
            return new NumpyArchive(zip, draft.Place).Read(draft);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException(draft.Place, $"the .npz archive is damaged or cut short: {e.Message}");
        }
    }

    private MatrixFile? Read(CodeDraft draft)
    {
        if (zip.Entries.Any(entry => entry.Name is "workbook.xml" or "content.xml"))
        {
            throw Error("this is a spreadsheet's workbook, which is not read; save the sheet as CSV");
        }

        if (Find("format") is not null && Find("shape") is not null)
        {
            return ReadSparse();
        }

        IEnumerable<NamedMatrix> arrays = zip.Entries
            .Select(entry =>
                new NamedMatrix(Path.GetFileNameWithoutExtension(entry.Name), () => Load(entry).ToMatrix()));
        return NamedMatrices.Read([.. arrays], draft);
    }

    private MatrixFile ReadSparse()
    {
        (string format, NumberBlock shape, NumberBlock values) =
            (Load("format").Text, Load("shape").Values, Load("data").Values);
        MatrixFile matrix = shape.Count == 2
            ? new((long)shape[0], (long)shape[1], place)
            : throw Error("a check matrix has 2 dimensions");
        if (format is "csr" or "csc")
        {
            values.FillCompressed(matrix, Load("indptr").Values, Load("indices").Values, byColumns: format == "csc");
            return matrix;
        }

        if (format != "coo")
        {
            throw Error($"the sparse format {Spelling.Quote(format)} is not read; convert the matrix with .tocsr()");
        }

        (NumberBlock rows, NumberBlock columns) = (Load("row").Values, Load("col").Values);
        if (rows.Count != values.Count || columns.Count != values.Count)
        {
            throw Error("the index arrays of this sparse matrix do not fit its data");
        }

        for (int i = 0; i < values.Count; i++)
        {
            matrix.Set((long)rows[i], (long)columns[i], values[i], place);
        }

        return matrix;
    }

    private ZipArchiveEntry? Find(string name) => zip.Entries.FirstOrDefault(entry => entry.Name == $"{name}.npy");

    private NumpyArray Load(string name) =>
        Load(Find(name) ?? throw Error($"the sparse matrix lacks its array '{name}'"));

    private NumpyArray Load(ZipArchiveEntry entry)
    {
        if (entry.Length < 0 || entry.Length > CodeLimits.FileBytes - unzipped)
        {
            throw Error(
                $"unzipped, the arrays are larger than the limit of {CodeLimits.FileBytes} bytes; save them sparse");
        }

        unzipped += entry.Length;
        byte[] bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(bytes);
        return new NumpyArray(bytes, place);
    }

    private InputException Error(string cause) => new(place, cause);
}
