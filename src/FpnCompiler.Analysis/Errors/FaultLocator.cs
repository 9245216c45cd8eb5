using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Errors;

/// <summary>Walks a circuit backward until it has met an error for each wanted symptom.</summary>
internal sealed class FaultLocator
{
    // Errors on one qubit come before those on two, so that the simplest is the one reported.
    private static readonly int[] MasksByWeight = [1, 2, 3, 4, 8, 12, 5, 6, 7, 9, 10, 11, 13, 14, 15];

    private readonly Circuit circuit;
    private readonly Sensitivity state;
    private readonly Fault[] faults;
    private readonly HashSet<Fingerprint> wanted;
    private readonly Dictionary<Fingerprint, FaultLocation> found = [];
    private long index;
    private long tick;

    public FaultLocator(Circuit circuit, IEnumerable<Fault> faults)
    {
        CircuitSize.CheckSteppable(circuit, "locating faults");
        this.circuit = circuit;
        this.faults = [.. faults];
        state = new Sensitivity(circuit, allowGauges: true);
        wanted = [.. this.faults.Select(KeyOf)];
        index = Count(circuit, _ => true);
        tick = Count(circuit, instruction => instruction.Gate == Gate.Tick);
    }

    public ImmutableArray<FaultLocation> Run()
    {
        Undo(circuit);
        if (wanted.Count > 0)
        {
            index = -1;
            state.UndoStart();
            SearchGauges(new Instruction(Gate.R, [], []));
        }

        return [.. faults.Select(fault => found.GetValueOrDefault(KeyOf(fault)) ?? throw Missing(fault))];
    }

    private InputException Missing(Fault fault) =>
        new(new Place(circuit.Source), $"no single error flips just {fault.Symptoms.Text}");

    private static Fingerprint KeyOf(Fault fault) =>
        Fingerprint.Of([.. fault.Detectors, .. fault.Observables.Select(observable => PackedFaults.FirstObservable + observable)]);

    private static long Count(Circuit circuit, Func<Instruction, bool> counts) => circuit.Operations.Sum(
        operation => operation is RepeatBlock block ? block.Count * Count(block.Body, counts) : counts((Instruction)operation) ? 1 : 0);

    private static Fingerprint KeyOf(ReadOnlySpan<Symptom> qubit, int pauli) =>
        ((pauli & 1) == 0 ? default : qubit[0].Key) ^ ((pauli & 2) == 0 ? default : qubit[1].Key);

    private void Undo(Circuit body)
    {
        for (int i = body.Operations.Length - 1; i >= 0 && wanted.Count > 0; i--)
        {
            if (body.Operations[i] is RepeatBlock block)
            {
                for (long pass = 0; pass < block.Count && wanted.Count > 0; pass++)
                {
                    Undo(block.Body);
                }
            }
            else
            {
                Undo((Instruction)body.Operations[i]);
            }
        }
    }

    private void Undo(Instruction instruction)
    {
        index--;
        tick -= instruction.Gate == Gate.Tick ? 1 : 0;
        state.Undo(instruction);
        ReadOnlySpan<GateTarget> targets = instruction.Targets.AsSpan();
        if (instruction.Gate.Kind is GateKind.Noise or GateKind.HeraldedNoise)
        {
            SearchChannel(instruction);
        }
        else if (instruction.Gate.Kind == GateKind.CorrelatedNoise && instruction.Arguments[0] > 0)
        {
            Fingerprint key = state.Of(targets).Key;
            if (wanted.Remove(key))
            {
                found[key] = Here(instruction, targets, instruction.Targets);
            }
        }
        else if (instruction.Gate.Measures && instruction.Arguments is [> 0])
        {
            int result = state.Measurements + state.Results.Count;
            foreach (Symptom symptom in state.Results)
            {
                ReadOnlySpan<GateTarget> measured = instruction.Gate.TakeLast(ref targets);
                result--;
                if (wanted.Remove(symptom.Key))
                {
                    found[symptom.Key] = Here(instruction, measured, []) with { FlippedMeasurement = result };
                }
            }
        }

        SearchGauges(instruction);
    }

    private void SearchGauges(Instruction collapse)
    {
        foreach ((Symptom symptom, GateTarget[] targets, int offset) in state.Gauges)
        {
            if (wanted.Remove(symptom.Key))
            {
                Pauli basis = collapse.Gate.Basis;
                ImmutableArray<GateTarget> terms =
                    [.. targets.Select(term => term with { Pauli = term.Pauli | basis })];
                found[symptom.Key] = Here(collapse, targets, terms) with { GaugeOffset = offset };
            }
        }
    }

    private void SearchChannel(Instruction noise)
    {
        double[] probabilities = NoiseCases.Independent(noise).ByMask;
        int[] masks = Array.FindAll(MasksByWeight, mask => mask < probabilities.Length && probabilities[mask] > 0);
        for (ReadOnlySpan<GateTarget> rest = noise.Targets.AsSpan(); !rest.IsEmpty;)
        {
            ReadOnlySpan<GateTarget> pair = noise.Gate.TakeLast(ref rest);
            int? herald = noise.Gate.Measures ? state.Measurements + rest.Length : null;
            ReadOnlySpan<Symptom> first = state.At(pair[0].Value);
            ReadOnlySpan<Symptom> second =
                herald is null ? state.At(pair[^1].Value) : [state.Results[^(rest.Length + 1)]];
            foreach (int mask in masks)
            {
                Fingerprint key = KeyOf(first, mask & 3) ^ KeyOf(second, mask >> 2);
                if (wanted.Remove(key))
                {
                    found[key] =
                        Here(noise, pair, FaultLocation.TermsOf(mask, pair)) with { FlippedMeasurement = herald };
                }
            }
        }
    }

    private FaultLocation Here(Instruction instruction, ReadOnlySpan<GateTarget> targets, ImmutableArray<GateTarget> paulis) =>
        new(index, tick, instruction.Gate, [.. targets], paulis.RemoveAll(term => term.Pauli == Pauli.I)) { Line = instruction.Line };
}
