namespace FpnCompiler.Codes;

/// <summary>An operator whose value the measured checks reveal, and which none of them disturbs.</summary>
/// <param name="Basis">Its Pauli type.</param>
/// <param name="Qubits">Its data qubits, ascending.</param>
/// <param name="Checks">Its factors, as ascending indices into <see cref="CssCode.Checks"/>.</param>
public sealed record Stabilizer(Basis Basis, ImmutableArray<int> Qubits, ImmutableArray<int> Checks)
{
    /// <summary>
    /// Its name in messages and output: that of its check if it has only one, else such as <c>SX3</c>.
    /// </summary>
    public string Name { get; init; } = "";

    /// <summary>Compares contents.</summary>
    public bool Equals(Stabilizer? other) => other is not null
        && (Basis, Name) == (other.Basis, other.Name)
        && Qubits.SequenceEqual(other.Qubits)
        && Checks.SequenceEqual(other.Checks);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Basis, SupportComparer.Instance.GetHashCode(Qubits));

    /// <summary>The name and qubits.</summary>
    public override string ToString() => $"{Name}: {string.Join(' ', Qubits)}";
}
