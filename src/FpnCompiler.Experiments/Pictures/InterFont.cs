using System.Reflection;
using System.Runtime.Loader;

namespace FpnCompiler.Experiments.Pictures;

/// <summary>
/// Rasmus Andersson's typeface Inter, under the SIL Open Font License. The build embeds the assembly of the package
/// Avalonia.Fonts.Inter for it. No code of that assembly is run.
/// </summary>
internal static class InterFont
{
    private static readonly Lazy<Assembly> Package = new(() =>
    {
        using Stream assembly = typeof(InterFont).Assembly.GetManifestResourceStream("Avalonia.Fonts.Inter.dll")!;
        return new AssemblyLoadContext(nameof(InterFont)).LoadFromStream(assembly);
    });

    /// <summary>The TrueType file of a weight, such as "Regular" or "SemiBold".</summary>
    public static byte[] Read(string weight)
    {
        // The resource holds the length of an index, the index (a version, a count and the entries), and the files.
        using var reader = new BinaryReader(Package.Value.GetManifestResourceStream("!AvaloniaResources")!);
        int filesStart = sizeof(int) + reader.ReadInt32();
        _ = reader.ReadInt32();
        int count = reader.ReadInt32();
        for (int entry = 0; entry < count; entry++)
        {
            (string path, int offset, int length) = (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
            if (path == $"/Assets/Inter-{weight}.ttf")
            {
                reader.BaseStream.Position = filesStart + offset;
                return reader.ReadBytes(length);
            }
        }

        throw new ArgumentException($"Inter has no weight {weight}.", nameof(weight));
    }
}
