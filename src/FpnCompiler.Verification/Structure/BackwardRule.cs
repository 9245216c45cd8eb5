using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Structure;

/// <summary>For each unitary gate, the Pauli operator before it that becomes a given one after it.</summary>
internal static class BackwardRule
{
    private static readonly Dictionary<Gate, SignedPauli[]> Tables =
        Gate.All.Where(gate => gate.Kind == GateKind.Unitary).ToDictionary(gate => gate, Invert);

    /// <summary>Indexed by the later operator: its first term, plus 4 times its second.</summary>
    public static SignedPauli[] Of(Gate gate) => Tables[gate];

    public static bool Anticommute(Pauli a, Pauli b) => a != Pauli.I && b != Pauli.I && a != b;

    private static SignedPauli[] Invert(Gate gate)
    {
        var table = new SignedPauli[1 << gate.Images.Length];
        for (int before = 0; before < table.Length; before++)
        {
            // Y is iXZ, so an operator is a product of generators times i for each Y.
            (Pauli first, Pauli second) = (Pauli.I, Pauli.I);
            int quarterTurns = ((before & 3) == 3 ? 1 : 0) + (before >> 2 == 3 ? 1 : 0);
            foreach (SignedPauli image in gate.Images.Where((_, generator) => (before >> generator & 1) != 0))
            {
                quarterTurns += PhaseOfProduct(first, image.First) + PhaseOfProduct(second, image.Second)
                    + (image.Negative ? 2 : 0);
                (first, second) = (first ^ image.First, second ^ image.Second);
            }

            table[(int)first + (4 * (int)second)] =
                new SignedPauli((Pauli)(before & 3), (Pauli)(before >> 2), quarterTurns % 4 == 2);
        }

        return table;
    }

    private static int PhaseOfProduct(Pauli a, Pauli b) =>
        !Anticommute(a, b) ? 0 : (a, b) is (Pauli.X, Pauli.Y) or (Pauli.Y, Pauli.Z) or (Pauli.Z, Pauli.X) ? 1 : 3;
}
