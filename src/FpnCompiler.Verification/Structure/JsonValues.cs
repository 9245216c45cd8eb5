using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Structure;

/// <summary>Reads the kinds of value that a folder's JSON files share.</summary>
internal static class JsonValues
{
    public const int MaxQubit = (1 << 24) - 1;

    public static Basis AsBasis(this YamlValue value) =>
        value.AsString() switch { "X" => Basis.X, "Z" => Basis.Z, _ => throw value.Error("a basis is X or Z") };

    /// <summary>A list of different numbers from 0 to <paramref name="max"/>.</summary>
    public static int[] AsIndices(this YamlValue list, int max)
    {
        int[] indices = [.. list.Items.Select(item => item.AsInt(0, max))];
        return indices.Length < 2 || indices.Distinct().Count() == indices.Length
            ? indices
            : throw list.Error("a number appears twice in this list");
    }
}
