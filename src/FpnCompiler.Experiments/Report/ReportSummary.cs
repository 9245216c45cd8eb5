using FpnCompiler.Experiments.Drawing;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Verification;
using static FpnCompiler.Experiments.Report.Html;

namespace FpnCompiler.Experiments.Report;

/// <summary>The parts of the page that come from report.json.</summary>
internal static class ReportSummary
{
    public static string Figures(CompiledFolder folder)
    {
        YamlValue report = folder.Report;
        CouplerLengths lengths = folder.Lengths;
        IEnumerable<string> roles = report["qubitsByRole"].Entries.Where(role => role.Value.AsLong() > 0)
            .Select(role => $"{Wording.Count(role.Value.AsLong())} {role.Key}");
        string bound = report.Optional("cnotLayersLowerBound") is null ? "" : $" (lower bound {Count("cnotLayersLowerBound")})";
        return Element("h1", report["code"].AsString())
            + Element("p", $"Strategy {report["strategy"].AsString()}, target {report["target"].AsString()}, {Rounds(report["rounds"])}"
                + Noise(folder))
            + "<dl>\n"
            + Card("Code", $"n = {Count("n")}, k = {Count("k")}",
                $"distance X: {Distance("codeDistance", "x")}; Z: {Distance("codeDistance", "z")}")
            + Card("Qubits", Count("qubits"), string.Join(", ", roles))
            + Card("Effective rate", FormattableString.Invariant($"{report["effectiveRate"].AsDouble() * 100:0.0#}%"),
                "logical over physical qubits")
            + Card("Degree", $"at most {Count("maxDegree")}", FormattableString.Invariant($"mean {report["meanDegree"].AsDouble():0.00}"))
            + Card("Couplers", FormattableString.Invariant($"mean {lengths.Mean:0.00} pitches"),
                FormattableString.Invariant($"longest {lengths.Longest:0.00}; ")
                + $"crossings: {Wording.Count(lengths.Crossings)}; planar layers: {Count("chipLayers")}")
            + Card("Round", $"{Count("roundNs")} ns", $"phases: {Count("phases")}; CNOT layers: {Count("cnotLayers")}{bound}")
            + string.Concat(report.Optional("measurement") is { } measurement ? Operators(measurement) : [])
            + string.Concat(folder.Experiments.Select(experiment =>
                Card(Heading(experiment), Bounds(ReportCheck.DistanceIn(report, experiment)), "circuit distance")))
            + "</dl>\n";

        string Count(string key) => report.Optional(key) is { } value ? Wording.Count(value.AsDouble()) : "unknown";

        string Distance(string kind, string key) => Bounds(report.Optional(kind)?.Optional(key));
    }

    public static string Witnesses(CompiledFolder folder) => Element("h2", "Distance witness")
        + "<div class=\"drawings\">\n"
        + string.Concat(folder.Experiments.Select(each => Witness(folder, each)))
        + "</div>\n";

    /// <summary>
    /// A folder of the first release does not say if its noise is calibrated, which on an existing chip it may be.
    /// </summary>
    private static string Noise(CompiledFolder folder)
    {
        if (folder.Report.Optional("noiseScale")?.AsDouble() is { } scale)
        {
            return scale == 1 ? ", noise as calibrated" : $", {Wording.Number(scale)} times the calibrated noise";
        }

        string target = folder.Report["target"].AsString();
        bool mayBeCalibrated = folder.Report.Optional("layout") is null
            && (!Target.Names.Contains(target) || Target.Load(target).IsCalibrated);
        return folder.Report.Optional("p") is not { } p ? ""
            : mayBeCalibrated ? $", compiled with --p {Wording.Number(p.AsDouble())} "
                + "(on a calibrated target, 0.001 is as calibrated)"
            : $", p = {Wording.Number(p.AsDouble())}";
    }

    private static string Witness(CompiledFolder folder, string experiment)
    {
        YamlValue? distance = ReportCheck.DistanceIn(folder.Report, experiment);
        string rounds = distance?.Optional("rounds") is { } searched ? $", over {Rounds(searched)}" : "";
        string body = DrawnWitness.Of(folder, experiment) is { } witness
            ? Drawings.TextOf(WitnessView.Of(folder, witness))
            : Element("p", "The report holds no witness. fpnc verify searches for longer.");
        return $"<div>\n{Element("h3", $"{Heading(experiment)}: {Bounds(distance)}{rounds}")}{body}</div>\n";
    }

    private static string Heading(string experiment)
    {
        string name = CompiledFolder.NameOf(experiment);
        return char.ToUpperInvariant(name[0]) + name[1..];
    }

    private static IEnumerable<string> Operators(YamlValue measurement) => measurement["operators"].Items.Select(each =>
        Card("Measures", each["name"].AsString(),
            $"weight {each["weight"].AsInt()}; edge qubits: {each["edges"].AsInt()}; "
            + $"{Rounds(measurement["mergedRounds"])} of {Wording.Count(each["roundNs"].AsDouble())} ns"));

    private static string Rounds(YamlValue count) => count.AsInt() == 1 ? "1 round" : $"{Wording.Count(count.AsInt())} rounds";

    private static string Card(string name, string value, string detail) =>
        $"<div><dt>{Text(name)}</dt><dd>{Text(value)}<small>{Text(detail)}</small></dd></div>\n";

    private static string Bounds(YamlValue? bounds) => (bounds?.Optional("lower")?.AsLong(), bounds?.Optional("upper")?.AsLong()) switch
    {
        (null, _) when bounds?.Optional("witness") is null => "unknown",
        (null or int.MaxValue, _) => "no logical fault",
        (long lower, null) => $"d ≥ {Wording.Count(lower)}",
        (long lower, long upper) => lower == upper ? $"d = {Wording.Count(lower)}" : $"{Wording.Count(lower)} ≤ d ≤ {Wording.Count(upper)}",
    };
}
