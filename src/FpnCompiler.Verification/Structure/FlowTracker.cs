using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Structure;

/// <summary>One qubit's factor in the Pauli operator that a detector or observable stands for at some moment.</summary>
internal readonly record struct Term(int Parity, Pauli Pauli);

/// <summary>
/// A parity that is random, because it anticommutes with an operation on a qubit, or with its first state if there is
/// none.
/// </summary>
internal readonly record struct Clash(int Parity, int Qubit, Op? With);

/// <summary>
/// Follows every detector and observable backwards through a circuit as a signed Pauli operator: its stabilizer flow.
/// Each lives on few qubits for a short time, so the cost is about linear in the circuit. It shares no code with the
/// error analysis that it checks.
/// </summary>
internal sealed class FlowTracker(GateList circuit, Parities parities)
{
    private readonly List<int>?[] holders = parities.ByMeasurement(circuit.Measurements.Count);
    private readonly List<Term>?[] terms = new List<Term>?[circuit.QubitCount];
    private readonly List<Term> given = [];
    private List<Term> spareA = [];
    private List<Term> spareB = [];
    private int position = circuit.Ops.Count;
    private int measurement = circuit.Measurements.Count;

    /// <summary>Each parity's value without noise, once <see cref="Finish"/> has found no clash.</summary>
    public bool[] Values { get; } = new bool[parities.Count];

    /// <summary>The first clash met; tracking ends there.</summary>
    public Clash? Clash { get; private set; }

    /// <summary>The terms on a qubit at the present moment, by ascending parity.</summary>
    public ReadOnlySpan<Term> On(int qubit) => qubit < terms.Length ? CollectionsMarshal.AsSpan(terms[qubit]) : [];

    /// <summary>Goes back to the moment just before the operation with this index.</summary>
    public void RewindTo(int index)
    {
        while (position > index && Clash is null)
        {
            Undo(circuit.Ops[--position]);
        }
    }

    /// <summary>Goes back to the start, where every qubit is in 0.</summary>
    public void Finish()
    {
        RewindTo(0);
        for (int qubit = 0; qubit < terms.Length; qubit++)
        {
            RequireCommuting(qubit, Pauli.Z, null);
        }
    }

    private void Undo(Op op)
    {
        if (op.Gate.Kind == GateKind.Unitary)
        {
            Combine(op.A, op.B, On(op.A), op.IsPair ? On(op.B) : [], BackwardRule.Of(op.Gate));
            return;
        }

        RequireCommuting(op.A, op.Gate.Basis, op);
        if (op.Resets)
        {
            terms[op.A]?.Clear();
        }

        if (op.Gate.Measures && holders[--measurement] is { } holding)
        {
            given.Clear();
            foreach (int parity in holding)
            {
                given.Add(new Term(parity, op.Gate.Basis));
                Values[parity] ^= op.Inverted;
            }

            Combine(op.A, -1, On(op.A), CollectionsMarshal.AsSpan(given), rule: null);
        }
    }

    /// <summary>
    /// Rewrites each parity's pair of terms by a gate's rule or, with no rule, multiplies the second into the first.
    /// </summary>
    private void Combine(int a, int b, ReadOnlySpan<Term> first, ReadOnlySpan<Term> second, SignedPauli[]? rule)
    {
        spareA.Clear();
        spareB.Clear();
        for (int i = 0, j = 0; i < first.Length || j < second.Length;)
        {
            int parity = Math.Min(
                i < first.Length ? first[i].Parity : int.MaxValue,
                j < second.Length ? second[j].Parity : int.MaxValue);
            Pauli p = i < first.Length && first[i].Parity == parity ? first[i++].Pauli : Pauli.I;
            Pauli q = j < second.Length && second[j].Parity == parity ? second[j++].Pauli : Pauli.I;
            SignedPauli before = rule?[(int)p + (4 * (int)q)] ?? new SignedPauli(p ^ q, Pauli.I, false);
            Values[parity] ^= before.Negative;
            if (before.First != Pauli.I)
            {
                spareA.Add(new Term(parity, before.First));
            }

            if (before.Second != Pauli.I)
            {
                spareB.Add(new Term(parity, before.Second));
            }
        }

        (terms[a], spareA) = (spareA, terms[a] ?? []);
        if (b >= 0)
        {
            (terms[b], spareB) = (spareB, terms[b] ?? []);
        }
    }

    private void RequireCommuting(int qubit, Pauli basis, Op? op)
    {
        foreach (Term term in On(qubit))
        {
            if (term.Pauli != basis)
            {
                Clash ??= new Clash(term.Parity, qubit, op);
            }
        }
    }
}
