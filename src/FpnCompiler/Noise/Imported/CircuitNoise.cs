using FpnCompiler.Circuits;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Noise.Imported;

/// <summary>A user's circuit under a target's noise.</summary>
/// <param name="Circuit">The same operations in the same order, with the noise among them.</param>
/// <param name="Notes">What was assumed, for the user to read.</param>
internal sealed record NoisyCircuit(Circuit Circuit, ImmutableArray<string> Notes);

/// <summary>Puts a target's noise on any Stim circuit, as docs/noise.md describes.</summary>
internal sealed class CircuitNoise(Target target, double p, ChipLayout? layout)
{
    private readonly Channels channels = new(target, p, layout);

    // The operations of the circuit and of each block that is open.
    private readonly Stack<(RepeatBlock? Block, List<Operation> Operations)> written = new([(null, [])]);

    private NoiseModel Model => channels.Model;

    /// <param name="circuit">The circuit.</param>
    /// <param name="target">The hardware.</param>
    /// <param name="p">The error rate.</param>
    /// <param name="keepNoise">Whether noise that the circuit has stays beside the target's.</param>
    /// <param name="naming">How to find its qubits on a chip; null for whichever way fits.</param>
    /// <exception cref="InputException">The target cannot run the circuit, or p is out of range.</exception>
    public static NoisyCircuit Apply(
        Circuit circuit, Target target, double p, bool keepNoise = false, QubitNaming? naming = null)
    {
        List<string> notes = [];
        if (!keepNoise && HasNoise(circuit))
        {
            notes.Add("The circuit's own noise is replaced; --keep-noise adds to it instead.");
            circuit = circuit.WithoutNoise();
        }

        var reader = new MomentReader(circuit.Source);
        List<Moment> moments = reader.Read(circuit);
        if (reader.FirstReuse is { } reuse)
        {
            notes.Add($"A qubit that acts again with no TICK between starts a new step, first at line {reuse}.");
        }

        if (reader.FirstFeedback is { } feedback)
        {
            notes.Add($"Gates that a bit controls take no time and have no error, first at line {feedback}.");
        }

        Application[] actions = [.. moments.SelectMany(moment => moment.Actions)];
        Chip? whole = target.Chip;
        if (target.Chip is not null)
        {
            (target, naming) = QubitMap.Renumber(target, circuit, actions, naming);
            string way = naming == QubitNaming.Numbers ? "numbers" : "QUBIT_COORDS";
            notes.Add($"Qubits are found on the chip by their {way}.");
        }

        ChipLayout? layout = null;
        if (target.Noise is { TwoQubitPerPitch: > 0 })
        {
            // The chip now has only the circuit's qubits, under the circuit's numbers.
            layout = whole is null
                ? QubitMap.LayoutOf(circuit, actions, target)
                : target.Chip!.Layout!.WithPitch(whole.Layout!.Pitch);
        }

        notes.AddRange(DeviceFit.Mark(moments, target, circuit.Source));
        var noise = new CircuitNoise(target, p, layout);
        noise.Time(moments);
        Liveness.Mark(moments);
        List<(List<Moment> Moments, Round Round)> rounds = RoundFinder.Of(moments, target);
        if (target.Noise is { T1NsTimesP: < double.PositiveInfinity })
        {
            int count = rounds.Max(round => round.Round.DataQubits.Length);
            notes.Add($"Decoherence is charged once a round, on {count} of the qubits, taken to be the data qubits.");
        }

        return new NoisyCircuit(noise.Write(rounds), [.. notes]);
    }

    private static bool HasNoise(Circuit circuit) => circuit.Operations.Any(operation => operation switch
    {
        RepeatBlock block => HasNoise(block.Body),
        _ => operation is Instruction { Gate.IsNoise: true } or Instruction { Gate.Measures: true, Arguments: [> 0] },
    });

    /// <summary>Gives each moment the length of its longest operation, and that operation's kind.</summary>
    private void Time(List<Moment> moments)
    {
        // A measurement in a block, or before one, may have other operations after it.
        int last = moments.FindLastIndex(moment => moment.IsBlockEdge || moment.Actions.Any(action => !action.Resets));
        foreach ((int index, Moment moment) in moments.Index())
        {
            bool isFinal = index == last && moment.Has(StepKind.Measure);
            double Ns(Application action) => moment.EndsEcho ? 0 : OperationNs(action, isFinal);
            StepKind kind = moment.Actions.MaxBy(Ns)?.Kind ?? StepKind.OneQubit;
            double ns = target.StepNs(moment.IsPause ? [target.Durations.OneQubit] : [.. moment.Actions.Select(Ns)]);
            bool echoes = index + 1 < moments.Count && moments[index + 1].EndsEcho;
            moment.Step = new Step(kind, [], [], ns)
            {
                IsFinal = isFinal,
                Echoed = echoes ? [.. moment.QubitsOf(Gate.X)] : [],
            };
        }
    }

    private double OperationNs(Application action, bool isFinal) =>
        action.IsFree ? 0 : target.OperationNs(action.Kind, action.Qubits[0], action.Qubits[^1], isFinal);

    private Circuit Write(List<(List<Moment> Moments, Round Round)> rounds)
    {
        Round? before = null;
        foreach ((List<Moment> moments, Round round) in rounds)
        {
            foreach (Moment moment in moments)
            {
                List<Operation> operations = written.Peek().Operations;
                operations.AddRange(Instructions(moment));
                operations.AddRange(OfOperations(moment));
                operations.AddRange(OfWaiting(moment));
                operations.AddRange(channels.OfRound(moment.Step, round, before));
                operations.AddRange(channels.Of(Gate.XError, moment.Starting.Order(), Model.Start));
                if (moment.Opens is { } block)
                {
                    written.Push((block, []));
                }
                else if (moment.Closes)
                {
                    RepeatBlock closed = written.Pop().Block! with { Body = new Circuit([.. operations]) };
                    written.Peek().Operations.Add(closed);
                }
            }

            before = round;
        }

        return new Circuit([.. written.Peek().Operations]);
    }

    /// <summary>The moment's own instructions, split only where measurements differ in their errors.</summary>
    private IEnumerable<Instruction> Instructions(Moment moment)
    {
        List<Piece> pieces = moment.Pieces;
        double[] errors = [.. pieces.Select(piece => ReadoutError(piece, moment.Step.IsFinal))];
        for (int start = 0, end = 1; start < pieces.Count; end++)
        {
            Instruction source = pieces[start].Source;
            if (end == pieces.Count || !ReferenceEquals(pieces[end].Source, source) || errors[end] != errors[start])
            {
                yield return source with
                {
                    Targets = [.. pieces[start..end].SelectMany(piece => piece.Targets)],
                    Arguments = errors[start] > 0 ? [errors[start]] : source.Arguments,
                };
                start = end;
            }
        }
    }

    private double ReadoutError(Piece piece, bool isFinal)
    {
        if (piece.Action is not { Kind: StepKind.Measure, Qubits: [int qubit] })
        {
            return 0;
        }

        double added = channels.Checked(Model.Readout(qubit, isFinal), Gate.M);
        return piece.Source.Arguments is [double own] ? Probabilities.Xor(own, added) : added;
    }

    private IEnumerable<Instruction> OfOperations(Moment moment)
    {
        double Error(Application action) => action.Kind switch
        {
            StepKind.Start => Model.Start(action.Qubits[0]),
            StepKind.Reset => Model.Reset(action.Qubits[0]),
            StepKind.OneQubit => Model.Pulse(action.Qubits[0]),
            _ => Model.Entangler(action.Qubits[0], action.Qubits[1]),
        };

        static Gate Channel(Application action) => action.Kind switch
        {
            StepKind.OneQubit => Gate.Depolarize1,
            StepKind.TwoQubit => Gate.Depolarize2,
            _ => action.Gate.Basis == Pauli.X ? Gate.Named("Z_ERROR") : Gate.XError,
        };

        return moment.Actions.Where(action => !action.IsFree && action.Kind != StepKind.Measure)
            .GroupBy(Channel)
            .SelectMany(group => channels.Of(
                group.Key, group.SelectMany(action => action.Qubits.Select(qubit => (qubit, Error(action))))));
    }

    private IEnumerable<Instruction> OfWaiting(Moment moment)
    {
        // A readout error only changes the record, so a measured qubit that stays live decays for the whole step.
        Step step = moment.Step;
        Dictionary<int, double> coveredNs = moment.Actions.Where(action => !action.IsFree)
            .SelectMany(action => action.Qubits.Select(qubit =>
                (qubit, action.Kind == StepKind.Measure ? 0 : OperationNs(action, step.IsFinal))))
            .ToDictionary();

        // A qubit waits out a measurement or a reset even if it has a gate meanwhile, such as a decoupling pulse.
        HashSet<int> used = [.. coveredNs.Keys];
        if (step.Kind is StepKind.Measure or StepKind.Reset)
        {
            used.ExceptWith(moment.QubitsOf(StepKind.OneQubit).Concat(moment.QubitsOf(StepKind.TwoQubit)));
        }

        used.ExceptWith(step.Echoed);
        foreach (int qubit in step.Echoed)
        {
            coveredNs[qubit] *= 2;
        }

        // A qubit that starts after this moment is not yet live in it.
        return channels.Waiting(step with { Live = [.. step.Live.Except(moment.Starting)] }, used, coveredNs);
    }
}
