using System.CommandLine;
using System.Text;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments;
using FpnCompiler.Files;
using Microsoft.Win32.SafeHandles;

namespace FpnCompiler.Cli;

/// <summary>Files that stand for standard input and output when they are left out or given as <c>-</c>.</summary>
internal static class StandardStreams
{
    /// <summary>The input's name in messages.</summary>
    public static string NameOf(string? path) => path is null or "-" ? "stdin" : path;

    public static Stream OpenInput(string? path) => path is null or "-" ? Console.OpenStandardInput() : InputFile.Open(path);

    public static string ReadText(string? path)
    {
        using Stream input = OpenInput(path);
        return InputFile.Decode(InputFile.ReadBytes(input, NameOf(path)), NameOf(path));
    }

    /// <summary>
    /// Names a text of another kind, and refuses an empty one, which a failed step of a pipeline leaves.
    /// </summary>
    public static Circuit ParseCircuit(string text, string? path)
    {
        string name = NameOf(path);
        Circuit circuit;
        try
        {
            circuit = Circuit.Parse(text, name);
        }
        catch (InputException) when (FileKind.Misplaced(text, name, FileKind.Circuit) is { } misplaced)
        {
            throw misplaced;
        }

        return circuit.Operations.IsEmpty ? throw new InputException(new Place(name), "the circuit is empty") : circuit;
    }

    /// <summary>Writes a text whole, unless the name promises another format than its own extensions.</summary>
    public static void WriteText(ParseResult parsed, string? path, string text, params string[] extensions)
    {
        if (path is null or "-")
        {
            parsed.Output.Write(text);
            return;
        }

        InputGuard.Writing(path);
        OutputName.Check(path, extensions);
        OutputFiles.WriteWhole(path, text);
    }

    /// <summary>A stream to write to and leave open. A file gets its name when <paramref name="files"/> is committed.</summary>
    public static Stream OpenOutput(string? path, OutputFiles files, ParseResult parsed)
    {
        if (path is not (null or "-"))
        {
            return files.Add(path);
        }

        if (parsed.Output is StringWriter output)
        {
            return new CharacterStream(output);
        }

        // The console's stream ignores a closed pipe, and a long run would go on for nobody. A FileStream reports it, but keeps an
        // offset of its own, so it is wrong for a file that the shell shares among commands.
        FileStream? raw = OperatingSystem.IsWindows() ? null : new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0);
        return raw is { CanSeek: false } ? raw : Console.OpenStandardOutput();
    }

    /// <summary>Whether a write failed because its reader has gone, as <c>head</c> does.</summary>
    public static bool IsClosedPipe(Exception e) => !OperatingSystem.IsWindows() && e is IOException { HResult: 32 };

    /// <summary>Passes each byte on as one character, for a run whose output is captured in memory.</summary>
    private sealed class CharacterStream(TextWriter writer) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer) => writer.Write(Encoding.Latin1.GetString(buffer));
    }
}
