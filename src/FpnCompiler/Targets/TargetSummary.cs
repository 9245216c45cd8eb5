using FpnCompiler.Targets.Import;
using static System.FormattableString;

namespace FpnCompiler.Targets;

/// <summary>A target in a few lines for people.</summary>
internal static class TargetSummary
{
    public static string Of(Target target)
    {
        (Durations ns, Chip? chip, TimeGrid? grid) = (target.Durations, target.Chip, target.TimeGrid);
        string oneQubit = target.OneQubitGates switch
        {
            OneQubitGates.Sx => "rz, sx, x",
            OneQubitGates.Rx => "rz, rx",
            var gate => gate.Word(),
        };
        string direction = chip is { Directed: true } ? " (one direction only)" : "";
        string gatesNs = Invariant($"one-qubit {ns.OneQubit:0.#} ns, two-qubit {ns.TwoQubit:0.#} ns");
        string calibrated = Invariant($"as calibrated at p = {Target.CalibratedP}, and in proportion to p");
        (string Label, string Text)[] rows =
        [
            ("chip", chip is null
                ? $"to be designed, with degree at most {target.MaxDegree}"
                : $"{chip.Qubits.Length} working qubits, {chip.Couplers.Length} working couplers, "
                    + $"degree {target.MaxDegree}"),
            ("dead", chip is { DeadQubits.IsEmpty: false } or { DeadCouplers.IsEmpty: false }
                ? $"qubits {chip.DeadQubits.Length}, couplers {chip.DeadCouplers.Length} "
                    + "(those of dead qubits included)"
                : ""),
            ("gates", $"{oneQubit}; {target.TwoQubitGate.Word()}{direction}"),
            ("durations", Invariant($"{gatesNs}, measurement {ns.Measure:0.#} ns")),
            ("reset", target.HasReset
                ? Invariant($"{ns.Reset:0.#} ns")
                : "none: each ancilla starts from its last outcome"),
            ("fast", Fast(target)),
            ("time grid", grid is null ? "" : Invariant($"{grid.Alignment} dt, with dt = {grid.DtNs:0.####} ns")),
            ("decoupling", target.Decoupling ? "two x pulses on waiting data qubits" : ""),
            ("limit", target.MidCircuitResults ? "" : "no mid-circuit results, so one round of one phase only"),
            ("noise", target.Noise is { } ratios ? Ratios(ratios) : calibrated),
            ("medians", target.IsCalibrated ? Medians(chip!) : ""),
        ];
        return $"{target.Name}{(target.Description == "" ? "" : ": ")}{target.Description}\n"
            + string.Concat(rows.Where(row => row.Text != "").Select(row => $"  {row.Label,-11} {row.Text}\n"));
    }

    private static string Fast(Target target)
    {
        string Describe(FastInstruction fast) => Invariant($"{fast.Name} {fast.Ns:0.#} ns")
            + (target.Substitutions.Any(pair => pair.Fast == fast.Name) ? " (in use)" : "");
        FastInstruction?[] offered = [target.FastMeasure, target.FastReset];
        return string.Join(", ", offered.OfType<FastInstruction>().Select(Describe));
    }

    private static string Ratios(NoiseRatios ratios)
    {
        static string Part(string name, double ratio, double idle) =>
            Invariant($"{name} {ratio}p") + (idle > 0 ? Invariant($" (idle {idle}p)") : "");
        string operations = string.Join(
            ", ",
            Part("one-qubit", ratios.OneQubit, ratios.IdleInOneQubit),
            Part("two-qubit", ratios.TwoQubit, ratios.IdleInTwoQubit)
                + (ratios.TwoQubitPerPitch > 0 ? Invariant($" and {ratios.TwoQubitPerPitch}p a further pitch") : ""),
            Part("measurement", ratios.Measure, ratios.IdleInMeasure),
            Part("reset", ratios.Reset, ratios.IdleInReset));
        return double.IsFinite(ratios.T1NsTimesP)
            ? Invariant($"{operations}; T1 = {ratios.T1NsTimesP} ns / p, T2 = {ratios.T2NsTimesP} ns / p")
            : operations;
    }

    private static string Medians(Chip chip)
    {
        double? Median(Func<ChipQubit, double?> figure) => Device.Median(chip.Qubits.Select(figure));
        double? coupler = Device.Median(chip.Couplers.Select(c => (double?)c.Error));
        return Invariant($"one-qubit {Median(q => q.GateError):0.0e0}, two-qubit {coupler:0.0e0}, ")
            + Invariant($"readout {Median(q => q.ReadoutError):0.0e0}, ")
            + Invariant($"T1 {Median(q => q.T1Us):0} us, T2 {Median(q => q.T2Us):0} us");
    }
}
