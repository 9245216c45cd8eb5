namespace FpnCompiler.Files;

/// <summary>
/// A file that lies in a folder while a set of files there is replaced, and names them. No system call replaces several
/// files at once, so if the process dies, the mark is what keeps readers from taking a part for the whole.
/// </summary>
internal static class UnfinishedMark
{
    public const string Name = "fpnc-unfinished.txt";

    public static string Text(IEnumerable<string> names) =>
        "fpnc compile has not finished replacing these files. Unless it is still running, compile again.\n"
        + string.Concat(names.Select(name => $"{name}\n"));

    /// <summary>Refuses a file that a mark beside it names.</summary>
    /// <param name="path">The file.</param>
    /// <param name="source">Its name in messages.</param>
    public static void Refuse(string path, string source)
    {
        string mark = Path.Combine(Path.GetDirectoryName(path) ?? "", Name);
        if (File.Exists(mark) && NamesIn(mark).Contains(Path.GetFileName(path), RealPath.Comparer))
        {
            throw new InputException(
                new Place(source),
                $"`fpnc compile` has not finished writing this folder ({Name} lies in it); compile again");
        }
    }

    private static string[] NamesIn(string mark)
    {
        try
        {
            return File.ReadAllLines(mark);
        }
        catch (FileNotFoundException)
        {
            // The writer has just finished.
            return [];
        }
    }
}
