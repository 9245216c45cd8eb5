using System.Text;

namespace FpnCompiler.Files;

/// <summary>
/// Writes files whole or not at all. Each is written under a temporary name beside its destination, and
/// <see cref="Commit"/> renames them once all are complete. Disposing without it leaves the destinations as they were.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly List<PendingFile> pending = [];
    private readonly Stack<string> createdFolders = [];

    /// <summary>Writes one text file whole, as UTF-8.</summary>
    public static void WriteWhole(string path, string text)
    {
        using var files = new OutputFiles();
        files.AddText(path, text);
        files.Commit();
    }

    /// <summary>Adds a text file, as UTF-8.</summary>
    public void AddText(string path, string text)
    {
        using var writer = new StreamWriter(Add(path), Utf8, 1 << 16, leaveOpen: true);
        writer.Write(text);
    }

    /// <summary>
    /// Adds a file and returns its stream, which this object closes. Devices and pipes are written in place.
    /// </summary>
    /// <exception cref="InputException">It is a folder or an input, was added before, or is unwritable.</exception>
    public Stream Add(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if (Directory.Exists(file.FullName))
            {
                throw new InputException(new Place(path), "this is a folder, and a file is to be written there");
            }

            InputGuard.Writing(path);
            if (OpenInPlace(file) is { } device)
            {
                pending.Add(new(device, null));
                return device;
            }

            string destination = RealPath.Of(path);
            if (pending.Exists(other => RealPath.Comparer.Equals(other.Destination, destination)))
            {
                throw new InputException(new Place(path), "two outputs have this one name");
            }

            CreateFolder(Path.GetDirectoryName(destination)!);
            FileStream stream = TemporaryFiles.CreateFor(destination);
            pending.Add(new(stream, destination));
            return stream;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new Place(path), $"cannot be written: {e.Message}");
        }
    }

    /// <summary>Makes a folder, given by its full path. It goes again if nothing is committed.</summary>
    public void CreateFolder(string folder)
    {
        if (File.Exists(folder))
        {
            throw new InputException(new Place(folder), "this is a file, and a folder is needed there");
        }

        if (!Directory.Exists(folder))
        {
            CreateFolder(Path.GetDirectoryName(folder)!);
            Directory.CreateDirectory(folder);
            createdFolders.Push(folder);
        }
    }

    /// <summary>
    /// Closes every added file. A full disk shows here, while the destinations are still as they were.
    /// </summary>
    public void Close() => pending.ForEach(file => file.Stream.Dispose());

    /// <summary>Gives every added file its name.</summary>
    /// <param name="beforeStep">Called before each change to a destination, so that tests can see every state.</param>
    public void Commit(Action? beforeStep = null)
    {
        Close();
        List<PendingFile> renames = pending.FindAll(file => file.Destination is not null);

        // An input may have been opened after its name was added here.
        renames.ForEach(file => InputGuard.Writing(file.Destination!));
        lock (TemporaryFiles.Uninterrupted)
        {
            // The old files go first, so that a kill never leaves new detection events beside old observables.
            foreach (PendingFile file in renames.FindAll(file => file != renames[0] && File.Exists(file.Destination)))
            {
                beforeStep?.Invoke();
                File.Delete(file.Destination!);
            }

            foreach ((FileStream stream, string? destination) in renames)
            {
                beforeStep?.Invoke();
                File.Move(stream.Name, destination!, overwrite: true);
                TemporaryFiles.Forget(stream);
            }
        }

        pending.Clear();
        createdFolders.Clear();
    }

    /// <summary>Removes whatever was not committed.</summary>
    public void Dispose()
    {
        foreach ((FileStream stream, string? destination) in pending)
        {
            try
            {
                stream.Dispose();
            }
            catch (IOException)
            {
                // The failure that brought us here is the one to report.
            }

            if (destination is not null)
            {
                File.Delete(stream.Name);
                TemporaryFiles.Forget(stream);
            }
        }

        pending.Clear();
        while (createdFolders.TryPop(out string? folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    private static FileStream? OpenInPlace(FileInfo file)
    {
        if (!file.Exists)
        {
            return null;
        }

        FileStream stream;
        try
        {
            stream = new FileStream(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (FileNotFoundException)
        {
            // A link to a file that is yet to be written.
            return null;
        }

        bool device = file.DirectoryName is "/dev" or "/dev/fd";
        if (device || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    /// <summary>A file being written. One that is written in place has no destination.</summary>
    private sealed record PendingFile(FileStream Stream, string? Destination);
}
