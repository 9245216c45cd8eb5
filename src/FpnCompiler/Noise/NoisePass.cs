using System.Globalization;
using FpnCompiler.Circuits;
using FpnCompiler.Files;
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

/// <summary>The one place where noise enters a circuit.</summary>
internal sealed class NoisePass(TimedProgram program, NoiseModel model)
{
    // Shorter waits than this are the rounding of vendors' figures.
    private const double NegligibleNs = 1e-3;

    private readonly Target target = program.Target;
    private readonly Dictionary<double, double> rounded = [];

    public StepNoise Of(Step step, Round round)
    {
        IEnumerable<int> measured = step.Kind == StepKind.Measure ? step.Qubits : [];
        return new StepNoise(
            [.. measured.Select(qubit => Checked(model.Readout(qubit, step.IsFinal), Gate.M))],
            [.. Channels(Gate.Depolarize1, step.Echoed, model.Pulse)],
            [.. OfOperations(step), .. OfWaiting(step), .. OfRound(step, round)]);
    }

    /// <summary>
    /// The decoherence that data qubits take for the length of a round, at its start. The time for which one is rotated
    /// is taken out of that, and charged in the steps in which it is rotated. A round's last step counts towards the
    /// next round, at whose start it stands.
    /// </summary>
    private IEnumerable<Instruction> OfRound(Step step, Round round)
    {
        IEnumerable<Instruction> whileRotated =
            Decay(step.Rotated.Intersect(round.DataQubits), _ => model.EachRound(step.Ns));
        if (!step.OpensRound)
        {
            return whileRotated;
        }

        Round? before = program.Rounds.TakeWhile(other => !ReferenceEquals(other, round)).LastOrDefault();
        IEnumerable<(int Qubit, double Ns)> Waits(Round of, IEnumerable<Step> steps) =>
            steps.SelectMany(wait => wait.Rotated.Intersect(of.DataQubits).Select(qubit => (qubit, wait.Ns)));
        ILookup<int, double> rotatedNs = Waits(round, round.Steps.SkipLast(1))
            .Concat(before is null ? [] : Waits(before, before.Steps.TakeLast(1)))
            .ToLookup(wait => wait.Qubit, wait => wait.Ns);
        HashSet<int> stillRotated = [.. step.Rotated];
        return whileRotated.Concat(Decay(round.DataQubits, qubit =>
        {
            Decoherence rest = model.EachRound(Math.Max(0, round.Ns - rotatedNs[qubit].Sum()));
            return stillRotated.Contains(qubit) ? rest.AcrossHadamard() : rest;
        }));
    }

    private IEnumerable<Instruction> OfOperations(Step step) => step.Kind switch
    {
        StepKind.Start => Channels(Gate.XError, step.Qubits, model.Start),
        StepKind.Reset => Channels(Gate.XError, step.Qubits, model.Reset),
        StepKind.OneQubit => Channels(Gate.Depolarize1, step.Qubits.Where((_, i) => step.Gates[i].Pulses.Pulse != Pulse.None), model.Pulse),
        StepKind.TwoQubit => Channels(
            Gate.Depolarize2, step.Qubits, step.Qubits.Select((qubit, i) => model.Entangler(qubit, step.Qubits[i ^ 1]))),
        _ => [],
    };

    private IEnumerable<Instruction> OfWaiting(Step step)
    {
        // Nothing is read after the last measurement.
        if (step.IsFinal || step.Ns == 0)
        {
            return [];
        }

        // A gate's error covers the decay during it. A readout error only changes the record, so where the measured
        // state is used again, that qubit also decays for the whole measurement; where it is reset, nothing more can
        // harm it.
        double[] busyNs = new double[program.Qubits[^1] + 1];
        bool[] used = new bool[busyNs.Length];
        foreach ((int position, int qubit) in step.Qubits.Index())
        {
            double ns = target.OperationNs(step, position);
            used[qubit] = ns > 0;
            busyNs[qubit] = step.Kind != StepKind.Measure ? ns : target.HasReset ? step.Ns : 0;
        }

        foreach (int qubit in step.Echoed)
        {
            busyNs[qubit] = 2 * target.PulseNs(qubit);
        }

        return Channels(Gate.Depolarize1, step.Live.Where(qubit => !used[qubit]), _ => model.Idle(step.Kind)).Concat(
            Decay(step.Live.Where(qubit => step.Ns - busyNs[qubit] > NegligibleNs), qubit => model.Waiting(qubit, step.Ns - busyNs[qubit])));
    }

    private IEnumerable<Instruction> Channels(Gate gate, IEnumerable<int> qubits, Func<int, double> probability) =>
        Channels(gate, qubits, qubits.Select(probability));

    private IEnumerable<Instruction> Channels(Gate gate, IEnumerable<int> qubits, IEnumerable<double> probabilities) =>
        qubits.Zip(probabilities).Where(pair => pair.Second > 0).GroupBy(pair => pair.Second, pair => pair.First)
            .Select(group => Instructions.On(gate, group, Checked(group.Key, gate)));

    private IEnumerable<Instruction> Decay(IEnumerable<int> qubits, Func<int, Decoherence> channel) =>
        qubits.GroupBy(channel).Where(group => group.Key != default)
            .Select(group => Instructions.On(Gate.PauliChannel1, group, Round(group.Key.X), Round(group.Key.Y), Round(group.Key.Z)));

    private double Checked(double probability, Gate gate)
    {
        double limit = gate == Gate.Depolarize1 ? 0.75 : gate == Gate.Depolarize2 ? 15.0 / 16 : 0.5;
        return Round(probability) <= limit ? Round(probability) : throw new InputException(string.Create(
            CultureInfo.InvariantCulture, $"p is too large for the noise of {target.Name}: {gate} would get {probability:G4}, above {limit}"));
    }

    /// <summary>
    /// Nine digits keep 0.1·p readable, and hide the last bit of Math.Exp, which differs between platforms.
    /// </summary>
    private double Round(double probability)
    {
        if (!rounded.TryGetValue(probability, out double value))
        {
            rounded[probability] = value = double.Parse(probability.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }

        return value;
    }
}
