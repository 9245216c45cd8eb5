namespace FpnCompiler.Files;

/// <summary>One spelling for each file, so that paths can be compared.</summary>
internal static class RealPath
{
    // As Linux allows; more means a circle.
    private const int MostLinks = 40;

    /// <summary>Compares real paths as this system's usual file system does.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <summary>The absolute path with every link followed, in its folders too. The file need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        return Follow("", Path.GetFullPath(path));

        string Follow(string folder, string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "";
            string reached = root.Length > 0 ? root : folder;
            string[] parts = rest[root.Length..].Split('/', Path.DirectorySeparatorChar);
            foreach (string part in parts.Where(part => part.Length > 0))
            {
                // What was reached holds no link, so `..` may be taken literally.
                string next = Path.GetFullPath(Path.Combine(reached, part));
                string? target = new FileInfo(next).LinkTarget;
                links += target is null ? 0 : 1;
                reached = target is null ? next
                    : links <= MostLinks ? Follow(reached, target)
                    : throw new IOException($"the links in {path} form a circle");
            }

            return reached;
        }
    }
}
