namespace FpnCompiler.Codes.Drafts;

/// <summary>A Pauli operator without its sign. A qubit in both parts has a Y.</summary>
/// <param name="X">The qubits of its X part.</param>
/// <param name="Z">The qubits of its Z part.</param>
/// <param name="Name">What messages call it.</param>
internal sealed record Pauli(ImmutableArray<int> X, ImmutableArray<int> Z, string Name)
{
    /// <summary>The operator as a check; null if it has both parts.</summary>
    public Check? AsCheck() => (X.IsEmpty, Z.IsEmpty) switch
    {
        (_, true) => new Check(Basis.X, X),
        (true, _) => new Check(Basis.Z, Z),
        _ => null,
    };
}
