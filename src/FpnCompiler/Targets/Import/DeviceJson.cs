using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>Reads the values that vendors' JSON files have in common.</summary>
internal static class DeviceJson
{
    /// <summary>The name of a gate, figure or unit, in lower case.</summary>
    public static string Word(YamlValue name) => name.AsString().Trim().ToLowerInvariant();

    /// <summary>A date as the file writes it.</summary>
    public static string Date(YamlValue? date) =>
        date is null ? "at an unknown date" : RuntimeEncoding.ValueOf(date).AsString();

    /// <summary>A <c>{value, unit}</c> time in ns, or null if it is 0, as a failed fit can leave it.</summary>
    public static double? Ns(YamlValue figure)
    {
        double ns = figure["value"].AsDouble(0, 1e12) * Word(figure["unit"]) switch
        {
            "s" => 1e9,
            "ms" => 1e6,
            "us" or "µs" or "μs" => 1e3,
            "ns" => 1,
            string unit => throw figure["unit"].Error($"{Spelling.Quote(unit)} is not a unit of time: s, ms, us or ns"),
        };
        return ns > 0 ? ns : null;
    }
}
