using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Targets;

/// <summary>The targets embedded from the targets/ folder, and users' own files.</summary>
internal static class TargetCatalog
{
    public const int MaxFileBytes = 32 << 20;

    private const string Prefix = "targets/";

    public static ImmutableArray<string> Names { get; } =
    [
        .. typeof(Target).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static Target? Find(string name)
    {
        if (Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } found)
        {
            return null;
        }

        using var reader = new StreamReader(typeof(Target).Assembly.GetManifestResourceStream(Prefix + found)!);
        return TargetReader.Read(reader.ReadToEnd(), found);
    }

    public static Target LoadFile(string path)
    {
        if (!Path.Exists(path) && !Path.HasExtension(path) && Path.GetFileName(path) == path)
        {
            string hint = Spelling.Nearest(path, Names) is { } near
                ? $"did you mean '{near}'?"
                : $"the names are {string.Join(", ", Names)}";
            throw new InputException($"no target or file is named {Spelling.Quote(path)}; {hint}");
        }

        byte[] bytes = InputFile.ReadBytes(path, MaxFileBytes);
        Target target = TargetReader.Read(InputFile.Decode(bytes, path), path);
        string text = $"{target.Name} {target.Description}".TrimEnd();
        return InputFile.HasLegacyBytes(bytes) && !Ascii.IsValid(text)
            ? target with { Warning = $"{path}: the file is not UTF-8; as Windows-1252 it is {Spelling.Quote(text)}" }
            : target;
    }
}
