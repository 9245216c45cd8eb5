using System.Text.RegularExpressions;

namespace FpnCompiler.Files;

/// <summary>
/// Hidden files that must not outlive their work. A signal removes them; after a kill, the next writer does.
/// </summary>
internal static partial class TemporaryFiles
{
    // Keeps a temporary name within the 255 bytes that file systems allow.
    private const int LongestStem = 50;

    private static readonly HashSet<string> Live = [];

    /// <summary>Held during steps that a signal should not come between.</summary>
    public static Lock Uninterrupted { get; } = new();

    /// <summary>
    /// Creates a file beside <paramref name="destination"/>, locked so that nobody takes it for a leftover.
    /// </summary>
    public static FileStream CreateFor(string destination)
    {
        ClearLeftovers(destination);
        string name = $".{Stem(destination)}.{Path.GetRandomFileName()}.partial";
        string path = Path.Combine(Path.GetDirectoryName(destination)!, name);
        return Open(path, FileMode.CreateNew, FileOptions.None);
    }

    /// <summary>
    /// Opens a temporary file under an exclusive lock. <see cref="Forget"/> must follow when it is gone.
    /// </summary>
    public static FileStream Open(string path, FileMode mode, FileOptions options)
    {
        lock (Uninterrupted)
        {
            var stream = new FileStream(path, mode, FileAccess.Write, FileShare.None, bufferSize: 4096, options);
            Live.Add(stream.Name);
            return stream;
        }
    }

    public static void Forget(FileStream stream)
    {
        lock (Uninterrupted)
        {
            Live.Remove(stream.Name);
        }
    }

    /// <summary>Removes what dead processes left while writing <paramref name="destination"/>.</summary>
    public static void ClearLeftovers(string destination)
    {
        var hiddenToo = new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(destination)!, ".*.partial", hiddenToo))
        {
            // Version 0.1.0 left the destination out of the name.
            Match match = PartialName().Match(Path.GetFileName(path));
            if (match.Success && (!match.Groups["stem"].Success || match.Groups["stem"].Value == Stem(destination)))
            {
                // The lock fails while the writer lives.
                Try(() => File
                    .OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose)
                    .Dispose());
            }
        }
    }

    /// <summary>
    /// For a process that is about to die: removes its temporary files, and blocks all further output for good.
    /// </summary>
    public static void Abandon()
    {
        Uninterrupted.Enter();
        foreach (string path in Live)
        {
            Try(() => File.Delete(path));
        }
    }

    private static string Stem(string destination) =>
        string.Concat(Path.GetFileName(destination).EnumerateRunes().Take(LongestStem));

    private static void Try(Action remove)
    {
        try
        {
            remove();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It is in use or someone else's, and does no harm.
        }
    }

    [GeneratedRegex(@"^\.((?<stem>.+)\.)?[a-z0-5]{8}\.[a-z0-5]{3}\.partial$")]
    private static partial Regex PartialName();
}
