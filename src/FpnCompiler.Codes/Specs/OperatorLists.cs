using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Specs;

/// <summary>The checks, gauge operators or logical operators of a spec: one list, or lists under X and Z.</summary>
internal static class OperatorLists
{
    /// <summary>The names of the colours 0, 1 and 2.</summary>
    public static readonly string[] Colours = ["red", "green", "blue"];

    public static ImmutableArray<int> Integers(YamlValue list) => [.. list.Items.Select(item => item.AsInt())];

    public static void Add(YamlValue value, MatrixRole role, CodeDraft draft)
    {
        if (value.IsMap)
        {
            foreach ((string key, YamlValue list) in value.Entries.Where(entry => !entry.Value.IsNull))
            {
                Add(list, role, BasisOf(key, list), draft);
            }
        }
        else if (role != MatrixRole.Logicals && value.IsScalar)
        {
            AddFile(value, role == MatrixRole.Gauges, draft);
        }
        else if (role != MatrixRole.Logicals && IsMatrix(value))
        {
            CheckMatrices.AddSymplectic(DenseText.Read(value), draft, role == MatrixRole.Gauges);
            draft.WarnOnce($"the rows are read as [X|Z] on {draft.N} qubits");
        }
        else
        {
            Add(value, role, null, draft);
        }
    }

    /// <summary>Adds a list whose items must be of one basis, if that is given.</summary>
    public static void Add(YamlValue list, MatrixRole role, Basis? basis, CodeDraft draft)
    {
        if (role != MatrixRole.Logicals && basis is { } known && IsMatrix(list))
        {
            CheckMatrices.Add(DenseText.Read(list), role, known, draft);
            draft.WarnOnce("the lists of 0 and 1 are read as rows of a matrix, and not as qubits");
            return;
        }

        bool gauges = role == MatrixRole.Gauges;
        foreach (YamlValue item in list.Items)
        {
            if (role == MatrixRole.Logicals)
            {
                draft.AddLogical(Support(item, basis, draft), item.Place);
            }
            else if (item.IsScalar && basis is null)
            {
                draft.Add(PauliStrings.Parse(item.AsString(), item.Place, draft), item.Place, gauges);
            }
            else
            {
                draft.Add(item.IsMap ? Described(item, basis, draft) : Support(item, basis, draft), item.Place, gauges);
            }
        }
    }

    private static void AddFile(YamlValue path, bool gauges, CodeDraft draft)
    {
        if (!File.Exists(CodeFile.PathOf(path)))
        {
            throw path.Error(
                $"expected a list of operators or the path of a file, but found {Spelling.Quote(path.AsString())}");
        }

        CodeFile file = CodeFile.Read(CodeFile.PathOf(path));
        if (file.Spec is not null || file.Matrix is { HasBar: false })
        {
            throw path.Error("this file must list the operators, as Pauli strings, Tanner text or [X|Z]; "
                + $"two matrices go under {(gauges ? "gauge_x and gauge_z" : "hx and hz")}");
        }

        if (file.Matrix is { } matrix)
        {
            CheckMatrices.AddSymplectic(matrix, file.Draft);
        }

        draft.N ??= file.Draft.N;
        draft.Warnings.AddRange(file.Draft.Warnings);
        foreach (PlacedCheck placed in file.Draft.Checks)
        {
            draft.Add(placed with { Check = placed.Check with { Name = "" }, IsGauge = gauges || placed.IsGauge });
        }
    }

    private static Basis BasisOf(string key, YamlValue value) => key switch
    {
        "X" or "x" => Basis.X,
        "Z" or "z" => Basis.Z,
        _ => throw value.Error($"unknown key {Spelling.Quote(key)}; the operators of a CSS code stand under X and Z"),
    };

    private static bool IsMatrix(YamlValue list) => list.Items.Count > 0 && list.Items.All(IsBits);

    // Three bits repeat one, so they are no list of qubits.
    private static bool IsBits(YamlValue item) =>
        item.IsList && item.Items.Count > 2
            && item.Items.All(entry => entry.IsScalar && entry.AsString() is "0" or "1");

    private static Check Described(YamlValue item, Basis? basis, CodeDraft draft)
    {
        item = item.WithKeys(key => key.ToLowerInvariant().Replace("color", "colour"))
            .AllowKeys("qubits", "colour", "steps");
        return Support(item["qubits"], basis, draft) with
        {
            Colour = item.Optional("colour") is { } colour ? Colour(colour) : null,
            Steps = [.. item.Optional("steps")?.Items.Select(step => step.AsInt(0, CodeLimits.Steps)) ?? []],
        };
    }

    private static Check Support(YamlValue item, Basis? basis, CodeDraft draft)
    {
        if (item.IsList)
        {
            return IsBits(item)
                ? throw item.Error(
                    "this is a row of 0 and 1, and a list of qubits is needed; matrices go under hx and hz")
                : new Check(basis ?? throw item.Error("a list of qubits must stand under X or Z"), Integers(item));
        }

        Pauli pauli = PauliStrings.Parse(item.AsString(), item.Place, draft);
        Check check =
            pauli.AsCheck() ?? throw item.Error($"{pauli.Name} has both X and Z parts; here it must be all X or all Z");
        return basis is null || basis == check.Basis || check.Qubits.IsEmpty
            ? check with { Basis = basis ?? check.Basis }
            : throw item.Error($"this {check.Basis} operator stands under {basis}");
    }

    private static int Colour(YamlValue value) => value.AsString().ToLowerInvariant() switch
    {
        "0" or "1" or "2" => value.AsInt(),
        string name when Colours.Contains(name) => Array.IndexOf(Colours, name),
        _ => throw value.Error("a colour is red, green or blue, or 0, 1 or 2"),
    };
}
