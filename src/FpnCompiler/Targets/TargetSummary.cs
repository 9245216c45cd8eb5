using System.Globalization;
using FpnCompiler.Targets.Import;

namespace FpnCompiler.Targets;

/// <summary>A target in a few lines for people.</summary>
internal static class TargetSummary
{
    public static string Of(Target target)
    {
        Durations ns = target.Durations;
        string oneQubit = target.OneQubitGates switch
        {
            OneQubitGates.H => "h",
            OneQubitGates.Sx => "rz, sx, x",
            OneQubitGates.Rx => "rz, rx",
            _ => "prx",
        };
        string direction = target.Chip is { Directed: true } ? " (one direction only)" : "";
        (string Label, FormattableString? Text)[] rows =
        [
            ("chip", target.Chip is { } chip
                ? (FormattableString)$"{chip.Qubits.Length} working qubits, {chip.Couplers.Length} working couplers, degree {target.MaxDegree}"
                : $"to be designed, with degree at most {target.MaxDegree}"),
            ("dead", target.Chip is { DeadQubitCount: var qubits, DeadCouplerCount: var couplers } && qubits + couplers > 0
                ? (FormattableString)$"qubits {qubits}, couplers {couplers} (those of dead qubits included)"
                : null),
            ("gates", $"{oneQubit}; {target.TwoQubitGate.ToString().ToLowerInvariant()}{direction}"),
            ("durations", $"one-qubit {ns.OneQubit:0.#} ns, two-qubit {ns.TwoQubit:0.#} ns, measurement {ns.Measure:0.#} ns"),
            ("reset", target.HasReset ? (FormattableString)$"{ns.Reset:0.#} ns" : $"none: each ancilla starts from its last outcome"),
            ("fast", Fast(target)),
            ("time grid", target.TimeGrid is { } grid ? (FormattableString)$"{grid.Alignment} dt, with dt = {grid.DtNs:0.####} ns" : null),
            ("decoupling", target.Decoupling ? (FormattableString)$"two x pulses on waiting data qubits" : null),
            ("limit", target.MidCircuitResults ? null : (FormattableString)$"no mid-circuit results, so one round of one phase only"),
            ("noise", target.Noise is { } ratios ? Ratios(ratios) : $"as calibrated at p = {Target.CalibratedP}, and in proportion to p"),
            ("medians", target.IsCalibrated ? Medians(target.Chip!) : null),
        ];
        return $"{target.Name}{(target.Description == "" ? "" : ": ")}{target.Description}\n" + string.Concat(
            rows.Where(row => row.Text is not null).Select(row => $"  {row.Label,-11} {row.Text!.ToString(CultureInfo.InvariantCulture)}\n"));
    }

    private static FormattableString? Fast(Target target)
    {
        string Describe(FastInstruction fast) => FormattableString.Invariant($"{fast.Name} {fast.Ns:0.#} ns")
            + (fast.Name == target.MeasureInstruction || fast.Name == target.ResetInstruction ? " (in use)" : "");
        FastInstruction[] offered = [.. new[] { target.FastMeasure, target.FastReset }.OfType<FastInstruction>()];
        return offered.Length == 0 ? null : (FormattableString)$"{string.Join(", ", offered.Select(Describe))}";
    }

    private static FormattableString Ratios(NoiseRatios ratios)
    {
        (string Name, double Ratio)[] parts =
        [
            ("one-qubit", ratios.OneQubit), ("two-qubit", ratios.TwoQubit), ("measurement", ratios.Measure), ("reset", ratios.Reset),
        ];
        double[] idle = [ratios.IdleInOneQubit, ratios.IdleInTwoQubit, ratios.IdleInMeasure, ratios.IdleInReset];
        string operations = string.Join(", ", parts.Select((part, i) => FormattableString.Invariant($"{part.Name} {part.Ratio}p")
            + (idle[i] > 0 ? FormattableString.Invariant($" (idle {idle[i]}p)") : "")));
        return double.IsFinite(ratios.T1NsTimesP)
            ? (FormattableString)$"{operations}; T1 = {ratios.T1NsTimesP} ns / p, T2 = {ratios.T2NsTimesP} ns / p"
            : $"{operations}";
    }

    private static FormattableString Medians(Chip chip)
    {
        double? Median(Func<ChipQubit, double> figure) => Device.Median(chip.Qubits.Select(qubit => (double?)figure(qubit)));
        double? coupler = Device.Median(chip.Couplers.Select(c => (double?)c.Error));
        string errors = FormattableString.Invariant(
            $"one-qubit {Median(q => q.GateError):0.0e0}, two-qubit {coupler:0.0e0}, readout {Median(q => q.ReadoutError):0.0e0}");
        return $"{errors}, T1 {Median(q => q.T1Us):0} us, T2 {Median(q => q.T2Us):0} us";
    }
}
