namespace FpnCompiler.Codes;

/// <summary>
/// An operator that is measured, a stabilizer or a gauge operator: X or Z on each of some data qubits.
/// </summary>
/// <param name="Basis">Its Pauli type.</param>
/// <param name="Qubits">Its data qubits, counted from 0; ascending in every check of a <see cref="CssCode"/>.</param>
public sealed record Check(Basis Basis, ImmutableArray<int> Qubits)
{
    /// <summary>
    /// Its name in messages and output, such as <c>X3</c>. A code names the checks that come without one.
    /// </summary>
    public string Name { get; init; } = "";

    /// <summary>In a colour code, the face's colour: 0, 1 or 2 for red, green or blue.</summary>
    public int? Colour { get; init; }

    /// <summary>
    /// For each of <see cref="Qubits"/>, its CNOT layer (from 0) in a valid schedule with one ancilla a check. Either
    /// every check of a code has steps, or all are empty.
    /// </summary>
    public ImmutableArray<int> Steps { get; init; } = [];

    /// <summary>Compares contents.</summary>
    public bool Equals(Check? other) => other is not null
        && (Basis, Name, Colour) == (other.Basis, other.Name, other.Colour)
        && Qubits.SequenceEqual(other.Qubits)
        && Steps.SequenceEqual(other.Steps);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Basis, SupportComparer.Instance.GetHashCode(Qubits));

    /// <summary>The name and qubits.</summary>
    public override string ToString() => $"{Name}: {string.Join(' ', Qubits)}";
}
