using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Protocols;

/// <summary>
/// A set of terms for each qubit and basis, carried through gates. Forwards in time it holds what flips the qubit's
/// value in that basis. The same rules, applied backwards in time, give what an error of that Pauli type will flip.
/// </summary>
internal sealed class PauliFrame
{
    private readonly Dictionary<QubitBasis, ImmutableArray<int>> terms = [];

    /// <summary>The terms, ascending.</summary>
    public ImmutableArray<int> this[int qubit, Basis basis]
    {
        get => terms.GetValueOrDefault(new QubitBasis(qubit, basis), []);
        set => terms[new QubitBasis(qubit, basis)] = value;
    }

    /// <summary>Gives a qubit these terms in one basis, and none in the other.</summary>
    public void Restart(int qubit, Basis basis, ImmutableArray<int> start)
    {
        this[qubit, basis] = start;
        this[qubit, basis.Dual()] = [];
    }

    public void Add(int qubit, Basis basis, ImmutableArray<int> more) =>
        this[qubit, basis] = SparseMatrix.Sum([.. this[qubit, basis], .. more]);

    public void ApplyCnots(IEnumerable<Cnot> gates)
    {
        foreach ((int control, int target) in gates)
        {
            Add(target, Basis.Z, this[control, Basis.Z]);
            Add(control, Basis.X, this[target, Basis.X]);
        }
    }

    public void ApplyHadamards(IEnumerable<int> qubits)
    {
        foreach (int qubit in qubits)
        {
            (this[qubit, Basis.X], this[qubit, Basis.Z]) = (this[qubit, Basis.Z], this[qubit, Basis.X]);
        }
    }

    /// <summary>The terms of a product over some qubits.</summary>
    public ImmutableArray<int> Sum(IEnumerable<int> qubits, Basis basis) =>
        SparseMatrix.Sum(qubits.SelectMany(qubit => this[qubit, basis]));
}
