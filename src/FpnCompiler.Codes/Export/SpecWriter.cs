using System.Text.Json;
using FpnCompiler.Codes.Specs;

namespace FpnCompiler.Codes.Export;

/// <summary>Writes a code as a YAML spec, with its checks, colours, steps and logical operators.</summary>
internal static class SpecWriter
{
    public static string Write(CssCode code)
    {
        // A JSON string is a YAML string, but for the surrogate escapes of characters beyond the basic plane.
        string name = string.Concat(code.Name.EnumerateRunes()
            .Select(rune => rune.IsBmp ? JsonEncodedText.Encode(rune.ToString()).Value : rune.ToString()));
        List<string> lines = ["formatVersion: 1", $"name: \"{name}\"", $"n: {code.N}", $"k: {code.K}"];
        if (code.DeclaredDistance is int distance)
        {
            lines.Add($"distance: {distance}");
        }

        AddSection(code.IsSubsystem ? "gauges" : "checks", basis => code.ChecksOf(basis).Select(Item));
        AddSection("logicals", basis => code.Logicals(basis).Select(List));
        return string.Join('\n', lines) + "\n";

        void AddSection(string key, Func<Basis, IEnumerable<string>> items)
        {
            lines.Add($"{key}:");
            foreach (Basis basis in Enum.GetValues<Basis>().Where(basis => items(basis).Any()))
            {
                lines.Add($"  {basis}:");
                lines.AddRange(items(basis).Select(item => $"    - {item}"));
            }
        }
    }

    private static string Item(Check check)
    {
        string colour = check.Colour is int number ? $", colour: {OperatorLists.Colours[number]}" : "";
        string steps = check.Steps.IsEmpty ? "" : $", steps: {List(check.Steps)}";
        return colour.Length + steps.Length == 0
            ? List(check.Qubits)
            : $"{{qubits: {List(check.Qubits)}{colour}{steps}}}";
    }

    private static string List(ImmutableArray<int> numbers) => $"[{string.Join(", ", numbers)}]";
}
