using FpnCompiler.Circuits;
using FpnCompiler.Files;
using FpnCompiler.Lowering;

namespace FpnCompiler.Noise.Imported;

/// <summary>
/// Cuts a circuit into moments, in the order of its text: at each TICK, at the edges of repeat blocks, and wherever a
/// qubit would act twice. The first moment holds only what comes before any operation.
/// </summary>
internal sealed class MomentReader(string source)
{
    /// <summary>The tag of an instruction that is to stay perfect, and to take no time.</summary>
    public const string NoiselessTag = "noiseless";

    private readonly List<Moment> moments = [];
    private readonly List<Piece> pending = [];
    private readonly HashSet<int> busy = [];
    private Moment current = new();
    private bool actedSinceTick;
    private bool sawShift;

    /// <summary>The first line at which a moment ended without a TICK, because a qubit was used again.</summary>
    public int? FirstReuse { get; private set; }

    /// <summary>The first line with a Pauli gate that a measurement or a sweep bit controls.</summary>
    public int? FirstFeedback { get; private set; }

    public List<Moment> Read(Circuit circuit)
    {
        AddAll(circuit);
        AddEmpty(new Moment());
        return moments;
    }

    private void AddAll(Circuit circuit)
    {
        foreach (Operation operation in circuit.Operations)
        {
            if (operation is RepeatBlock block)
            {
                AddEmpty(new Moment { Opens = block });
                AddAll(block.Body);
                AddEmpty(new Moment { Closes = true });
            }
            else
            {
                Add((Instruction)operation);
            }
        }
    }

    private void Add(Instruction instruction)
    {
        Gate gate = instruction.Gate;
        int[] qubits = QubitsIn(instruction.Targets);
        if (gate == Gate.Tick)
        {
            Tick();
        }

        sawShift |= gate == Gate.ShiftCoords;
        bool isIdentity = gate.Name is "I" or "II";
        bool readsQubits = gate == Gate.ObservableInclude && qubits.Length > 0;
        bool acts = gate.Kind is not (GateKind.Annotation or GateKind.Pad) && !gate.IsNoise && !isIdentity;
        if (readsQubits || (acts && instruction.Tag == NoiselessTag))
        {
            AddNoiseless(instruction, qubits);
        }
        else if (acts && !instruction.Targets.IsEmpty)
        {
            for (ReadOnlySpan<GateTarget> rest = instruction.Targets.AsSpan(); !rest.IsEmpty;)
            {
                AddApplication(instruction, [.. gate.TakeFirst(ref rest)]);
            }
        }
        else
        {
            pending.Add(new Piece(instruction, instruction.Targets));
        }
    }

    private void Tick()
    {
        if (!actedSinceTick)
        {
            current.IsPause = true;
            TakePending();
        }

        EndMoment();
        actedSinceTick = false;
    }

    private void AddNoiseless(Instruction instruction, int[] qubits)
    {
        EndMoment();
        TakePending();
        StepKind kind = KindOf(instruction.Gate);
        current.Actions.Add(new Application(instruction, kind, qubits) { IsFree = true });
        current.Pieces.Add(new Piece(instruction, instruction.Targets));
        actedSinceTick = true;
        EndMoment();
    }

    private void AddApplication(Instruction instruction, ImmutableArray<GateTarget> targets)
    {
        actedSinceTick = true;
        if (targets.Any(target => target.IsBit))
        {
            FirstFeedback ??= instruction.Line;
            pending.Add(new Piece(instruction, targets));
            return;
        }

        Gate gate = instruction.Gate;
        int[] qubits = QubitsIn(targets);
        if (gate.Kind == GateKind.RotateProduct || (gate.Measures && qubits.Length > 1))
        {
            throw new InputException(
                new Place(source, instruction.Line),
                $"a target has no figures for {gate} on a product of Paulis; write it as gates and one-qubit "
                + $"measurements, or as {gate}[{NoiselessTag}] to leave it perfect");
        }

        if (busy.Overlaps(qubits))
        {
            FirstReuse ??= instruction.Line;
            EndMoment();
        }

        TakePending();
        var action = new Application(instruction, KindOf(gate), qubits);
        current.Actions.Add(action);
        current.Pieces.Add(new Piece(instruction, targets, action));
        busy.UnionWith(qubits);
    }

    private void AddEmpty(Moment moment)
    {
        EndMoment();
        current = moment;
        TakePending();
        moments.Add(current);
        current = new Moment();
    }

    private void TakePending()
    {
        if (moments.Count == 0)
        {
            moments.Add(new Moment());
            moments[0].Pieces.AddRange(pending);
            pending.Clear();
        }

        current.FollowsShift |= sawShift && current.Actions.Count == 0;
        sawShift = false;
        current.Pieces.AddRange(pending);
        pending.Clear();
    }

    /// <summary>
    /// A device runs MR as a measurement and then a reset, so those resets get a moment of their own.
    /// </summary>
    private void EndMoment()
    {
        if (current.Actions.Count == 0 && !current.IsPause)
        {
            return;
        }

        var resets = new Moment();
        resets.Actions.AddRange(current.Actions.Where(action => action.Gate.Kind == GateKind.MeasureReset)
            .Select(mr => new Application(mr.Source, StepKind.Reset, mr.Qubits) { IsFree = mr.IsFree }));
        moments.AddRange(resets.Actions.Count > 0 ? [current, resets] : [current]);
        current = new Moment();
        busy.Clear();
    }

    private static int[] QubitsIn(ImmutableArray<GateTarget> targets) =>
        [.. targets.Where(target => target.Kind == TargetKind.Qubit).Select(target => target.Value)];

    private static StepKind KindOf(Gate gate) => gate switch
    {
        { Kind: GateKind.Reset } => StepKind.Reset,
        { Measures: true } => StepKind.Measure,
        { Arity: 2 } => StepKind.TwoQubit,
        _ => StepKind.OneQubit,
    };
}
