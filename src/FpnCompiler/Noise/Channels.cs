using System.Globalization;
using FpnCompiler.Circuits;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Noise;

/// <summary>
/// Writes a target's noise as Stim's channels: one instruction for all the qubits of equal probability.
/// </summary>
/// <exception cref="InputException">p is not a probability.</exception>
internal sealed class Channels(Target target, double p, ChipLayout? layout)
{
    // Shorter waits than this are the rounding of vendors' figures.
    private const double NegligibleNs = 1e-3;

    private readonly Dictionary<double, double> rounded = [];

    public NoiseModel Model { get; } = NoiseModel.Of(target, p, layout);

    public IEnumerable<Instruction> Of(Gate gate, IEnumerable<int> qubits, Func<int, double> probability) =>
        Of(gate, qubits.Select(qubit => (qubit, probability(qubit))));

    /// <summary>A channel on each qubit; for a two-qubit channel, both of a pair follow each other.</summary>
    public IEnumerable<Instruction> Of(Gate gate, IEnumerable<(int Qubit, double Probability)> errors) => errors
        .Where(error => error.Probability > 0)
        .GroupBy(error => error.Probability, error => error.Qubit)
        .Select(group => Instructions.On(gate, group, Checked(group.Key, gate)));

    public IEnumerable<Instruction> Decay(IEnumerable<int> qubits, Func<int, Decoherence> channel) => qubits
        .GroupBy(channel)
        .Where(group => group.Key != default)
        .Select(group =>
            Instructions.On(Gate.PauliChannel1, group, Round(group.Key.X), Round(group.Key.Y), Round(group.Key.Z)));

    /// <summary>The noise of a step's live qubits for the time in which nothing acts on them.</summary>
    /// <param name="step">The step.</param>
    /// <param name="used">The qubits that are not idle in it.</param>
    /// <param name="coveredNs">For how long the error of its own operation covers a qubit's decay.</param>
    public IEnumerable<Instruction> Waiting(Step step, HashSet<int> used, Dictionary<int, double> coveredNs)
    {
        // Nothing is read after the last measurement.
        if (step.IsFinal || step.Ns == 0)
        {
            return [];
        }

        double WaitNs(int qubit) => step.Ns - coveredNs.GetValueOrDefault(qubit);
        IEnumerable<int> idle = step.Live.Where(qubit => !used.Contains(qubit));
        IEnumerable<int> waiting = step.Live.Where(qubit => WaitNs(qubit) > NegligibleNs);
        return Of(Gate.Depolarize1, idle, _ => Model.Idle(step.Kind))
            .Concat(Decay(waiting, qubit => Model.Waiting(qubit, WaitNs(qubit))));
    }

    /// <summary>
    /// The decoherence that data qubits take for the length of a round, at its start. The time for which one is rotated
    /// is taken out of that, and charged in the steps in which it is rotated. The last step of the round
    /// <paramref name="before"/> counts towards this one, at whose start it stands.
    /// </summary>
    public IEnumerable<Instruction> OfRound(Step step, Round round, Round? before)
    {
        IEnumerable<Instruction> whileRotated =
            Decay(step.Rotated.Intersect(round.DataQubits), _ => Model.EachRound(step.Ns));
        if (!step.OpensRound)
        {
            return whileRotated;
        }

        static IEnumerable<(int Qubit, double Ns)> Waits(Round of, IEnumerable<Step> steps) =>
            steps.SelectMany(wait => wait.Rotated.Intersect(of.DataQubits).Select(qubit => (qubit, wait.Ns)));
        ILookup<int, double> rotatedNs = Waits(round, round.Steps.SkipLast(1))
            .Concat(before is null ? [] : Waits(before, before.Steps.TakeLast(1)))
            .ToLookup(wait => wait.Qubit, wait => wait.Ns);
        HashSet<int> stillRotated = [.. step.Rotated];
        return whileRotated.Concat(Decay(round.DataQubits, qubit =>
        {
            Decoherence rest = Model.EachRound(Math.Max(0, round.Ns - rotatedNs[qubit].Sum()));
            return stillRotated.Contains(qubit) ? rest.AcrossHadamard() : rest;
        }));
    }

    /// <summary>The probability as it is written.</summary>
    /// <exception cref="InputException">It is beyond what leaves nothing of the state.</exception>
    public double Checked(double probability, Gate gate)
    {
        double limit = gate == Gate.Depolarize1 ? MaxError.OneQubit
            : gate == Gate.Depolarize2 ? MaxError.TwoQubit
            : MaxError.Flip;
        return Round(probability) <= limit ? Round(probability) : throw new InputException(string.Create(
            CultureInfo.InvariantCulture,
            $"p is too large for the noise of {target.Name}: {gate} would get {probability:G4}, above {limit}"));
    }

    /// <summary>
    /// Nine digits keep 0.1·p readable, and hide the last bit of Math.Exp, which differs between platforms.
    /// </summary>
    private double Round(double probability)
    {
        if (!rounded.TryGetValue(probability, out double value))
        {
            value = Numbers.Significant(probability, 9);
            rounded[probability] = value;
        }

        return value;
    }
}
