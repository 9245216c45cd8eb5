using System.Text.Json;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>Our YAML spec of a code: its checks, its two matrices, or a family with parameters.</summary>
internal static class CodeSpec
{
    /// <summary>The keys that any spec may have.</summary>
    public static readonly string[] CommonKeys = ["formatVersion", "name", "n", "k", "distance", "logicals"];

    /// <summary>The keys that say how a spec gives its checks.</summary>
    public static readonly string[] FormKeys = ["checks", "gauges", "hx", "hz", "family"];

    private static readonly string[] Colours = ["red", "green", "blue"];

    public static CodeDraft Read(YamlValue root, CodeDraft draft)
    {
        if (root.IsList)
        {
            AddChecks(root, draft, gauges: false);
            return draft;
        }

        root.CheckFormatVersion();
        YamlValue? n = root.Optional("n");
        if (root.Optional("family") is not null)
        {
            draft = FamilySpec.Read(root, draft);
        }
        else if (root.AllowKeys([.. CommonKeys, .. FormKeys]).Optional("checks") is not null || root.Optional("gauges") is not null)
        {
            root.AllowKeys([.. CommonKeys, "checks", "gauges"]);
            draft.N = n?.AsInt(1, CodeLimits.Qubits);
            AddChecks(root.Optional("checks"), draft, gauges: false);
            AddChecks(root.Optional("gauges"), draft, gauges: true);
        }
        else if ((root.Optional("hx") ?? root.Optional("hz")) is not null)
        {
            MatrixFile.AddChecks(Matrix(root["hx"], draft), Matrix(root["hz"], draft), draft);
        }
        else
        {
            throw root.Error("a spec needs 'checks' or 'gauges', or 'hx' and 'hz', or 'family'");
        }

        if (n is not null && n.AsInt() != draft.N)
        {
            throw n.Error($"n is given as {n.AsString()}, but the code has {draft.N} qubits");
        }

        draft.Name = root.Optional("name")?.AsString() ?? draft.Name;
        draft.DeclaredK = root.Optional("k") is { } k ? (k.AsInt(0), k.Place) : null;
        draft.Distance = root.Optional("distance")?.AsInt(1, CodeLimits.Qubits) ?? draft.Distance;
        foreach ((Basis? basis, YamlValue item) in root.Optional("logicals") is { } logicals ? Operators(logicals) : [])
        {
            Check logical = Support(item, basis, draft);
            draft.AddLogical(logical.Basis, logical.Qubits, item.Place);
        }

        return draft;
    }

    /// <summary>A matrix given by its rows, or by a path from the spec's folder.</summary>
    public static MatrixFile Matrix(YamlValue value, CodeDraft draft) => value.IsScalar
        ? CodeLoader.ReadMatrix(Path.Combine(Path.GetDirectoryName(value.Place.Source) ?? "", value.AsString()), draft)
        : DenseText.Read(value);

    public static ImmutableArray<int> Integers(YamlValue list) => [.. list.Items.Select(item => item.AsInt())];

    public static string List(ImmutableArray<int> numbers) => $"[{string.Join(", ", numbers)}]";

    public static string Write(CssCode code)
    {
        // A JSON string is a YAML string. Characters beyond the basic plane stay as they are, since YAML has no surrogate escapes.
        string name = string.Concat(
            code.Name.EnumerateRunes().Select(rune => rune.IsBmp ? JsonEncodedText.Encode(rune.ToString()).Value : rune.ToString()));
        List<string> lines = ["formatVersion: 1", $"name: \"{name}\"", $"n: {code.N}", $"k: {code.K}"];
        lines.AddRange(code.DeclaredDistance is int distance ? [$"distance: {distance}"] : []);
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
        string more =
            (check.Colour is int colour ? $", colour: {Colours[colour]}" : "") + (check.Steps.IsEmpty ? "" : $", steps: {List(check.Steps)}");
        return more.Length == 0 ? List(check.Qubits) : $"{{qubits: {List(check.Qubits)}{more}}}";
    }

    private static void AddChecks(YamlValue? checks, CodeDraft draft, bool gauges)
    {
        foreach ((Basis? basis, YamlValue item) in checks is null ? [] : Operators(checks))
        {
            if (!item.IsMap)
            {
                draft.Add(Support(item, basis, draft), item.Place, gauges);
                continue;
            }

            item.AllowKeys("qubits", item.Optional("color") is null ? "colour" : "color", "steps");
            draft.Add(
                Support(item["qubits"], basis, draft) with
                {
                    Colour = (item.Optional("colour") ?? item.Optional("color")) is { } colour ? Colour(colour) : null,
                    Steps = item.Optional("steps") is { } steps ? [.. steps.Items.Select(step => step.AsInt(0, CodeLimits.Steps))] : [],
                },
                item.Place,
                gauges);
        }
    }

    // Either one list, or a list under X and a list under Z.
    private static IEnumerable<(Basis? Basis, YamlValue Item)> Operators(YamlValue value) => value.IsMap
        ? value.Entries
            .Where(entry => !entry.Value.IsNull)
            .SelectMany(entry => entry.Value.Items.Select(item => (BasisOf(entry.Key, entry.Value), item)))
        : value.Items.Select(item => ((Basis?)null, item));

    private static Basis? BasisOf(string key, YamlValue value) => key switch
    {
        "X" or "x" => Basis.X,
        "Z" or "z" => Basis.Z,
        _ => throw value.Error($"unknown key {Spelling.Quote(key)}; the operators of a CSS code stand under X and Z"),
    };

    private static Check Support(YamlValue item, Basis? basis, CodeDraft draft)
    {
        if (item.IsList)
        {
            return new Check(basis ?? throw item.Error("a list of qubits must stand under X or Z"), Integers(item));
        }

        Check check = PauliStrings.Parse(item.AsString(), item.Place, draft);
        return basis is null || basis == check.Basis || check.Qubits.IsEmpty
            ? check with { Basis = basis ?? check.Basis }
            : throw item.Error($"this {check.Basis} operator stands under {basis}");
    }

    private static int Colour(YamlValue value) => Array.IndexOf(Colours, value.AsString().ToLowerInvariant()) is int named and >= 0
        ? named
        : value.AsString() is "0" or "1" or "2" ? value.AsInt() : throw value.Error("a colour is red, green or blue, or 0, 1 or 2");
}
