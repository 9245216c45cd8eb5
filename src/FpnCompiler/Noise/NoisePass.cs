using FpnCompiler.Circuits;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;

namespace FpnCompiler.Noise;

/// <summary>The noise of one step.</summary>
/// <param name="WrongOutcomes">
/// In a measurement step, the chance that each outcome is wrong; empty if none can be.
/// </param>
/// <param name="EchoPulse">The channels after each decoupling pulse.</param>
/// <param name="After">The channels at the end of the step.</param>
internal sealed record StepNoise(
    ImmutableArray<double> WrongOutcomes, ImmutableArray<Instruction> EchoPulse, ImmutableArray<Instruction> After)
{
    public static StepNoise None { get; } = new([], [], []);
}

/// <summary>The one place where noise enters a compiled circuit.</summary>
internal sealed class NoisePass(Target target, double p, ChipLayout? layout)
{
    private readonly Channels channels = new(target, p, layout);

    private NoiseModel Model => channels.Model;

    /// <summary>The noise of a step of a round, which follows the round <paramref name="before"/>.</summary>
    public StepNoise Of(Step step, Round round, Round? before)
    {
        IEnumerable<int> measured = step.Kind == StepKind.Measure ? step.Qubits : [];
        return new StepNoise(
            [.. measured.Select(qubit => channels.Checked(Model.Readout(qubit, step.IsFinal), Gate.M))],
            [.. channels.Of(Gate.Depolarize1, step.Echoed, Model.Pulse)],
            [.. OfOperations(step), .. OfWaiting(step), .. channels.OfRound(step, round, before)]);
    }

    private IEnumerable<Instruction> OfOperations(Step step) => step.Kind switch
    {
        StepKind.Start => channels.Of(Gate.XError, step.Qubits, Model.Start),
        StepKind.Reset => channels.Of(Gate.XError, step.Qubits, Model.Reset),
        StepKind.OneQubit => channels.Of(
            Gate.Depolarize1, step.Qubits.Where((_, i) => step.Gates[i].Pulses.Pulse != Pulse.None), Model.Pulse),
        StepKind.TwoQubit => channels.Of(
            Gate.Depolarize2, step.Qubits.Select((qubit, i) => (qubit, Model.Entangler(qubit, step.Qubits[i ^ 1])))),
        _ => [],
    };

    private IEnumerable<Instruction> OfWaiting(Step step)
    {
        // A gate's error covers the decay during it. A readout error only changes the record, so where the measured
        // state is used again, that qubit also decays for the whole measurement; where it is reset, nothing more can
        // harm it.
        double measuredNs = target.HasReset ? step.Ns : 0;
        HashSet<int> used = [.. step.Qubits.Where((_, position) => target.OperationNs(step, position) > 0)];
        Dictionary<int, double> coveredNs =
            step.Echoed.ToDictionary(qubit => qubit, qubit => 2 * target.PulseNs(qubit));
        foreach ((int position, int qubit) in step.Qubits.Index())
        {
            coveredNs[qubit] = step.Kind == StepKind.Measure ? measuredNs : target.OperationNs(step, position);
        }

        return channels.Waiting(step, used, coveredNs);
    }
}
