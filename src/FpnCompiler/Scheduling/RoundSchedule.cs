using System.Text;
using FpnCompiler.Codes;

namespace FpnCompiler.Scheduling;

/// <summary>One round of syndrome extraction on physical qubits: every check is measured once.</summary>
/// <param name="DataQubits">The physical qubit that holds each qubit of the code.</param>
/// <param name="Phases">The phases, in time order.</param>
public sealed record RoundSchedule(ImmutableArray<int> DataQubits, ImmutableArray<Phase> Phases)
{
    /// <summary>Each phase's ancillas and layers. A parity qubit is followed by the index of its check.</summary>
    public override string ToString() => Text(phase => phase.ToString());

    /// <summary>As <see cref="ToString()"/>, with the names that a code gives its checks.</summary>
    public string ToString(CssCode code) => Text(phase => phase.Text(check => code.Checks[check].Name));

    private string Text(Func<Phase, string> text) =>
        string.Concat(Phases.Select((phase, index) => $"phase {index}\n{text(phase)}"));
}

/// <summary>Ancillas are prepared, CNOT layers run, and the parity and flag qubits are measured.</summary>
/// <param name="Ancillas">The ancillas in use, by ascending qubit. Roles belong to the phase, not to the qubit.</param>
/// <param name="Layers">The CNOT layers; no qubit acts twice in one.</param>
public sealed record Phase(ImmutableArray<AncillaUse> Ancillas, ImmutableArray<ImmutableArray<Cnot>> Layers)
{
    /// <summary>
    /// Where phases are fused into this one: for each CNOT layer, the ascending ancillas that get an H just before it.
    /// Each H also changes the basis in which its ancilla is measured. Empty if there is no H.
    /// </summary>
    public ImmutableArray<ImmutableArray<int>> Hadamards { get; internal init; } = [];

    /// <summary>One line for the ancillas of each role and basis, and one for each layer.</summary>
    public override string ToString() => Text(check => $"#{check}");

    internal ImmutableArray<int> HadamardsBefore(int layer) => Hadamards.IsEmpty ? [] : Hadamards[layer];

    internal int HadamardsOn(int qubit) => Hadamards.Count(qubits => qubits.BinarySearch(qubit) >= 0);

    internal Basis MeasuredBasis(AncillaUse use) => HadamardsOn(use.Qubit) % 2 == 0 ? use.Basis : use.Basis.Dual();

    internal string Text(Func<int, string> checkName)
    {
        string Name(AncillaUse use) => use.Role == Role.Parity ? $"{use.Qubit}={checkName(use.Check)}" : $"{use.Qubit}";
        var text = new StringBuilder();
        foreach (var same in Ancillas.GroupBy(use => (use.Role, use.Basis)).OrderBy(same => same.Key))
        {
            text.Append(FormattableString.Invariant($"  {same.Key.Role} in {same.Key.Basis}: "));
            text.AppendJoin(' ', same.Select(Name)).Append('\n');
        }

        foreach ((int index, ImmutableArray<Cnot> layer) in Layers.Index())
        {
            if (!HadamardsBefore(index).IsEmpty)
            {
                text.Append("  H ").AppendJoin(' ', Hadamards[index]).Append('\n');
            }

            text.Append("  CX ").AppendJoin(' ', layer).Append('\n');
        }

        return text.ToString();
    }
}

/// <summary>A CNOT between two coupled qubits.</summary>
/// <param name="Control">The control.</param>
/// <param name="Target">The target.</param>
public readonly record struct Cnot(int Control, int Target)
{
    /// <summary>The control and the target, such as <c>3&gt;5</c>.</summary>
    public override string ToString() => $"{Control}>{Target}";
}

/// <summary>What an ancilla does in one phase.</summary>
/// <param name="Qubit">The physical qubit.</param>
/// <param name="Role">Its role.</param>
/// <param name="Basis">It starts in this basis' +1 state and, unless it is a proxy, is measured in this basis.</param>
/// <param name="Check">For a parity qubit, its index into <see cref="CssCode.Checks"/>; otherwise -1.</param>
public readonly record struct AncillaUse(int Qubit, Role Role, Basis Basis, int Check = -1);

/// <summary>The roles of ancillas.</summary>
public enum Role
{
    /// <summary>Its outcome is a check's value.</summary>
    Parity,

    /// <summary>Reads 0 without faults.</summary>
    Flag,

    /// <summary>Relays CNOTs, returns to its first state, and is not measured.</summary>
    Proxy,
}
