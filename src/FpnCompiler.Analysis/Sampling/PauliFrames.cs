using System.Numerics;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>
/// For 512 shots at once, the Pauli error by which each differs from a noiseless run, and the results that it has flipped
/// (Gidney, arXiv:2103.02202). Noise is put in from outside.
/// </summary>
internal sealed class PauliFrames<TWidth>(Circuit circuit)
    where TWidth : struct, IVectorWidth
{
    // X on qubit q is at 2q, and Z at 2q + 1.
    private readonly Lanes[] frames = new Lanes[2 * circuit.QubitCount];

    // A ring that holds as many of the latest results as anything looks at.
    private readonly Lanes[] records = new Lanes[BitOperations.RoundUpToPowerOf2((uint)circuit.Size.Lookback + 1)];

    public Lanes[] Observables { get; } = new Lanes[circuit.ObservableCount];

    /// <summary>The number of results so far.</summary>
    public int Measurements { get; private set; }

    public void Clear()
    {
        Array.Clear(frames);
        Array.Clear(Observables);
        Measurements = 0;
    }

    /// <summary>The flips of an earlier result; -1 is the latest.</summary>
    public ref Lanes Record(int offset) => ref records[(Measurements + offset) & (records.Length - 1)];

    /// <summary>Adds a result to the record, flipped in some shots.</summary>
    public void AddResult(in Lanes flips)
    {
        Record(0) = flips;
        Measurements++;
    }

    public void Flip(int qubit, Pauli pauli, int lane)
    {
        frames[2 * qubit][lane >> 6] ^= ((ulong)pauli & 1) << lane;
        frames[(2 * qubit) + 1][lane >> 6] ^= ((ulong)pauli >> 1) << lane;
    }

    /// <summary>Multiplies the frames of some shots by a product. Terms without a Pauli of their own take the basis.</summary>
    public void Multiply(ReadOnlySpan<GateTarget> terms, Pauli basis, ref Lanes shots)
    {
        foreach (GateTarget term in terms)
        {
            if (((term.Pauli | basis) & Pauli.X) != 0)
            {
                TWidth.Xor(ref frames[2 * term.Value], ref shots);
            }

            if (((term.Pauli | basis) & Pauli.Z) != 0)
            {
                TWidth.Xor(ref frames[(2 * term.Value) + 1], ref shots);
            }
        }
    }

    /// <summary>The shots in which the parity of some results and Pauli terms is flipped.</summary>
    public Lanes Parity(ReadOnlySpan<GateTarget> terms, Pauli basis = Pauli.I)
    {
        Lanes sum = default;
        foreach (GateTarget term in terms)
        {
            if (term.Kind == TargetKind.Record)
            {
                TWidth.Xor(ref sum, ref Record(term.Value));
            }

            if (((term.Pauli | basis) & Pauli.Z) != 0)
            {
                TWidth.Xor(ref sum, ref frames[2 * term.Value]);
            }

            if (((term.Pauli | basis) & Pauli.X) != 0)
            {
                TWidth.Xor(ref sum, ref frames[(2 * term.Value) + 1]);
            }
        }

        return sum;
    }

    public void Include(Instruction include)
    {
        Lanes flips = Parity(include.Targets.AsSpan());
        TWidth.Xor(ref Observables[(int)include.Arguments[0]], ref flips);
    }

    /// <summary>One application of a measurement, a reset or a rotation about a product.</summary>
    public void ApplyProduct(Gate gate, ReadOnlySpan<GateTarget> terms)
    {
        Lanes anticommuting = Parity(terms, gate.Basis);
        if (gate.Measures)
        {
            AddResult(anticommuting);
        }

        if (gate.Kind is GateKind.Reset or GateKind.MeasureReset)
        {
            frames[2 * terms[0].Value] = default;
            frames[(2 * terms[0].Value) + 1] = default;
        }
        else if (gate.Kind == GateKind.RotateProduct)
        {
            Multiply(terms, gate.Basis, ref anticommuting);
        }
    }

    public void ApplyUnitary(Gate gate, ReadOnlySpan<GateTarget> targets)
    {
        bool cnot = gate == Gate.CX;
        for (int at = 0; at < targets.Length; at += gate.Arity)
        {
            GateTarget first = targets[at], second = targets[at + gate.Arity - 1];
            if (first.IsBit || second.IsBit)
            {
                ApplyFeedback(first, second, gate.Controls.Second);
                ApplyFeedback(second, first, gate.Controls.First);
            }
            else if (cnot)
            {
                TWidth.Xor(ref frames[2 * second.Value], ref frames[2 * first.Value]);
                TWidth.Xor(ref frames[(2 * first.Value) + 1], ref frames[(2 * second.Value) + 1]);
            }
            else
            {
                Conjugate(gate.Images.AsSpan(), first.Value, second.Value);
            }
        }
    }

    private void ApplyFeedback(GateTarget control, GateTarget target, Pauli pauli)
    {
        if (control.Kind == TargetKind.Record && target.Kind == TargetKind.Qubit)
        {
            Multiply([target], pauli, ref Record(control.Value));
        }
    }

    private void Conjugate(ReadOnlySpan<SignedPauli> images, int first, int second)
    {
        ReadOnlySpan<int> rows = [2 * first, (2 * first) + 1, 2 * second, (2 * second) + 1];
        Span<Lanes> after = [default, default, default, default];
        for (int i = 0; i < images.Length; i++)
        {
            for (int mask = images[i].Mask; mask != 0; mask &= mask - 1)
            {
                TWidth.Xor(ref after[BitOperations.TrailingZeroCount(mask)], ref frames[rows[i]]);
            }
        }

        for (int i = 0; i < images.Length; i++)
        {
            frames[rows[i]] = after[i];
        }
    }
}
