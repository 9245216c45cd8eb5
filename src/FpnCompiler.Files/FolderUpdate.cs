namespace FpnCompiler.Files;

/// <summary>
/// Replaces a set of files in a folder, and leaves its other files alone. Wherever the process dies, the set is all
/// old, all new, or named by an <see cref="UnfinishedMark"/>. Updates of one folder take turns.
/// </summary>
internal sealed class FolderUpdate : IDisposable
{
    private const string LockName = ".fpnc.lock";
    private const int PollMilliseconds = 20;

    private readonly OutputFiles files = new();
    private readonly List<string> added = [];
    private readonly List<string> removed = [];
    private readonly string folder;
    private readonly FileStream folderLock;

    /// <summary>Makes the folder if need be, and waits until nobody else updates it.</summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    public FolderUpdate(string folder)
    {
        this.folder = folder;
        try
        {
            files.CreateFolder(Path.GetFullPath(PathOf(".")));
            folderLock = AwaitLock();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            files.Dispose();
            throw new InputException(new Place(folder), $"cannot be written: {e.Message}");
        }
    }

    /// <summary>Whether opening a file failed with ERROR_SHARING_VIOLATION or EWOULDBLOCK.</summary>
    public static bool IsLockedByAnother(IOException e) =>
        e.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);

    /// <summary>Adds a file and returns its stream, which this object closes.</summary>
    public Stream Add(string name)
    {
        added.Add(name);
        return files.Add(PathOf(name));
    }

    /// <summary>Has a file of the old set go, if it is there.</summary>
    public void Remove(string name)
    {
        InputGuard.Writing(PathOf(name));
        TemporaryFiles.ClearLeftovers(Path.GetFullPath(PathOf(name)));
        removed.Add(name);
    }

    /// <summary>Puts the new set in place of the old.</summary>
    /// <param name="beforeStep">Called before each change to the folder, so that tests can see every state.</param>
    public void Commit(Action? beforeStep = null)
    {
        files.Close();
        using var mark = new OutputFiles();
        mark.AddText(PathOf(UnfinishedMark.Name), UnfinishedMark.Text([.. added, .. removed]));
        lock (TemporaryFiles.Uninterrupted)
        {
            mark.Commit(beforeStep);
            foreach (string path in removed.Select(PathOf).Where(File.Exists))
            {
                beforeStep?.Invoke();
                File.Delete(path);
            }

            files.Commit(beforeStep);
            beforeStep?.Invoke();
            File.Delete(PathOf(UnfinishedMark.Name));
        }
    }

    /// <summary>Removes whatever was not committed.</summary>
    public void Dispose()
    {
        TemporaryFiles.Forget(folderLock);
        folderLock.Dispose();
        files.Dispose();
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    // The system frees the lock however its holder ends.
    private FileStream AwaitLock()
    {
        using Progress? stage = Progress.Begin("waiting for another writer of the folder");
        while (true)
        {
            try
            {
                return TemporaryFiles.Open(PathOf(LockName), FileMode.OpenOrCreate, FileOptions.DeleteOnClose);
            }
            catch (IOException e) when (IsLockedByAnother(e))
            {
                Thread.Sleep(PollMilliseconds);
            }
        }
    }
}
