using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Errors;

/// <summary>
/// Derives a circuit's error model from its end to its start. A fault is written out only once nothing earlier can merge with it,
/// and a repeat block is folded only once the unwritten faults repeat too. So the folded model unrolls to exactly the flat one.
/// </summary>
internal sealed class BackwardPass
{
    private const int LeastSweep = 1 << 15;

    // A block that has not folded after this many tries is refused at once if its other passes cannot fit the limits.
    private const int PatientTries = 256;

    private readonly Circuit circuit;
    private readonly ErrorAnalysisOptions options;
    private readonly Sensitivity state;
    private readonly FaultLabels labels = new();
    private readonly PendingFaults pending = new();
    private readonly NoiseCollector noise;
    private readonly ModelDraft draft = new();
    private readonly List<(double Probability, Symptom Symptom)> undetected = [];
    private int keptAtSweep;

    // Instructions and targets analysed in passes of blocks after their first.
    private long repeatedWork;
    private bool repeating;
    private long statements;
    private long storedTargets;

    public BackwardPass(Circuit circuit, ErrorAnalysisOptions options)
    {
        this.circuit = circuit;
        this.options = options;
        state = new Sensitivity(circuit, options.AllowGaugeDetectors);
        noise = new NoiseCollector(state, pending, labels, options, circuit.Source);
    }

    /// <inheritdoc cref="NoiseCollector.Approximation"/>
    public double Approximation => noise.Approximation;

    /// <summary>Whether <see cref="Run"/> failed for the model's size, and not for a fault of the circuit.</summary>
    public bool PassedLimit { get; private set; }

    /// <inheritdoc cref="Sensitivity.Refused"/>
    public Symptom Refused => state.Refused;

    /// <summary>The model; or null, and the refusal, if a detector or observable is random and may not be.</summary>
    public DetectorErrorModel? TryRun(out InputException? randomOutcome)
    {
        randomOutcome = null;
        try
        {
            return Run();
        }
        catch (InputException refusal) when (!Refused.IsEmpty)
        {
            randomOutcome = refusal;
            return null;
        }
    }

    public DetectorErrorModel Run()
    {
        Undo(circuit);
        Finish();
        return new DetectorErrorModel(draft.ToBlock(), circuit.DetectorCount, circuit.ObservableCount, circuit.Source);
    }

    /// <summary>The work of one pass at best: even a block that folds is run twice, which adds up when blocks nest.</summary>
    private static long LeastWork(Circuit body) =>
        body.Size.OwnWork + body.Operations.OfType<RepeatBlock>().Sum(block => Math.Min(block.Count, 2) * LeastWork(block.Body));

    private void Undo(Circuit body)
    {
        for (int i = body.Operations.Length - 1; i >= 0; i--)
        {
            if (body.Operations[i] is RepeatBlock block)
            {
                noise.EndBlock();
                Undo(block);
            }
            else
            {
                Undo((Instruction)body.Operations[i]);
            }
        }

        noise.EndBlock();
    }

    private void Undo(Instruction instruction)
    {
        state.Undo(instruction);
        noise.Collect(instruction);
        if (StatementOf(instruction) is { } statement)
        {
            statements++;
            draft.Prepend(statement);
        }

        // Sweeping keeps the table small enough to stay in cache; the threshold keeps its cost in proportion.
        if (pending.Count > LeastSweep + (2 * keptAtSweep) + (2 * state.Size))
        {
            Sweep();
        }

        Check(instruction, 0, statements);
    }

    private object? StatementOf(Instruction instruction)
    {
        string tag = options.TagOf(instruction);
        return instruction.Gate switch
        {
            var gate when gate == Gate.Detector =>
                new ModelBlock.Declaration(state.Detectors, instruction.Arguments, tag),
            var gate when gate == Gate.ShiftCoords => new ModelBlock.Shift(0, instruction.Arguments, tag),
            var gate when gate == Gate.ObservableInclude && tag.Length > 0 =>
                new ModelBlock.ObservableDeclaration((int)instruction.Arguments[0], tag),
            _ => null,
        };
    }

    // Brent's cycle search: compare with a snapshot that is retaken after 1, 2, 4... tries.
    private void Undo(RepeatBlock block)
    {
        Check(block, block.Count > 1 ? LeastWork(block.Body) : 0, 0);

        // A try costs a sweep, so a body much smaller than the state is tried only every so many passes.
        long stride = 1 + ((state.Size + keptAtSweep) / (16 * (block.Body.Size.Work + 1)));
        long left = block.Count;
        long statementsBefore = statements;
        Mark? mark = null;
        for (long tries = 1; left >= (mark is null ? 3 : 2) * stride; tries++)
        {
            UndoPasses(block, stride, ref left);
            repeatedWork += Sweep();
            if (mark is not null && left >= mark.Left - left && state.Repeats(mark.State)
                && pending.Repeats(mark.Pending, mark.State.Detectors - state.Detectors))
            {
                left = Fold(mark, left, options.TagOf(block));
                break;
            }

            if (long.IsPow2(tries))
            {
                mark = new Mark(left, state.Snapshot(), pending.Snapshot(), draft.Count, undetected.Count, noise.Approximation);
            }

            if (tries == PatientTries)
            {
                Check(block, repeatedWork + (left * block.Body.Size.Work), (statements - statementsBefore) / (tries * stride) * left);
            }
        }

        UndoPasses(block, left, ref left);
    }

    private void UndoPasses(RepeatBlock block, long passes, ref long left)
    {
        for (; passes > 0; passes--, left--)
        {
            bool outer = repeating;
            repeating |= left < block.Count;
            repeatedWork += repeating ? 1 + block.Body.Size.OwnWork : 0;
            Check(block, repeatedWork, statements);
            Undo(block.Body);
            repeating = outer;
        }
    }

    /// <summary>Repeats the stretch since the mark as often as it fits, and returns the passes left over.</summary>
    private long Fold(Mark mark, long left, string tag)
    {
        (long skipped, long leftOver) = Math.DivRem(left, mark.Left - left);
        int detectors = (int)(skipped * (mark.State.Detectors - state.Detectors));
        draft.Fold(mark.Statements, skipped + 1, state.Detectors, mark.State.Detectors, tag);
        state.Skip(detectors, (int)(skipped * (mark.State.Measurements - state.Measurements)));
        pending.Shift(-detectors);
        noise.Approximation += skipped * (noise.Approximation - mark.Approximation);
        for (int i = mark.Undetected; i < undetected.Count; i++)
        {
            undetected[i] = (Probabilities.XorOfMany(undetected[i].Probability, skipped + 1), undetected[i].Symptom);
        }

        return leftOver;
    }

    /// <summary>Writes out the finished faults, and returns the work spent on those that stay.</summary>
    private long Sweep()
    {
        (HashSet<int> live, long work) = state.LiveDetectors();
        Write(pending.Retire(live, undetected));
        keptAtSweep = pending.Count;
        return work + pending.TargetCount;
    }

    private void Finish()
    {
        state.UndoStart();
        noise.CollectGauges(tag: "");
        Write(pending.Retire([], undetected));
        undetected.ForEach(fault => pending.Add(fault.Probability, fault.Symptom));
        Write(pending.Retire([], null));
    }

    private void Write(PackedFaults faults)
    {
        statements += faults.Count;
        storedTargets += faults.Targets.Length;
        if (labels.InUse)
        {
            for (int i = faults.Count - 1; i >= 0; i--)
            {
                draft.Prepend(labels.Unpack(faults, i));
            }
        }
        else if (faults.Count > 0)
        {
            draft.Prepend(faults);
        }
    }

    private void Check(Operation at, long work, long written)
    {
        const long MostWork = StimLimits.SteppedCircuit;
        const long MostStatements = StimLimits.UnrolledModel, MostTargets = StimLimits.UnrolledModelWork;
        PassedLimit = work > MostWork || written > MostStatements || storedTargets + pending.TargetCount > MostTargets;
        if (PassedLimit)
        {
            throw new InputException(new Place(circuit.Source, at.Line), work > MostWork
                ? $"this REPEAT does not fold, and unrolling it passes the limit of {MostWork} instructions and targets"
                : $"the error model passes the limit of {MostStatements} instructions or {MostTargets} targets");
        }
    }

    /// <summary>The analysis as it stood with some passes of a block to go.</summary>
    private sealed record Mark(
        long Left, Sensitivity State, PendingFaults Pending, int Statements, int Undetected, double Approximation);
}
