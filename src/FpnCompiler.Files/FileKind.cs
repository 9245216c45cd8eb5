using System.Text.RegularExpressions;

namespace FpnCompiler.Files;

/// <summary>
/// What a text is, told from its start, and which commands take it. It is a guess, and no reason to skip parsing.
/// </summary>
internal sealed partial record FileKind(string Name, string Use)
{
    /// <summary>How many characters of a text are looked at.</summary>
    public const int HeadLength = 1 << 16;

    private const int MostTitleLines = 10;

    public static FileKind Circuit { get; } =
        new("a Stim circuit", "`fpnc simulate`, `verify`, `dem --in` and `sample --in` take it");

    public static FileKind ErrorModel { get; } =
        new("a detector error model", "`fpnc decode --dem`, `sample --in`, `simulate` and `verify` take it");

    public static FileKind OpenQasm { get; } = new("an OpenQASM program", "`fpnc verify` takes it");

    public static FileKind Rates { get; } = new("a CSV of error rates", "`fpnc plot` takes it");

    public static FileKind Code { get; } = new("a code", "`fpnc compile`, `simulate` and `codes show` take it");

    public static FileKind Target { get; } = new("a target", "`fpnc compile CODE --target` and `targets show` take it");

    public static FileKind Sweep { get; } = new("a sweep", "`fpnc simulate --sweep` takes it");

    public static FileKind Device { get; } =
        new("a vendor's description of a device", "`fpnc targets import` takes it");

    public static FileKind Measurements { get; } = new("a device's measurements", "`fpnc results DIR FILE` takes it");

    public static FileKind FolderPart { get; } =
        new("one file of a compiled folder",
            "`fpnc verify`, `simulate`, `results`, `draw` and `report` take the folder");

    /// <summary>The kind of a text, or null if it is not plainly of one.</summary>
    public static FileKind? Of(string text)
    {
        string head = text[..Math.Min(text.Length, HeadLength)];
        if (head.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
        {
            return Code;
        }

        string[] lines =
            [.. head.Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => !Neutral().IsMatch(line))];
        bool Most(Regex pattern) => 2 * lines.Count(line => pattern.IsMatch(line)) > lines.Length;
        return lines.Any(line => line.StartsWith("OPENQASM ", StringComparison.Ordinal)) ? OpenQasm
            : lines.Take(MostTitleLines).Any(line => RatesHeader().IsMatch(line)) ? Rates
            : Most(ModelLine()) ? ErrorModel
            : Most(CheckLine()) ? Code
            : Most(InstructionLine()) && lines.Any(line => CommonInstruction().IsMatch(line)) ? Circuit
            : OfKeys([.. lines.SelectMany(line => Key().Matches(line)).Select(key => key.Groups[1].Value)]);
    }

    /// <summary>
    /// The error for a text that is plainly of none of the <paramref name="wanted"/> kinds; otherwise null.
    /// </summary>
    public static InputException? Misplaced(string text, string source, params FileKind[] wanted) =>
        Of(text) is { } kind && !wanted.Contains(kind)
            ? new InputException(new Place(source), $"this is {kind.Name}; {kind.Use}")
            : null;

    public override string ToString() => Name;

    // A network also has checks, and a vendor's result names its backend, so the order matters.
    private static FileKind? OfKeys(HashSet<string> keys)
    {
        bool Any(params string[] names) => keys.Overlaps(names);
        return Any("dataQubits", "effectiveRate") || keys.IsSupersetOf(["detectors", "observables"]) ? FolderPart
            : Any("durationsNs") ? Target
            : Any("codes", "strategies", "maxShots", "maxErrors") ? Sweep
            : Any("counts", "measurements", "measurementProbabilities", "pub_results", "packed_digits") ? Measurements
            : keys.IsSupersetOf(["schema_version", "results"]) ? Measurements
            : Any("backend_name", "coupling_map", "paradigm", "validQubits", "valid_qubits") ? Device
            : Any("checks", "family", "hx", "gauges", "stabilizers") ? Code
            : null;
    }

    // What circuits and models share.
    [GeneratedRegex(@"^(|\}|repeat\b.*\{)$", RegexOptions.IgnoreCase)]
    private static partial Regex Neutral();

    [GeneratedRegex(@"^(?=.*\bshots\b)(?=.*\berrors\b).*\b(strong_id|json_metadata)\b", RegexOptions.IgnoreCase)]
    private static partial Regex RatesHeader();

    [GeneratedRegex(
        @"^(error[(\[]|logical_observable\b|shift_detectors\b|detector\b.*\sD\d+$)", RegexOptions.IgnoreCase)]
    private static partial Regex ModelLine();

    // A Pauli string, or a check such as X0,0,1,2.
    [GeneratedRegex(@"^([+-]?[IXYZ_]{4,}|[XZ]\d+(, ?\d+)+)$")]
    private static partial Regex CheckLine();

    [GeneratedRegex(@"^[A-Z]\w*(\[[^\]]*\])?(\([^)]*\))?(\s+[!\w\[\]*-]+)*$", RegexOptions.IgnoreCase)]
    private static partial Regex InstructionLine();

    [GeneratedRegex(
        @"^(TICK$|(DETECTOR|QUBIT_COORDS|OBSERVABLE_INCLUDE|._ERROR|DEPOLARIZE.|C[XZ]|CNOT|MPP|MR?[XYZ]?)"
            + @"([(\[]|\s+(rec|!?[XYZ]?\d)))",
        RegexOptions.IgnoreCase)]
    private static partial Regex CommonInstruction();

    [GeneratedRegex("""(?:^|[{,])\s*["']?(\w+)["']?\s*:""")]
    private static partial Regex Key();
}
