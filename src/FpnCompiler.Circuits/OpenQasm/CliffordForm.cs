namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>
/// A gate of the table on some of a call's operands: on <paramref name="Operand"/>, or on both if it takes two.
/// </summary>
internal readonly record struct FormStep(Gate Gate, int Operand = 0);

/// <summary>Recognises Clifford matrices, and writes them with the gates of the table.</summary>
internal static class CliffordForm
{
    /// <summary>
    /// Radians. Wide enough for an angle printed to seven figures, and far below any error that a device could show.
    /// </summary>
    private const double Tolerance = 1e-6;

    private static readonly (SignedPauli Name, Unitary Matrix)[] OneQubitPaulis =
        [.. Enum.GetValues<Pauli>().Select(p => (new SignedPauli(p, Pauli.I, false), Unitary.Of(p)))];

    private static readonly (SignedPauli Name, Unitary Matrix)[] TwoQubitPaulis =
    [
        .. from a in OneQubitPaulis
           from b in OneQubitPaulis
           select (a.Name with { Second = b.Name.First }, a.Matrix.Beside(b.Matrix)),
    ];

    // Every two-qubit Clifford is one of these cores between one-qubit gates.
    private static readonly Unitary[] Cores =
        [Unitary.I.Beside(Unitary.I), Unitary.X.Controlled, Unitary.X.Controlled.Then(Unitary.Swap), Unitary.Swap];

    // Before a core it is enough to choose which axis becomes Z, or X.
    private static readonly Unitary[] Turns = [Unitary.I, Unitary.H, Unitary.Z.Rotation(Math.PI / 2).Then(Unitary.H)];

    private static readonly Unitary[] Frames =
        [.. Turns, .. Turns.Select(turn => turn.Then(Unitary.Z.Rotation(Math.PI / 2)))];

    /// <summary>
    /// Table gates, at most one of them on two qubits, that equal the matrix up to phase; null if it is not Clifford.
    /// </summary>
    public static FormStep[]? Of(Unitary matrix)
    {
        if (Images(matrix) is not { } images)
        {
            return null;
        }

        if (Find(images) is { } gate)
        {
            return [new FormStep(gate)];
        }

        foreach (Unitary core in Cores)
        {
            foreach ((Unitary first, Unitary second) in Frames.SelectMany(a => Frames.Select(b => (a, b))))
            {
                if (Images(first.Beside(second).Then(core).Inverse.Then(matrix)) is
                    [{ Second: Pauli.I } x0, { Second: Pauli.I } z0, { First: Pauli.I } x1, { First: Pauli.I } z1])
                {
                    FormStep[] steps =
                    [
                        new(Named(first)), new(Named(second), 1), new(Named(core)),
                        new(Find([x0, z0])!), new(Find([Moved(x1), Moved(z1)])!, 1),
                    ];
                    return Array.FindAll(steps, step => step.Gate.Name != "I");
                }
            }
        }

        // Only a matrix at the very edge of the tolerance comes here.
        return null;

        static SignedPauli Moved(SignedPauli pauli) => new(pauli.Second, Pauli.I, pauli.Negative);
        static Gate Named(Unitary exact) => Find(Images(exact)!)!;
    }

    private static Gate? Find(SignedPauli[] images) =>
        Gate.All.FirstOrDefault(gate => gate.Images.AsSpan().SequenceEqual(images));

    private static SignedPauli[]? Images(Unitary matrix)
    {
        (SignedPauli Name, Unitary Matrix)[] paulis = matrix.Size == 2 ? OneQubitPaulis : TwoQubitPaulis;
        int[] generators = matrix.Size == 2 ? [1, 2] : [4, 8, 1, 2];
        var images = new SignedPauli[generators.Length];
        for (int i = 0; i < images.Length; i++)
        {
            Unitary image = matrix.Inverse.Then(paulis[generators[i]].Matrix).Then(matrix);
            int match = Array.FindIndex(
                paulis, p => image.IsNear(1, p.Matrix, Tolerance) || image.IsNear(-1, p.Matrix, Tolerance));
            if (match < 0)
            {
                return null;
            }

            images[i] = paulis[match].Name with { Negative = image.IsNear(-1, paulis[match].Matrix, Tolerance) };
        }

        return images;
    }
}
