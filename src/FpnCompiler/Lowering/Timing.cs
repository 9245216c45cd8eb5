namespace FpnCompiler.Lowering;

/// <summary>How long operations take on a target, in ns.</summary>
internal static class Timing
{
    public static double PulseNs(this Target target, int qubit) =>
        target.Chip?.Qubit(qubit)!.GateNs ?? target.Durations.OneQubit;

    /// <summary>The length of the operation on the qubit at this position of a step.</summary>
    public static double OperationNs(this Target target, Step step, int position)
    {
        int partner = step.Qubits[step.Kind == StepKind.TwoQubit ? position ^ 1 : position];
        bool isVirtual = step.Kind == StepKind.OneQubit && step.Gates[position].Pulses.Pulse == Pulse.None;
        return isVirtual ? 0 : target.OperationNs(step.Kind, step.Qubits[position], partner, step.IsFinal);
    }

    /// <summary>The length of a native operation. Only a two-qubit gate has a partner.</summary>
    public static double OperationNs(this Target target, StepKind kind, int qubit, int partner, bool isFinal) =>
        kind switch
        {
            StepKind.Reset => target.Chip?.Qubit(qubit)!.ResetNs ?? target.Durations.Reset,
            StepKind.OneQubit => target.PulseNs(qubit),
            StepKind.TwoQubit => target.Chip?.Between(qubit, partner)!.GateNs ?? target.Durations.TwoQubit,
            StepKind.Measure => target.Chip?.Qubit(qubit)!.Readout(isFinal).Ns ?? target.Durations.Measure,
            _ => 0,
        };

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
