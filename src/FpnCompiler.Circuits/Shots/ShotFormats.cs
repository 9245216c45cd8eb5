namespace FpnCompiler.Circuits;

/// <summary>The names and constants of the shot formats.</summary>
internal static class ShotFormats
{
    /// <summary>The shots in a group of <c>ptb64</c>.</summary>
    public const int GroupShots = 64;

    /// <summary>In <c>r8</c>, this many 0s with no 1 after them.</summary>
    public const byte LongestRun = 255;

    /// <summary>Stim's names, in the order of <see cref="ShotFormat"/>.</summary>
    public static ImmutableArray<string> Names { get; } = ["01", "b8", "dets", "r8", "hits", "ptb64"];

    public static string Name(this ShotFormat format) => Names[(int)format];

    /// <summary>The format of this name, in any letter case, or null.</summary>
    public static ShotFormat? Parse(string name) =>
        Names.IndexOf(name.ToLowerInvariant()) is >= 0 and int index ? (ShotFormat)index : null;

    /// <summary>The format that a file's extension names, or null.</summary>
    public static ShotFormat? OfExtension(string path) => Parse(Path.GetExtension(path).TrimStart('.'));
}
