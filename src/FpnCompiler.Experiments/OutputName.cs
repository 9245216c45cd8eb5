using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>Keeps a file from being written under a name that promises another format.</summary>
internal static class OutputName
{
    private static readonly string[] KnownExtensions =
    [
        ".svg", ".svgz", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".pdf", ".eps", ".ps",
        ".pgf", ".tex", ".html", ".htm", ".md", ".docx", ".csv", ".tsv", ".xls", ".xlsx", ".ods", ".json", ".jsonl",
        ".yaml", ".yml", ".parquet", ".h5", ".pkl", ".npy", ".npz", ".mat", ".gz", ".zip", ".stim", ".dem", ".qasm",
        ".toml", ".xml", ".01", ".b8",
    ];

    /// <summary>Whether a name ends in the extension of a known format that is not among the given ones.</summary>
    public static bool Misleads(string path, params string[] extensions) =>
        KnownExtensions.Except(extensions).Contains(Path.GetExtension(path).ToLowerInvariant());

    /// <param name="path">The name. One with no extension, or an unknown one, passes.</param>
    /// <param name="extensions">Those of the format that is written, the usual one first.</param>
    /// <exception cref="InputException">The name has the extension of another format.</exception>
    public static void Check(string path, params string[] extensions)
    {
        if (Misleads(path, extensions))
        {
            throw new InputException(
                new Place(path),
                $"this output is {Format(extensions[0])}, and cannot be written as "
                    + $"{Format(Path.GetExtension(path))}; end the name in {extensions[0]}");
        }
    }

    private static string Format(string extension) => extension[1..].ToUpperInvariant();
}
