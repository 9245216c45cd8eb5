using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Hooks;

/// <summary>Sets of qubits, such as checks, faces or logical operators.</summary>
internal static class Supports
{
    /// <summary>For each qubit, the ascending indices of the supports that hold it.</summary>
    public static ILookup<int, int> ByQubit(IEnumerable<ImmutableArray<int>> supports) => supports
        .SelectMany((qubits, index) => qubits.Select(qubit => (qubit, index)))
        .ToLookup(entry => entry.qubit, entry => entry.index);

    /// <summary>The ascending indices of the supports that hold an odd number of these qubits.</summary>
    public static ImmutableArray<int> Flipped(ILookup<int, int> byQubit, IEnumerable<int> qubits) =>
        SparseMatrix.Sum(qubits.SelectMany(qubit => byQubit[qubit]));
}
