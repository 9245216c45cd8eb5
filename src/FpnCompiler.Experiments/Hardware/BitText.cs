using System.Globalization;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>
/// Reads one shot of consecutive registers from a hexadecimal number, a bit string or a list of bits.
/// </summary>
/// <param name="registers">The registers, whose bits are counted from the first one's bit 0.</param>
/// <param name="owner">What they are, in messages.</param>
internal sealed class BitText(ImmutableArray<BitRegister> registers, string owner)
{
    private readonly int width = registers.Sum(register => register.Size);

    public static bool IsHex(string text) =>
        text.AsSpan().TrimStart().StartsWith("0x", StringComparison.OrdinalIgnoreCase);

    /// <summary>One bit as a number or a truth value; null for anything else.</summary>
    public static bool? Bit(ReadOnlySpan<char> text) => text switch
    {
        "0" => false,
        "1" => true,
        _ when bool.TryParse(text, out bool truth) => truth,
        ['0' or '1', '.' or 'e' or 'E', ..] when double.TryParse(text, CultureInfo.InvariantCulture, out double real) =>
            real is 0 or 1 ? real == 1 : null,
        _ => null,
    };

    /// <summary>The bits that are set in a list of bits.</summary>
    public int[] Ones(YamlValue list, BitZero bitZero)
    {
        // Cirq's records have a level for the repeats of a key.
        IReadOnlyList<YamlValue> items = list.Items is [{ IsList: true } only] ? only.Items : list.Items;
        if (items.Count != width)
        {
            throw list.Error($"this shot has {items.Count} bits, but {owner} has {width}: {ShotContext.OtherCircuit}");
        }

        static bool IsSet(YamlValue item) =>
            Bit(item.AsString()) ?? throw item.Error($"{Spelling.Quote(item.AsString())} is not a bit, 0 or 1");
        return [.. Enumerable.Range(0, width).Where(bit => IsSet(items[bitZero == BitZero.Left ? bit : ^(bit + 1)]))];
    }

    /// <summary>The bits that are set in a bit string or a hexadecimal number.</summary>
    public int[] Ones(string text, BitZero bitZero, YamlValue at)
    {
        if (IsHex(text))
        {
            return bitZero == BitZero.Right
                ? OnesOfHex(text.Trim(), at)
                : throw at.Error(
                    $"{Spelling.Quote(text)} is a number, whose bit 0 is on the right; --bit-zero left does not apply");
        }

        // Qiskit puts a space between registers, and the last register on the left.
        string[] groups = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string digits = string.Concat(groups);
        if (digits.AsSpan().ContainsAnyExcept('0', '1'))
        {
            throw at.Error($"{Spelling.Quote(text)} is neither a string of 0 and 1 nor a hexadecimal number such as 0x1f");
        }

        if (digits.Length != width)
        {
            string hint = registers.Any(register => register.Size == digits.Length)
                ? " One register is not enough; Qiskit's join_data() gives them all."
                : "";
            throw at.Error(
                $"{Spelling.Quote(text)} has {digits.Length} bits, but {owner} has {width}: "
                + $"{ShotContext.OtherCircuit}{hint}");
        }

        IEnumerable<string> fromBitZero = bitZero == BitZero.Left ? groups : Enumerable.Reverse(groups);
        if (groups.Length > 1
            && !fromBitZero.Select(group => group.Length).SequenceEqual(registers.Select(r => r.Size)))
        {
            throw at.Error($"the groups of {Spelling.Quote(text)} do not have the widths of the registers, with "
                + $"{Spelling.Quote(registers[0].Name)} on the {(bitZero == BitZero.Left ? "left" : "right")}");
        }

        return [.. Enumerable.Range(0, width).Where(bit => digits[bitZero == BitZero.Left ? bit : ^(bit + 1)] == '1')];
    }

    private int[] OnesOfHex(string text, YamlValue at)
    {
        List<int> ones = [];
        for (int place = 0; place < Math.Max(1, text.Length - 2); place++)
        {
            int digit = "0123456789abcdef".IndexOf(char.ToLowerInvariant(text[^(place + 1)]));
            if (digit < 0)
            {
                throw at.Error($"{Spelling.Quote(text)} is not a hexadecimal number");
            }

            for (int bit = 4 * place; digit != 0; bit++, digit >>= 1)
            {
                if ((digit & 1) != 0)
                {
                    ones.Add(bit < width ? bit : throw at.Error(
                        $"{Spelling.Quote(text)} sets bit {bit}, but {owner} has {width} bits: "
                        + ShotContext.OtherCircuit));
                }
            }
        }

        return [.. ones];
    }
}
