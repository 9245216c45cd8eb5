using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>What the readers of sweeps, plans and reports share.</summary>
internal static class YamlReading
{
    /// <summary>Reads a JSON file that fpnc wrote.</summary>
    public static YamlValue LoadJson(string path, int newest = 1) =>
        YamlValue.ParseJson(InputFile.ReadText(path), path).CheckFormatVersion(newest);

    /// <summary>The name that the value spells, in any case.</summary>
    public static string OneOf(this YamlValue value, params IEnumerable<string> names) =>
        names.FirstOrDefault(name => name.Equals(value.AsString(), StringComparison.OrdinalIgnoreCase))
        ?? throw value.Error($"{Spelling.Quote(value.AsString())} is not one of {string.Join(", ", names)}");
}
