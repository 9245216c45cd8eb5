using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Specs;

/// <summary>
/// The JSON of the Unitary Foundation's qldpc-challenge. Keys that do not describe the code are passed over.
/// </summary>
internal static class ChallengeJson
{
    public static bool Matches(YamlValue root) =>
        root.IsMap && (root.Optional("schema_version") ?? root.Optional("code_type")) is not null
        && (root.Optional("checks") is not null || root.Entries.All(entry => MatrixName.Parse(entry.Key) is null));

    public static void Read(YamlValue root, CodeDraft draft)
    {
        if (root.Optional("code_type") is { } type
            && !type.AsString().Equals("CSS", StringComparison.OrdinalIgnoreCase))
        {
            throw type.Error($"code_type is {Spelling.Quote(type.AsString())}, so this is not a CSS code");
        }

        draft.Name = root.Optional("name")?.AsString() ?? draft.Name;
        draft.N = root["n"].AsInt(1, CodeLimits.Qubits);
        draft.DeclaredK = root.Optional("k") is { } k ? (k.AsInt(0), k.Place) : null;
        draft.Distance = root.Optional("distance")?.Optional("d")?.AsInt(1);
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            foreach (YamlValue check in root["checks"].AllowKeys("X", "Z")[basis.ToString()].Items)
            {
                draft.Add(new Check(basis, OperatorLists.Integers(check)), check.Place);
            }
        }
    }
}
