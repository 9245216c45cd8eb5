using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Lean;

/// <summary>The size of a gadget.</summary>
/// <param name="Weight">Its data qubits.</param>
/// <param name="Shared">Its ancillas that also serve another check. Number i holds slots 2i and 2i + 1.</param>
/// <param name="Own">Its other ancillas.</param>
internal readonly record struct GadgetSize(int Weight, int Shared, int Own)
{
    /// <summary>Its data qubits and flags together.</summary>
    public int Bits => Weight + Shared + Own - 1;

    public bool HasTable => Bits <= ShortcutTable.MaxBits;
}
