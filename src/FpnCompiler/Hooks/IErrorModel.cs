namespace FpnCompiler.Hooks;

/// <summary>The errors of one Pauli type that data qubits and gadgets can suffer, with time summed out.</summary>
internal interface IErrorModel
{
    /// <summary>How many errors the gadgets add to those of the data qubits.</summary>
    int HookCount { get; }

    /// <summary>Logical errors of fewer than <paramref name="weight"/> faults, lightest first.</summary>
    /// <param name="weight">The bound.</param>
    /// <param name="work">The budget, in inner-loop steps.</param>
    (ImmutableArray<LightLogical> Found, bool ProvenNone) LighterThan(int weight, long work);
}

/// <summary>An undetected logical error: errors on data qubits, and the hook errors of gadgets.</summary>
internal sealed record LightLogical(ImmutableArray<int> DataErrors, ImmutableArray<GadgetError> Hooks)
{
    public int Weight => DataErrors.Length + Hooks.Length;
}
