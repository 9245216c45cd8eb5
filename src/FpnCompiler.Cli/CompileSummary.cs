using FpnCompiler.Analysis;
using FpnCompiler.Codes;
using FpnCompiler.Design.Merging;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Geometry;
using FpnCompiler.Networks;
using FpnCompiler.Protocols;

namespace FpnCompiler.Cli;

/// <summary>The lines that <c>compile</c> prints.</summary>
internal static class CompileSummary
{
    public static IEnumerable<string> Of(Compilation compilation)
    {
        (CssCode code, CompileReport report, CompileOptions options) =
            (compilation.Code, compilation.Report, compilation.Options);
        string gauge = code.IsSubsystem ? $" with {Count(code.GaugeQubits, "gauge qubit")}" : "";
        yield return $"code      {code}{gauge}, strategy {options.Strategy.Name()}, target {options.Target.Name}";
        if (compilation.Design is MidCycleDesign midCycle)
        {
            yield return $"mid-cycle {MidCycle(midCycle)}";
        }

        yield return $"qubits    {report.Qubits}: {report.DataQubits} data, {report.ParityQubits} parity, "
            + $"{report.FlagQubits} flag, {report.ProxyQubits} proxy; "
            + $"effective rate {100 * report.EffectiveRate:F1}%";
        yield return $"couplers  {report.Couplers}; degree {report.MaxDegree}, mean {report.MeanDegree:F2}; "
            + Count(compilation.ChipLayers, "planar layer");
        CouplerLengths lengths = compilation.Lengths;
        yield return $"layout    {compilation.Layout.Name}; couplers of {lengths.Mean:F2} pitches on average, "
            + $"{lengths.Longest:F2} at most; {Count(lengths.Crossings, "crossing")}";
        yield return $"round     {report.RoundNs} ns: {Count(report.Phases, "phase")}, "
            + $"{report.CnotLayers} CNOT layers (lower bound {report.CnotLayersLowerBound})";
        yield return $"noise     {Noise(options.Target, report.Rounds, options.P)}";
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            MemoryDistance circuit = compilation.Distance(basis);
            string rounds = circuit.Rounds < report.Rounds ? $" over {circuit.Rounds} rounds" : "";

            // An X memory fails by Z errors.
            CodeDistance own = compilation.CodeDistance(basis.Dual());
            string kind = code.IsSubsystem ? "dressed" : "code";
            string verdict = Verdict(circuit.Bounds, own);
            yield return $"memory {basis}  circuit {circuit.Bounds}{rounds}; {kind} distance {own}.{verdict}";
        }

        foreach (string line in compilation.Measurement is { } measurement ? Of(compilation, measurement) : [])
        {
            yield return line;
        }

        // The last measurement step is always the plain one.
        if (report.Rounds * report.Phases > 1 && compilation.Design.Target.RunNote is { } note)
        {
            yield return $"note      {note}";
        }

        if (compilation.Selection is { } selection)
        {
            foreach (string line in SelectionSummary.Of(compilation, selection))
            {
                yield return line;
            }
        }
        else if (options.Target.Chip is not null && compilation.Measurement is null)
        {
            yield return "hint      `--strategy best` tries other circuits for this chip, and often errs far less.";
        }
    }

    public static string Noise(Target target, int rounds, double p) => $"{Count(rounds, "round")} at "
        + (target.IsCalibrated ? $"{p / Target.CalibratedP:G6} times the calibrated noise" : $"p = {p}");

    private static IEnumerable<string> Of(Compilation compilation, LogicalMeasurement measurement)
    {
        foreach ((int index, Merge merge) in measurement.Design.Merges.Index())
        {
            Gauging graph = merge.Graph;
            yield return $"measure   {graph.Operator}: weight {graph.Vertices.Length}, "
                + $"{Count(graph.Edges.Length, "edge qubit")}, {Count(graph.Cycles.Length, "cycle check")}; "
                + $"{Count(measurement.MergedRounds, "merged round")} "
                + $"of {measurement.Experiment(Basis.X).MergedRoundNs(index)} ns";
        }

        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            MemoryDistance circuit = measurement.Distance(basis);
            string rounds = circuit.Rounds < measurement.Rounds ? $" over {circuit.Rounds} rounds" : "";
            int outcomes = measurement.OutcomeCount(basis);
            int logicals = measurement.Experiment(basis).Observables.Length - outcomes;
            string watched = Count(logicals, "logical") + (outcomes > 0 ? $" and {Count(outcomes, "outcome")}" : "");

            // An error in time is measured against the lesser distance, from which the merged rounds are set.
            CodeDistance own = Enum.GetValues<Basis>().Where(other => other == basis.Dual() || outcomes > 0)
                .Select(compilation.CodeDistance).MinBy(distance => distance.Upper)!;
            yield return logicals + outcomes == 0
                ? $"measure {basis} no observable, as no {basis} logical survives"
                : $"measure {basis} circuit {circuit.Bounds}{rounds}, for {watched}.{Verdict(circuit.Bounds, own)}";
        }

        foreach (int index in LogicalObservable.Untested(compilation.Code.K, measurement.Design.Operators))
        {
            yield return $"note      the outcome of measurement {index + 1}, {measurement.Operators[index]}, "
                + "is in no observable, so these distances do not cover it";
        }
    }

    private static string MidCycle(MidCycleDesign design)
    {
        MidCycleCode code = design.Round.Code;
        int products = code.Stabilizers.Count(stabilizer => stabilizer.Checks.Length > 1);
        return $"{Count(code.Checks.Length, "check")} on {Count(code.Qubits.Length, "qubit")}"
            + (products > 0 ? $", {Count(products, "stabilizer")} from gauge operators" : "")
            + $"; {Count(design.Qubits().Length - code.Qubits.Length, "bridge")}; "
            + (design.Target.HasReset ? "with reset" : "no reset");
    }

    private static string Verdict(DistanceBounds circuit, CodeDistance code) =>
        circuit.Upper < code.Lower ? " The circuit loses distance."
        : circuit.Upper < code.Upper ? " The circuit may lose distance."
        : circuit.IsExact || circuit.IsInfinite ? ""
        : " `fpnc verify` searches longer.";

    private static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
