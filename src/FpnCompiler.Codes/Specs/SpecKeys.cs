using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Specs;

/// <summary>The keys of a spec, and their other spellings.</summary>
internal static class SpecKeys
{
    /// <summary>The keys that any spec may have.</summary>
    public static readonly string[] Common = ["formatVersion", "name", "n", "k", "distance", "logicals"];

    /// <summary>A shorter key is within an edit of too many others to be taken for a misspelling.</summary>
    private const int ShortestMisspelling = 5;

    private static readonly string[] Forms = ["checks", "gauges", "hx", "hz", "family"];

    /// <summary>The spec with our spelling of each key. The names of matrices stay as they are.</summary>
    public static YamlValue Respelled(YamlValue spec) => spec.WithKeys(key => MatrixName.Parse(key) is not null
        ? key
        : string.Concat(key.Where(c => c is not ('_' or '-' or ' '))).ToLowerInvariant() switch
        {
            "formatversion" => "formatVersion",
            "d" or "dist" or "mindistance" or "codedistance" => "distance",
            "numqubits" or "nqubits" => "n",
            "stabilizers" or "stabilisers" or "generators" or "h" => "checks",
            "gauge" or "gaugeoperators" => "gauges",
            "logicaloperators" => "logicals",
            "ell" => "l",
            string plain => plain.Length == key.Length ? plain : key,
        });

    /// <summary>
    /// Refuses the unknown keys of a spec without a family. JSON with matrices is mostly another program's output,
    /// so there those that are not misspellings are passed over with a warning.
    /// </summary>
    public static void RefuseUnknown(YamlValue spec, CodeDraft draft)
    {
        string[] known = [.. Common, .. Forms];
        string[] keys = [.. spec.Entries.Select(entry => entry.Key).Except(known)];
        ILookup<bool, string> isMatrix = keys.ToLookup(key => MatrixName.Parse(key) is not null);
        bool foreign = spec.Place.Source.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            && spec.Optional("formatVersion") is null;
        string[] passedOver =
        [
            .. isMatrix[false].Where(key =>
                foreign && (key.Length < ShortestMisspelling || Spelling.Nearest(key, known) is null)),
        ];
        spec.AllowKeys([.. known, .. isMatrix[true], .. passedOver]);
        draft.WarnOf([.. passedOver.Select(key => Spelling.Quote(key))], "these keys are passed over");
    }
}
