using FpnCompiler.Files;

namespace FpnCompiler.Verification;

/// <summary>Named text files, on disk or in memory.</summary>
/// <param name="Folder">The folder, for messages.</param>
/// <param name="Has">Whether there is a file of this name.</param>
/// <param name="Text">A file's text.</param>
/// <param name="Length">A file's size, or 0 if there is none.</param>
internal sealed record FileSet(
    string Folder, Func<string, bool> Has, Func<string, string> Text, Func<string, long> Length)
{
    public const string NetworkName = "network.json";

    public static FileSet InFolder(string folder) => new(
        folder,
        name => File.Exists(Path.Combine(folder, name)),
        name => InputFile.ReadText(Path.Combine(folder, name)),
        name => new FileInfo(Path.Combine(folder, name)) is { Exists: true } file ? file.Length : 0);

    public static FileSet InMemory(IReadOnlyDictionary<string, string> files) => new(
        "",
        files.ContainsKey,
        name => files.GetValueOrDefault(name) ?? throw new InputException(new Place(name), "no such file"),
        name => files.GetValueOrDefault(name)?.Length ?? 0);

    /// <summary>A file's name in messages.</summary>
    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Parses a file, given a parser that takes its text and its name in messages.</summary>
    public T Read<T>(string name, Func<string, string, T> parse) => parse(Text(name), PathOf(name));

    public T? ReadIfPresent<T>(string name, Func<string, string, T> parse)
        where T : class => Has(name) ? Read(name, parse) : null;
}
