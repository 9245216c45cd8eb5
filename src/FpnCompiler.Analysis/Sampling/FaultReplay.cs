using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>
/// Runs chosen errors forward through a circuit with no other noise, in lanes of the frame simulator.
/// </summary>
internal sealed class FaultReplay
{
    private readonly PauliFrames<Width64> frames;
    private readonly ILookup<long, (FaultLocation Error, int Lane)> byInstruction;
    private readonly List<int>[] fired;
    private int waiting;
    private int detectors;

    private FaultReplay(Circuit circuit, (FaultLocation Error, int Lane)[] errors, int lanes)
    {
        FrameSampler.CheckSize(circuit);
        CircuitSize.CheckSteppable(circuit, "replaying errors");
        frames = new PauliFrames<Width64>(circuit);
        byInstruction = errors.ToLookup(each => each.Error.InstructionIndex);
        fired = [.. Enumerable.Range(0, lanes).Select(_ => new List<int>())];
        waiting = errors.Length;
    }

    /// <summary>What all the errors flip together.</summary>
    public static Symptoms Together(Circuit circuit, IEnumerable<FaultLocation> errors) =>
        new FaultReplay(circuit, [.. errors.Select(error => (error, 0))], lanes: 1).Run(circuit)[0];

    /// <summary>What each error flips alone.</summary>
    public static IEnumerable<Symptoms> Apart(Circuit circuit, IEnumerable<FaultLocation> errors) => errors
        .Chunk(Lanes.Count)
        .Select(some => new FaultReplay(circuit, [.. some.Select((error, lane) => (error, lane))], some.Length))
        .SelectMany(replay => replay.Run(circuit));

    private Symptoms[] Run(Circuit circuit)
    {
        Inject(byInstruction[-1], error => error.GaugeOffset is not null);
        long index = 0;
        foreach (Instruction instruction in circuit.Flattened())
        {
            Apply(instruction, [.. byInstruction[index].Where(each => each.Error.Gate == instruction.Gate)]);
            index++;
        }

        if (waiting > 0)
        {
            throw new ArgumentException("An error's location is not in this circuit.", nameof(circuit));
        }

        return [.. fired.Select((all, lane) => new Symptoms([.. all], [.. Flipped(lane)]))];

        IEnumerable<int> Flipped(int lane) =>
            Enumerable.Range(0, circuit.ObservableCount).Where(i => frames.Observables[i].Has(lane));
    }

    private void Apply(Instruction instruction, (FaultLocation Error, int Lane)[] errors)
    {
        Gate gate = instruction.Gate;
        if (gate.Kind == GateKind.Unitary)
        {
            frames.ApplyUnitary(gate, instruction.Targets.AsSpan());
        }
        else if (gate == Gate.ObservableInclude)
        {
            frames.Include(instruction);
        }
        else if (gate == Gate.Detector)
        {
            Detect(frames.Parity(instruction.Targets.AsSpan()));
        }
        else if (gate.IsNoise && !gate.Measures)
        {
            Inject(errors, _ => true);
        }
        else if (gate.Kind != GateKind.Annotation)
        {
            ApplyInTurn(instruction, errors);
        }
    }

    private void ApplyInTurn(Instruction instruction, (FaultLocation Error, int Lane)[] errors)
    {
        Gate gate = instruction.Gate;
        for (ReadOnlySpan<GateTarget> rest = instruction.Targets.AsSpan(); !rest.IsEmpty;)
        {
            int offset = instruction.Targets.Length - rest.Length;
            ReadOnlySpan<GateTarget> terms = gate.TakeFirst(ref rest);
            if (gate.IsNoise)
            {
                frames.AddResult(default);
            }
            else
            {
                frames.ApplyProduct(gate, terms);
            }

            Inject(errors, error => error.GaugeOffset == offset || error.FlippedMeasurement == frames.Measurements - 1);
        }
    }

    private void Inject(IEnumerable<(FaultLocation Error, int Lane)> errors, Func<FaultLocation, bool> isDue)
    {
        foreach ((FaultLocation error, int lane) in errors.Where(each => isDue(each.Error)))
        {
            foreach (GateTarget term in error.Paulis)
            {
                frames.Flip(term.Value, term.Pauli, lane);
            }

            if (error.FlippedMeasurement is not null)
            {
                frames.Record(-1).Flip(lane);
            }

            waiting--;
        }
    }

    private void Detect(in Lanes flips)
    {
        for (int lane = 0; lane < fired.Length; lane++)
        {
            if (flips.Has(lane))
            {
                fired[lane].Add(detectors);
            }
        }

        detectors++;
    }
}
