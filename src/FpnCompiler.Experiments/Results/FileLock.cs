using System.Diagnostics;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Results;

/// <summary>Opens a results file under the system's lock, which goes with the process however that ends.</summary>
internal static class FileLock
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    /// <summary>Opens or creates the file, unbuffered, once no one else reads or writes it.</summary>
    public static FileStream Exclusive(string path) =>
        Await(path, () => new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0));

    /// <summary>Opens the file for reading, once no one writes it.</summary>
    public static FileStream Shared(string path) =>
        Await(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

    private static FileStream Await(string path, Func<FileStream> open)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(Random.Shared.Next(1, 20)))
        {
            try
            {
                return open();
            }
            catch (IOException e) when (FolderUpdate.IsLockedByAnother(e))
            {
                if (clock.Elapsed > LongestWait)
                {
                    throw new InputException(new Place(path), "another program has kept the file locked for two minutes");
                }
            }
        }
    }
}
