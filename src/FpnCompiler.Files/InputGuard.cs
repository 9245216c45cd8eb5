namespace FpnCompiler.Files;

/// <summary>
/// Remembers the files that one command reads, so that it writes over none of them, and does not read one compilation's
/// circuit with the next one's model. It follows the command into parallel loops.
/// </summary>
internal sealed class InputGuard : IDisposable
{
    private static readonly AsyncLocal<InputGuard?> Active = new();

    // Plain dictionaries, since every command starts by loading them.
    private readonly Lock remembering = new();
    private readonly Dictionary<string, string> namesByRealPath = new(RealPath.Comparer);
    private readonly Dictionary<string, FirstRead> firstReadByFolder = new(RealPath.Comparer);

    /// <summary>Guards what the calling code reads, until this is disposed.</summary>
    public InputGuard() => Active.Value = this;

    /// <summary>To be called before a file is opened for reading.</summary>
    /// <exception cref="InputException">The file belongs to a folder that is, or was left, half replaced.</exception>
    public static void Reading(string path)
    {
        string real;
        try
        {
            real = RealPath.Of(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Opening it will fail too, and name the cause.
            return;
        }

        // The file may be a link out of such a folder, or into one.
        UnfinishedMark.Refuse(path, path);
        UnfinishedMark.Refuse(real, path);
        Active.Value?.Remember(real, path);
    }

    /// <summary>To be called before a file is written, replaced or deleted.</summary>
    /// <exception cref="InputException">The command has read that file.</exception>
    public static void Writing(string path)
    {
        if (Active.Value is { } guard && File.Exists(path) && guard.NameOf(RealPath.Of(path)) is { } input)
        {
            string which = input == path ? "an input" : $"{input}, an input";
            throw new InputException(
                new Place(path), $"this is {which} of the command, and would be overwritten; choose another output");
        }
    }

    public void Dispose() => Active.Value = null;

    private string? NameOf(string real)
    {
        using Lock.Scope scope = remembering.EnterScope();
        return namesByRealPath.GetValueOrDefault(real);
    }

    private void Remember(string real, string path)
    {
        // A terminal, a socket or /dev/null may well be both input and output.
        if (!File.Exists(real) || Path.GetDirectoryName(real) is not { } folder || folder is "/dev" or "/dev/pts")
        {
            return;
        }

        using Lock.Scope scope = remembering.EnterScope();
        namesByRealPath.TryAdd(real, path);
        if (Path.GetExtension(real) is ".stim" or ".dem" or ".qasm" or ".json"
            && File.Exists(Path.Combine(folder, "network.json")))
        {
            firstReadByFolder.TryAdd(folder, new FirstRead(real, File.GetLastWriteTimeUtc(real)));
            (string first, DateTime written) = firstReadByFolder[folder];
            if (File.GetLastWriteTimeUtc(first) != written)
            {
                throw new InputException(
                    new Place(path), "its folder was rewritten while this command read it; run the command again");
            }
        }
    }

    private sealed record FirstRead(string Path, DateTime Written);
}
