using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>Reads text with a row of bits for each shot, as NumPy's savetxt and spreadsheets write it.</summary>
internal static class BitTable
{
    private const int MostTitleLines = 10;

    private static readonly char[] Separators = [',', ';', '\t', ' ', '|', '"'];

    /// <summary>Null if the text does not start as such a table.</summary>
    public static IEnumerable<Outcome>? Read(string text, string source, ShotContext context)
    {
        (int Index, string Text)[] lines = [.. text.Split('\n').Index().Where(line => !IsBlank(line.Item))];
        int titles = lines.Take(MostTitleLines).TakeWhile(line => IsTitle(line.Text)).Count();
        if (lines.Length > 0 && (titles == lines.Length || !IsMostlyBits(lines[titles].Text)))
        {
            return null;
        }

        context.Options.RequireOneResult(new Place(source));
        if (titles > 0)
        {
            int first = lines[titles].Index + 1;
            context.Note($"The shots of {source} start on line {first}; no names of columns above it are read.");
        }

        return lines.Skip(titles).Select(line => ReadRow(line.Text, new Place(source, line.Index + 1), context));
    }

    private static bool IsBlank(string line) => line.AsSpan().TrimStart(Separators) is [] or ['#', ..];

    // A title starts with a letter, or numbers the columns as pandas does. A line of mostly bits is a damaged shot.
    private static bool IsTitle(string line) =>
        Cells(line) is ["0", "1", "2", ..] || (char.IsLetter(Cells(line)[0][0]) && !IsMostlyBits(line));

    private static bool IsMostlyBits(string line) => Bits(line).Average(bit => bit is null ? 0 : 1) > 0.5;

    private static Outcome ReadRow(string line, Place place, ShotContext context)
    {
        bool?[] bits = Bits(line);
        int width = context.Memory.Map.BitCount;
        if (bits.Contains(null) || bits.Length != width)
        {
            throw new InputException(place, bits.Contains(null)
                ? $"{Spelling.Quote(line)} is not a row of bits, 0 or 1"
                : $"this shot has {bits.Length} bits, but the circuit has {width}: {ShotContext.OtherCircuit}");
        }

        // Without separators this is Stim's 01, whose order is known.
        bool isList = Cells(line).Length > 1;
        if (isList)
        {
            context.RequireKnownOrder(place);
        }

        BitZero order = isList ? context.OrderOfLists() : context.Options.BitZero ?? BitZero.Left;
        return new Outcome(
            [.. Enumerable.Range(0, width).Where(bit => bits[order == BitZero.Left ? bit : ^(bit + 1)] == true)]);
    }

    private static string[] Cells(string line) => line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    private static bool?[] Bits(string line) => Cells(line) switch
    {
        [var digits] => [.. digits.Select(digit => BitText.Bit([digit]))],
        var cells => [.. cells.Select(cell => BitText.Bit(cell))],
    };
}
