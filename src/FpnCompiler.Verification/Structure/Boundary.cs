using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Verification.Structure;

/// <summary>
/// A moment between two segments, with the Pauli operator that each detector and observable should stand for there.
/// </summary>
/// <param name="measurementsBefore">The length of the record at that moment.</param>
internal sealed class Boundary(int measurementsBefore)
{
    private readonly Dictionary<int, List<Term>> terms = [];

    /// <summary>The qubits on which anything is expected.</summary>
    public IEnumerable<int> Qubits => terms.Keys;

    /// <summary>Multiplies a parity's operator by X or Z on some physical qubits.</summary>
    public void Multiply(int parity, Basis basis, IEnumerable<int> qubits)
    {
        Pauli pauli = basis == Basis.X ? Pauli.X : Pauli.Z;
        foreach (int qubit in qubits)
        {
            terms.TryAdd(qubit, []);
            List<Term> list = terms[qubit];
            int at = list.FindLastIndex(term => term.Parity <= parity);
            if (at < 0 || list[at].Parity != parity)
            {
                list.Insert(at + 1, new Term(parity, pauli));
            }
            else if (list[at].Pauli == pauli)
            {
                list.RemoveAt(at);
            }
            else
            {
                list[at] = new Term(parity, list[at].Pauli ^ pauli);
            }
        }
    }

    /// <summary>The terms on a qubit, by ascending parity.</summary>
    public Term[] On(int qubit) => terms.TryGetValue(qubit, out List<Term>? list) ? [.. list] : [];

    /// <summary>
    /// The index of the first operation after it. That follows the last measurement; after a preparation, whose
    /// one-qubit gates are merged with those of the first round, it is the first two-qubit gate or measurement.
    /// </summary>
    public int IndexIn(GateList gates) => measurementsBefore == 0
        ? gates.Ops.FindIndex(op => op.IsPair || op.Gate.Measures)
        : gates.Measurements[measurementsBefore - 1] + 1;

    /// <summary>
    /// The first parity whose term on a qubit is not the expected one, and how it differs. One-qubit gates may be
    /// merged across a boundary, so any two different Paulis may stand in the roles of X and Z there.
    /// </summary>
    public (int Parity, string Verb)? Difference(int qubit, ReadOnlySpan<Term> found)
    {
        Term[] wanted = On(qubit);
        Span<Pauli> inRole = stackalloc Pauli[4];
        for (int i = 0; i < Math.Max(found.Length, wanted.Length); i++)
        {
            if (i == wanted.Length || (i < found.Length && found[i].Parity < wanted[i].Parity))
            {
                return (found[i].Parity, "takes in");
            }

            if (i == found.Length || found[i].Parity > wanted[i].Parity)
            {
                return (wanted[i].Parity, "leaves out");
            }

            int role = (int)wanted[i].Pauli;
            if (inRole[role] == Pauli.I && inRole.IndexOf(found[i].Pauli) < 0)
            {
                inRole[role] = found[i].Pauli;
            }

            if (inRole[role] != found[i].Pauli)
            {
                return (found[i].Parity, "has the wrong Pauli on");
            }
        }

        return null;
    }
}
