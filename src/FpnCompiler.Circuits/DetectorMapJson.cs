using System.Globalization;
using System.Text.Json;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>The JSON form of a <see cref="DetectorMap"/>, with one register, detector or observable to a line.</summary>
internal static class DetectorMapJson
{
    private const int MaxBits = 100_000_000;

    public static void Write(DetectorMap map, IEnumerable<BitParity> detectors, TextWriter writer)
    {
        writer.Write($"{{\n  \"formatVersion\": 1,\n  \"basis\": \"{JsonEncodedText.Encode(map.Basis)}\",\n  \"rounds\": {map.Rounds}");
        WriteList(writer, "registers", map.Registers.Select(MembersOf));
        WriteList(writer, "detectors", detectors.Select(MembersOf));
        WriteList(writer, "observables", map.Observables.Select(MembersOf));
        writer.Write("\n}\n");
    }

    public static DetectorMap Read(string text, string source)
    {
        YamlValue root = YamlValue.ParseJson(text, source).CheckFormatVersion()
            .AllowKeys("formatVersion", "basis", "rounds", "registers", "detectors", "observables");
        var registers = new OrderedDictionary<string, BitRegister>();
        int bitCount = 0;
        foreach (YamlValue item in root["registers"].Items)
        {
            var register = new BitRegister(item.AllowKeys("name", "size")["name"].AsString(), item["size"].AsInt(1, MaxBits - bitCount));
            bitCount += register.Size;
            if (!registers.TryAdd(register.Name, register))
            {
                throw item.Error($"the register {Spelling.Quote(register.Name)} is listed twice");
            }
        }

        string basis = root["basis"].AsString().ToUpperInvariant();
        return new DetectorMap(
            basis is "X" or "Z" ? basis : throw root["basis"].Error("the basis is X or Z"),
            root["rounds"].AsInt(1),
            [.. registers.Values],
            [.. root["detectors"].Items.Select(item => ReadParity(item.AllowKeys("bits", "coordinates", "reference"), bitCount))],
            [.. root["observables"].Items.Select(item => ReadParity(item.AllowKeys("bits", "reference"), bitCount))]);
    }

    private static BitParity ReadParity(YamlValue item, int bitCount)
    {
        ImmutableArray<int> bits = [.. item["bits"].Items.Select(bit => bit.AsInt(0, bitCount - 1)).Order()];
        return new BitParity(
            bits.Distinct().Count() == bits.Length ? bits : throw item["bits"].Error("a bit is listed twice"),
            item["reference"].AsInt(0, 1) == 1,
            [.. item.Optional("coordinates")?.Items.Select(value => value.AsDouble()) ?? []]);
    }

    private static void WriteList(TextWriter writer, string key, IEnumerable<string> objects)
    {
        writer.Write($",\n  \"{key}\": [");
        foreach ((int index, string members) in objects.Index())
        {
            writer.Write($"{(index == 0 ? "" : ",")}\n    {{{members}}}");
        }

        writer.Write("\n  ]");
    }

    private static string MembersOf(BitRegister register) =>
        $"\"name\": \"{JsonEncodedText.Encode(register.Name)}\", \"size\": {register.Size}";

    private static string MembersOf(BitParity parity)
    {
        string position = string.Join(", ", parity.Coordinates.Select(x => x.ToString(CultureInfo.InvariantCulture)));
        return $"\"bits\": [{string.Join(", ", parity.Bits)}], "
            + (position.Length > 0 ? $"\"coordinates\": [{position}], " : "")
            + $"\"reference\": {(parity.Reference ? 1 : 0)}";
    }
}
