using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Families;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Specs;

/// <summary>A code in YAML or JSON: its operators, its matrices, or a family with parameters.</summary>
internal static class CodeSpec
{
    /// <param name="root">The document.</param>
    /// <param name="draft">The empty draft of its file.</param>
    public static CodeDraft Read(YamlValue root, CodeDraft draft)
    {
        if (root.IsList)
        {
            OperatorLists.Add(root, MatrixRole.Checks, draft);
            return draft;
        }

        if (ChallengeJson.Matches(root))
        {
            ChallengeJson.Read(root, draft);
            return draft;
        }

        root = SpecKeys.Respelled(root).CheckFormatVersion();
        YamlValue? n = root.Optional("n");
        if (root.Optional("family") is not null)
        {
            draft = ReadFamily(root, draft);
        }
        else
        {
            draft.N = n?.AsInt(1, CodeLimits.Qubits);
            AddOperators(root, draft);
        }

        if (n is not null && n.AsInt() != draft.N)
        {
            throw n.Error($"n is given as {n.AsString()}, but the code has {draft.N} qubits");
        }

        draft.Name = root.Optional("name")?.AsString() ?? draft.Name;
        draft.DeclaredK = root.Optional("k") is { } k ? (k.AsInt(0), k.Place) : null;
        draft.Distance = root.Optional("distance")?.AsInt(1, CodeLimits.Qubits) ?? draft.Distance;
        if (root.Optional("logicals") is { } logicals)
        {
            OperatorLists.Add(logicals, MatrixRole.Logicals, draft);
        }

        return draft;
    }

    private static CodeDraft ReadFamily(YamlValue spec, CodeDraft file)
    {
        string typed = spec["family"].AsString();
        string name = CodeFamilies.Normalised(typed);
        if (CodeFamilies.Named(name) is not { } family)
        {
            string hint = Spelling.Hint(name, CodeFamilies.All.Select(other => other.Name), "families");
            throw spec["family"].Error($"unknown family {Spelling.Quote(typed)}; {hint}");
        }

        CodeDraft draft = family.Read(spec.AllowKeys([.. SpecKeys.Common, "family", .. family.Keys]), file);
        draft.Name = draft.Name.Length > 0 ? draft.Name : file.Name;
        draft.Warnings.AddRange(file.Warnings);
        return draft;
    }

    private static void AddOperators(YamlValue spec, CodeDraft draft)
    {
        SpecKeys.RefuseUnknown(spec, draft);
        List<NamedMatrix> matrices = [];
        foreach ((string key, YamlValue value) in spec.Entries.Where(entry => !entry.Value.IsNull))
        {
            if (key is "checks" or "gauges")
            {
                OperatorLists.Add(value, key == "checks" ? MatrixRole.Checks : MatrixRole.Gauges, draft);
            }
            else if (MatrixName.Parse(key) is { } name && HoldsPauliStrings(value))
            {
                OperatorLists.Add(value, name.Role, name.Basis, draft);
            }
            else if (MatrixName.Parse(key) is not null)
            {
                matrices.Add(new NamedMatrix(key, () => CodeFile.ReadMatrix(value, draft)));
            }
        }

        if (!NamedMatrices.TryAddCode([.. matrices], draft))
        {
            throw spec.Error("a spec needs 'checks' or 'gauges', or both 'hx' and 'hz', or 'family'");
        }
    }

    private static bool HoldsPauliStrings(YamlValue value) =>
        value.IsList && value.Items is [{ IsScalar: true } first, ..] && first.AsString().AsSpan().ContainsAny("XZxz");
}
