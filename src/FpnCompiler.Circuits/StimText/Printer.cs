using System.Globalization;

namespace FpnCompiler.Circuits.StimText;

/// <summary>Buffers the lines of a circuit or error model, formatting numbers without allocation or locale.</summary>
internal sealed class Printer(TextWriter writer)
{
    private const int LongestNumber = 32;

    private readonly char[] buffer = new char[1 << 12];

    // A model of millions of faults has few distinct probabilities, and the shortest round-trip form is slow to find.
    private readonly Dictionary<double, string> numbers = [];
    private int used;
    private int depth;

    public static string TextOf(Action<TextWriter> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(text);
        return text.ToString();
    }

    /// <summary>Starts a line: <c>name[tag](arguments)</c>.</summary>
    public void Head(string name, ReadOnlySpan<double> arguments = default, string tag = "")
    {
        for (int i = 0; i < depth; i++)
        {
            Text("    ");
        }

        Text(name);
        if (tag.Length > 0)
        {
            Text($"[{tag.Replace("\\", "\\B").Replace("]", "\\C").Replace("\r", "\\r").Replace("\n", "\\n")}]");
        }

        for (int i = 0; i < arguments.Length; i++)
        {
            Text(i == 0 ? "(" : ", ");
            Number(arguments[i]);
        }

        Text(arguments.IsEmpty ? "" : ")");
    }

    public void Open(string name, long count, string tag = "")
    {
        Head(name, tag: tag);
        Integer(" ", count);
        Text(" {\n");
        depth++;
    }

    public void Close()
    {
        depth--;
        Head("}\n");
    }

    public void Integer(string prefix, long value)
    {
        Text(prefix);
        if (used + LongestNumber > buffer.Length)
        {
            Flush();
        }

        value.TryFormat(buffer.AsSpan(used), out int length, default, CultureInfo.InvariantCulture);
        used += length;
    }

    public void Text(string text)
    {
        foreach (char c in text)
        {
            if (used == buffer.Length)
            {
                Flush();
            }

            buffer[used++] = c;
        }
    }

    public void Flush()
    {
        writer.Write(buffer, 0, used);
        used = 0;
    }

    private void Number(double value)
    {
        if (double.IsInteger(value) && Math.Abs(value) < 1e15)
        {
            Integer("", (long)value);
            return;
        }

        if (!numbers.TryGetValue(value, out string? text))
        {
            if (numbers.Count == 1 << 16)
            {
                numbers.Clear();
            }

            numbers[value] = text = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        }

        Text(text);
    }
}
