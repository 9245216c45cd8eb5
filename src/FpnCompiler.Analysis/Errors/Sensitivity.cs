using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Errors;

/// <summary>
/// What an X or Z error on each qubit, or a wrong earlier result, would flip from one moment of a circuit on. It starts at the
/// circuit's end and moves backward an instruction at a time (Gidney, arXiv:2103.02202).
/// </summary>
internal sealed class Sensitivity
{
    private readonly Circuit circuit;
    private readonly bool allowGauges;

    // X on qubit q is at 2q, and Z at 2q + 1.
    private readonly Symptom[] qubits;
    private Dictionary<int, Symptom> records = [];

    public Sensitivity(Circuit circuit, bool allowGauges)
    {
        double bytes = 2.0 * circuit.QubitCount * Unsafe.SizeOf<Symptom>();
        MemoryLimit.Check(bytes, circuit.Source, "analysing this many qubits");
        this.circuit = circuit;
        this.allowGauges = allowGauges;
        qubits = new Symptom[2 * circuit.QubitCount];
        Measurements = circuit.MeasurementCount;
        Detectors = circuit.DetectorCount;
    }

    private Sensitivity(Sensitivity other)
    {
        (circuit, Measurements, Detectors) = (other.circuit, other.Measurements, other.Detectors);
        qubits = (Symptom[])other.qubits.Clone();
        records = new(other.records);
    }

    /// <summary>The number of results before this moment.</summary>
    public int Measurements { get; private set; }

    /// <summary>The number of detectors before this moment.</summary>
    public int Detectors { get; private set; }

    /// <summary>What a flip of each result of the last instruction undone would flip, latest first.</summary>
    public List<Symptom> Results { get; } = [];

    /// <summary>The detectors that the last step undone makes random, if that is allowed.</summary>
    public List<Gauge> Gauges { get; } = [];

    /// <summary>The random detectors and observables for which the circuit was refused; else empty.</summary>
    public Symptom Refused { get; private set; }

    /// <summary>The number of symptoms held.</summary>
    public int Size => qubits.Length + records.Count;

    /// <summary>What a product of Pauli errors flips. Terms without a Pauli of their own take <paramref name="basis"/>.</summary>
    public Symptom Of(ReadOnlySpan<GateTarget> terms, Pauli basis = Pauli.I)
    {
        Symptom sum = default;
        foreach (GateTarget term in terms)
        {
            sum ^= Of(term.Value, term.Pauli | basis);
        }

        return sum;
    }

    /// <summary>The symptoms of X and of Z on a qubit.</summary>
    public ReadOnlySpan<Symptom> At(int qubit) => qubits.AsSpan(2 * qubit, 2);

    /// <summary>Moves to just before an instruction.</summary>
    /// <exception cref="InputException">It makes a detector or observable random.</exception>
    public void Undo(Instruction instruction)
    {
        Results.Clear();
        Gauges.Clear();
        Gate gate = instruction.Gate;
        if (gate.Kind == GateKind.Unitary)
        {
            UndoUnitary(gate, instruction.Targets.AsSpan());
        }
        else if (gate == Gate.Detector)
        {
            Include(instruction, --Detectors);
        }
        else if (gate == Gate.ObservableInclude)
        {
            Include(instruction, PackedFaults.FirstObservable + (int)instruction.Arguments[0]);
        }
        else if (gate.Kind == GateKind.HeraldedNoise)
        {
            for (int i = 0; i < instruction.Targets.Length; i++)
            {
                UndoResult();
            }
        }
        else if (gate.Kind != GateKind.Annotation && !gate.IsNoise)
        {
            for (ReadOnlySpan<GateTarget> rest = instruction.Targets.AsSpan(); !rest.IsEmpty;)
            {
                ReadOnlySpan<GateTarget> terms = gate.TakeLast(ref rest);
                UndoProduct(instruction, terms, rest.Length);
            }
        }
    }

    /// <summary>Moves to before the circuit's start, which puts every qubit in |0⟩.</summary>
    /// <exception cref="InputException">That makes a detector or observable random.</exception>
    public void UndoStart()
    {
        Gauges.Clear();
        for (int qubit = 0; 2 * qubit < qubits.Length; qubit++)
        {
            Collapse(At(qubit)[1], null, [GateTarget.Qubit(qubit)], 0);
        }

        if (records.Count > 0)
        {
            throw new InputException(new Place(circuit.Source), "a rec[] target looks back past the first measurement");
        }
    }

    /// <summary>The detectors that an earlier error can still flip, and the work of finding them.</summary>
    public (HashSet<int> Live, long Work) LiveDetectors()
    {
        var live = new HashSet<int>();
        long work = 0;
        foreach (Symptom symptom in qubits.Concat(records.Values))
        {
            foreach (int detector in symptom.Targets[..PackedFaults.DetectorsIn(symptom.Targets)])
            {
                live.Add(detector);
                work++;
            }
        }

        return (live, work);
    }

    public Sensitivity Snapshot() => new(this);

    /// <summary>Whether this is the state of a later moment, but for the numbering of detectors and results.</summary>
    public bool Repeats(Sensitivity later)
    {
        int results = later.Measurements - Measurements;
        return records.Count == later.records.Count
            && qubits.Zip(later.qubits, IsShift).All(same => same)
            && records.All(record => IsShift(record.Value, later.records.GetValueOrDefault(record.Key + results)));

        bool IsShift(Symptom from, Symptom to) =>
            Symptom.IsShift(from.Targets, later.Detectors - Detectors, to.Targets);
    }

    /// <summary>Jumps back over whole periods of a steady state.</summary>
    public void Skip(int detectors, int measurements)
    {
        foreach (ref Symptom symptom in qubits.AsSpan())
        {
            symptom = symptom.Shifted(-detectors);
        }

        records = records.ToDictionary(record => record.Key - measurements, record => record.Value.Shifted(-detectors));
        Detectors -= detectors;
        Measurements -= measurements;
    }

    private Symptom Of(int qubit, Pauli pauli) => pauli switch
    {
        Pauli.I => default,
        Pauli.X => qubits[2 * qubit],
        Pauli.Z => qubits[(2 * qubit) + 1],
        _ => qubits[2 * qubit] ^ qubits[(2 * qubit) + 1],
    };

    // An error P before U is the error U·P·U† after it.
    private void UndoUnitary(Gate gate, ReadOnlySpan<GateTarget> targets)
    {
        Span<Symptom> after = [default, default, default, default];
        ReadOnlySpan<SignedPauli> images = gate.Images.AsSpan();
        for (int at = targets.Length - gate.Arity; at >= 0; at -= gate.Arity)
        {
            GateTarget first = targets[at], second = targets[at + gate.Arity - 1];
            if (first.IsBit || second.IsBit)
            {
                UndoFeedback(first, second, gate.Controls.Second);
                UndoFeedback(second, first, gate.Controls.First);
                continue;
            }

            (after[0], after[1]) = (qubits[2 * first.Value], qubits[(2 * first.Value) + 1]);
            (after[2], after[3]) = (qubits[2 * second.Value], qubits[(2 * second.Value) + 1]);
            for (int i = 0; i < images.Length; i++)
            {
                int mask = images[i].Mask;
                if (mask != 1 << i)
                {
                    Symptom sum = after[BitOperations.TrailingZeroCount(mask)];
                    while ((mask &= mask - 1) != 0)
                    {
                        sum ^= after[BitOperations.TrailingZeroCount(mask)];
                    }

                    qubits[(2 * (i < 2 ? first : second).Value) + (i & 1)] = sum;
                }
            }
        }
    }

    private void UndoFeedback(GateTarget control, GateTarget target, Pauli pauli)
    {
        if (control.Kind == TargetKind.Record && target.Kind == TargetKind.Qubit)
        {
            ToggleRecord(control, Of(target.Value, pauli));
        }
    }

    private void UndoProduct(Instruction instruction, ReadOnlySpan<GateTarget> terms, int offset)
    {
        Gate gate = instruction.Gate;
        Symptom own = Of(terms, gate.Basis);
        if (gate.Kind == GateKind.RotateProduct)
        {
            ToggleAnticommuting(terms, gate.Basis, own);
            return;
        }

        if (gate.Kind is GateKind.Reset or GateKind.MeasureReset)
        {
            Collapse(own, instruction, terms, offset);
            qubits.AsSpan(2 * terms[0].Value, 2).Clear();
            own = default;
        }

        if (gate.Measures)
        {
            ToggleAnticommuting(terms, gate.Basis, UndoResult());
            Collapse(own, instruction, terms, offset);
        }
    }

    private Symptom UndoResult()
    {
        Measurements--;
        records.Remove(Measurements, out Symptom result);
        Results.Add(result);
        return result;
    }

    // The state is now an eigenstate of a product, so whatever the product would flip has no definite value.
    private void Collapse(Symptom random, Instruction? instruction, ReadOnlySpan<GateTarget> terms, int offset)
    {
        if (random.IsEmpty)
        {
            return;
        }

        if (!allowGauges || random.HasObservables)
        {
            Refused = random;
            throw RandomOutcome.Error(circuit, random, instruction, terms);
        }

        // Flipping them all is now invisible, so earlier errors are rewritten to leave the last of them alone, as Stim
        // does.
        Gauges.Add(new Gauge(random, terms.ToArray(), offset));
        foreach (ref Symptom symptom in qubits.AsSpan())
        {
            if (symptom.Targets.Contains(random.Targets[^1]))
            {
                symptom ^= random;
            }
        }
    }

    private void Include(Instruction instruction, int target)
    {
        var symptom = new Symptom([target]);
        foreach (GateTarget part in instruction.Targets)
        {
            if (part.Kind == TargetKind.Record)
            {
                ToggleRecord(part, symptom);
            }
            else
            {
                ToggleAnticommuting([part], Pauli.I, symptom);
            }
        }
    }

    private void ToggleRecord(GateTarget record, in Symptom symptom)
    {
        ref Symptom known = ref CollectionsMarshal.GetValueRefOrAddDefault(records, Measurements + record.Value, out _);
        known ^= symptom;
        if (known.IsEmpty)
        {
            records.Remove(Measurements + record.Value);
        }
    }

    private void ToggleAnticommuting(ReadOnlySpan<GateTarget> terms, Pauli basis, in Symptom symptom)
    {
        foreach (GateTarget term in terms)
        {
            if (((term.Pauli | basis) & Pauli.Z) != 0)
            {
                qubits[2 * term.Value] ^= symptom;
            }

            if (((term.Pauli | basis) & Pauli.X) != 0)
            {
                qubits[(2 * term.Value) + 1] ^= symptom;
            }
        }
    }
}
