using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Lowering;

/// <summary>Turns a protocol's layers into timed steps of a target's native operations.</summary>
internal sealed class ProgramBuilder
{
    private readonly Target target;
    private readonly GateMerger merger;
    private readonly Annotator annotator = new();
    private readonly List<Step> steps = [];

    // The qubits that are prepared and not yet measured or discarded.
    private readonly SortedSet<int> inUse = [];
    private ImmutableArray<int> live = [];

    // The qubits that were turned to wait out the latest measurement, until the gates after it begin.
    private ImmutableArray<int> rotated = [];

    private ProgramBuilder(Target target, int qubitLimit) =>
        (this.target, merger) = (target, new GateMerger(target, qubitLimit));

    public static TimedProgram Build(ImmutableArray<ChainedSegment> chain, Target target)
    {
        ImmutableArray<int> qubits = new Protocol([.. chain.Select(run => run.Segment)]).Qubits();
        var builder = new ProgramBuilder(target, qubits[^1] + 1);
        ImmutableArray<RoundLayers> layers = RoundLayers.Of(chain);
        ImmutableArray<Round> rounds =
            [.. layers.Select((round, i) => builder.BuildRound(round, isLast: i == layers.Length - 1))];
        return new TimedProgram(target, qubits, rounds, Registers(chain, target));
    }

    /// <summary>A register for each run of a segment that measures; Braket allows only one in all.</summary>
    private static ImmutableArray<BitRegister> Registers(ImmutableArray<ChainedSegment> chain, Target target)
    {
        List<BitRegister> registers = [];
        int round = 0;
        foreach (Segment segment in chain.Select(run => run.Segment))
        {
            int size = segment.MeasurementCount;
            for (int run = 0; run < segment.Repeats && size > 0; run++)
            {
                registers.Add(new BitRegister(segment.IsRound ? $"{segment.Name}{round + run}" : segment.Name, size));
            }

            round += segment.IsRound ? segment.Repeats : 0;
        }

        return target.IsBraket
            ? [new BitRegister("c", registers.Sum(register => register.Size))]
            : [.. registers];
    }

    private Round BuildRound(RoundLayers round, bool isLast)
    {
        if (round.Layers is not [Preparation first, .., Measurement])
        {
            throw new ArgumentException("A round runs from a preparation to a measurement.", nameof(round));
        }

        steps.Clear();
        annotator.BeginRound(round.Parities);
        Prepare(first);
        steps[^1] = steps[^1] with { OpensRound = true };
        for (int i = 1; i < round.Layers.Length; i++)
        {
            switch (round.Layers[i])
            {
                case Preparation preparation:
                    Prepare(preparation);
                    break;
                case CnotLayer cnots:
                    Entangle(cnots.Gates);
                    break;
                case HadamardLayer hadamards when NeedsOwnStep(round.Layers[i - 1], round.Layers[i + 1]):
                    ApplyHadamards(hadamards.Qubits);
                    AddOneQubitStep(hadamards.Qubits, keepEmpty: false);
                    break;
                case HadamardLayer hadamards:
                    ApplyHadamards(hadamards.Qubits);
                    break;
                case Measurement measurement:
                    bool endsRound = i == round.Layers.Length - 1;
                    Measure(measurement, endsRound, isFinal: endsRound && isLast);
                    break;
            }
        }

        return new Round([.. steps], round.Round.Repeats, round.Round.DataQubits);
    }

    /// <summary>
    /// Between plain cx gates an H has no other gate to merge with. Held back, each would make a step when it fell due.
    /// </summary>
    private bool NeedsOwnStep(Layer before, Layer after) => (before, after) is (CnotLayer, CnotLayer)
        && target is { TwoQubitGate: TwoQubitGate.Cx, Chip: null or { Directed: false } };

    private void Prepare(Preparation layer)
    {
        bool isFirst = live.IsEmpty;
        ImmutableArray<int> waiting = [.. inUse];
        ImmutableArray<int> prepared = [.. layer.Qubits.Select(qubit => qubit.Qubit).Order()];
        ImmutableArray<int> zeroed = target.HasReset ? prepared : [.. prepared.Except(live)];
        inUse.UnionWith(prepared);
        annotator.Prepared(prepared);

        // Without reset a measured qubit's state is used again, so it stays live.
        live = target.HasReset ? [.. inUse] : [.. inUse.Union(live).Order()];

        // On a real device a first reset would only add its error to a qubit that is already in 0.
        bool reset = target.HasReset && !(isFirst && target.Chip is not null);
        rotated = [.. rotated.Except(prepared)];
        var step = new Step(reset ? StepKind.Reset : StepKind.Start, zeroed, live, 0) { Rotated = rotated };
        steps.Add(Timed(step, waiting));
        foreach (int qubit in prepared)
        {
            merger.Forget(qubit);
        }

        ChangeBasis(layer.Qubits);

        // With cx the only one-qubit gates are the changes of basis at a phase's two ends, and each end has its step.
        // Elsewhere a qubit rests in 0 until its first entangling gate, where its gates merge.
        if (target.TwoQubitGate == TwoQubitGate.Cx)
        {
            AddOneQubitStep(prepared.Concat(rotated), keepEmpty: true);
            rotated = [];
        }
    }

    private void Entangle(ImmutableArray<Cnot> cnots)
    {
        var pairs = ImmutableArray.CreateBuilder<int>(2 * cnots.Length);
        foreach (Cnot cnot in cnots)
        {
            (int first, int second) = merger.Enter(cnot);
            pairs.Add(first);
            pairs.Add(second);
        }

        // With cx no later layer has a one-qubit step, so all the rotated qubits turn back before the first.
        AddOneQubitStep(target.TwoQubitGate == TwoQubitGate.Cx ? pairs.Union(rotated) : pairs, keepEmpty: false);
        rotated = [];
        steps.Add(Timed(new Step(StepKind.TwoQubit, pairs.MoveToImmutable(), live, 0), waiting: []));
        foreach (Cnot cnot in cnots)
        {
            merger.Leave(cnot);
        }
    }

    private void Measure(Measurement layer, bool endsRound, bool isFinal)
    {
        ImmutableArray<int> measured = [.. layer.Qubits.Select(qubit => qubit.Qubit)];
        inUse.ExceptWith(measured.Concat(layer.Discarded));
        ChangeBasis(layer.Qubits);

        // The waiting qubits settle too, so that between phases they hold the code in its own basis, or the other.
        rotated = isFinal ? [] : [.. inUse.Where(target.RotatedQubits.Contains)];
        ApplyHadamards(rotated);
        AddOneQubitStep(measured.Concat(inUse), keepEmpty: target.TwoQubitGate == TwoQubitGate.Cx);
        var step = new Step(StepKind.Measure, measured, live, 0)
        {
            Rotated = rotated,
            IsFinal = isFinal,
            Annotations = annotator.Measured(measured, endsRound),
        };
        steps.Add(Timed(step, waiting: [.. inUse]));
        ApplyHadamards(rotated);
    }

    private void ChangeBasis(ImmutableArray<QubitBasis> qubits) =>
        ApplyHadamards(qubits.Where(qubit => qubit.Basis == Basis.X).Select(qubit => qubit.Qubit));

    private void ApplyHadamards(IEnumerable<int> qubits)
    {
        foreach (int qubit in qubits)
        {
            merger.Apply(qubit, Clifford.H);
        }
    }

    private void AddOneQubitStep(IEnumerable<int> candidates, bool keepEmpty)
    {
        (ImmutableArray<int> turned, ImmutableArray<Clifford> gates) = merger.Take(candidates);
        if (!turned.IsEmpty || (keepEmpty && target.Chip is null))
        {
            double leastNs = keepEmpty ? target.Durations.OneQubit : 0;
            steps.Add(Timed(new Step(StepKind.OneQubit, turned, live, leastNs) { Gates = gates }, waiting: []));
        }
    }

    /// <summary>
    /// The step with its length, and with decoupling pulses on those of the waiting qubits that have time for them.
    /// </summary>
    private Step Timed(Step step, ImmutableArray<int> waiting)
    {
        double ns = target.StepNs([step.Ns, .. step.Qubits.Select((_, i) => target.OperationNs(step, i))]);
        return step with
        {
            Ns = ns,
            Echoed = target.Decoupling ? [.. waiting.Where(qubit => target.EchoStarts(qubit, ns) is not null)] : [],
        };
    }
}
