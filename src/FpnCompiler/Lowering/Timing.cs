using FpnCompiler.Targets;

namespace FpnCompiler.Lowering;

/// <summary>How long operations take on a target, in ns.</summary>
internal static class Timing
{
    public static double PulseNs(this Target target, int qubit) => target.Chip?.Qubit(qubit)!.GateNs ?? target.Durations.OneQubit;

    /// <summary>The length of the operation on the qubit at this position of a step.</summary>
    public static double OperationNs(this Target target, Step step, int position)
    {
        int qubit = step.Qubits[position];
        Chip? chip = target.Chip;
        return step.Kind switch
        {
            StepKind.Reset => chip?.Qubit(qubit)!.ResetNs ?? target.Durations.Reset,
            StepKind.OneQubit => step.Gates[position].Pulses.Pulse == Pulse.None ? 0 : target.PulseNs(qubit),
            StepKind.TwoQubit => chip?.Between(qubit, step.Qubits[position ^ 1])!.GateNs ?? target.Durations.TwoQubit,
            StepKind.Measure => chip?.Qubit(qubit)!.Readout(step.IsFinal).Ns ?? target.Durations.Measure,
            _ => 0,
        };
    }

    /// <summary>
    /// The length of a step of these operations: that of the longest, on the time grid, and longer where that would
    /// leave some qubit a wait too short for a delay.
    /// </summary>
    public static double StepNs(this Target target, IReadOnlyCollection<double> operationsNs)
    {
        double ns = target.Aligned(operationsNs.DefaultIfEmpty().Max());
        while (target.TimeGrid is { } grid && operationsNs.Append(0).Any(busy => grid.IsTooShort(busy, ns)))
        {
            ns = grid.RoundUp(ns + grid.DtNs);
        }

        return ns;
    }

    /// <summary>The first time at or after this one at which an operation may start.</summary>
    public static double Aligned(this Target target, double ns) => target.TimeGrid?.RoundUp(ns) ?? ns;

    /// <summary>When the two decoupling pulses of a qubit start within a step, or null if they do not fit.</summary>
    public static (double First, double Second)? EchoStarts(this Target target, int qubit, double stepNs)
    {
        double pulse = target.Aligned(target.PulseNs(qubit));
        double quarter = (stepNs - (2 * pulse)) / 4;
        quarter = target.TimeGrid?.RoundDown(quarter) ?? quarter;

        // An echo cancels a steady detuning if the time between the pulses equals the time outside them.
        double half = (stepNs - (2 * pulse)) / 2;
        half = target.TimeGrid?.RoundDown(half) ?? half;

        // The first of the three delays is the shortest.
        bool fits = quarter > 0 && target.TimeGrid?.IsTooShort(0, quarter) != true;
        return fits ? (quarter, quarter + pulse + half) : null;
    }
}
