namespace FpnCompiler.Files;

/// <summary>The start of a file, from which <see cref="FileKind"/> tells what it is.</summary>
internal static class FileHead
{
    /// <summary>Null if the file is empty, unreadable, not text or a pipe.</summary>
    public static string? Of(string path)
    {
        try
        {
            // A pipe has no length, and opening it again would wait for another writer.
            if (new FileInfo(RealPath.Of(path)) is not { Exists: true, Length: > 0 })
            {
                return null;
            }

            using Stream file = InputFile.Open(path);
            byte[] bytes = new byte[FileKind.HeadLength];
            int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return InputFile.Decode(bytes.AsSpan(0, count), path);
        }
        catch (Exception e)
            when (e is InputException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
