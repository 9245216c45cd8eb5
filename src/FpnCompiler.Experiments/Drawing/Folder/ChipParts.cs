using FpnCompiler.Codes;

namespace FpnCompiler.Experiments.Drawing.Folder;

/// <summary>What a qubit counts as. One with several roles has the first of them, as in report.json.</summary>
internal enum QubitRole
{
    Data,
    Parity,
    Flag,
    Proxy,
}

/// <summary>The bases of the checks that a parity qubit or a flag serves.</summary>
[Flags]
internal enum Serves
{
    None = 0,
    X = 1,
    Z = 2,
}

internal sealed record DrawnQubit(int Index, QubitRole Role, Serves Serves);

/// <param name="A">One qubit.</param>
/// <param name="B">The other.</param>
/// <param name="Layer">Its planar layer.</param>
internal sealed record DrawnCoupler(int A, int B, int Layer);

/// <summary>A check of the memory's round, on physical qubits.</summary>
/// <param name="Name">Its name in network.json.</param>
/// <param name="Basis">Its basis.</param>
/// <param name="Colour">In a colour code, 0, 1 or 2.</param>
/// <param name="Data">Its support.</param>
/// <param name="Ancillas">The parity qubit, and then the flags and proxies; none in a mid-cycle circuit.</param>
internal sealed record DrawnCheck(string Name, Basis Basis, int? Colour, int[] Data, int[] Ancillas);
