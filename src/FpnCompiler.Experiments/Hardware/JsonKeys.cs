using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>Finds keys that vendors and their SDKs spell in several ways.</summary>
internal static class JsonKeys
{
    /// <summary>
    /// The value of a key in any letter case, with or without underscores; null if there is none, or no mapping.
    /// </summary>
    public static YamlValue? Find(YamlValue? map, string key) => map is not { IsMap: true }
        ? null
        : map.Optional(key) ?? map.Entries
            .Where(entry => Bare(entry.Key).Equals(Bare(key), StringComparison.OrdinalIgnoreCase))
            .Select(entry => entry.Value)
            .FirstOrDefault(value => !value.IsNull);

    private static string Bare(string key) => key.Replace("_", "");
}
