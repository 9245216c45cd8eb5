namespace FpnCompiler.Codes.Families;

/// <summary>The 4.8.8 colour code.</summary>
internal sealed class SquareOctagonColourFamily()
    : ColourFamily("color-488", "4.8.8 colour code [[(D^2-1)/2+D,1,D]], D odd")
{
    public override double Qubits(double d) => (((d * d) - 1) / 2) + d;

    protected override IEnumerable<Check> Checks(int d)
    {
        // Octagons are centred on multiples of 4, and squares between them. The two axes and the line x + y = 4t cut
        // out a triangle; each of its sides lacks one colour. At one end of the long side an octagon would keep a
        // single qubit, and both are left out.
        int t = (d + 1) / 2;
        (int X, int Y)[] square = [(0, -1), (-1, 0), (1, 0), (0, 1)];
        (int, int)[] octagon = [(2, 1), (1, 2), (-1, 2), (-2, 1), (-2, -1), (-1, -2), (1, -2), (2, -1)];
        (int, int) lone = t % 2 == 0 ? ((4 * t) - 2, 1) : (1, (4 * t) - 2);
        (int I, int J)[] cells =
            [.. from j in Enumerable.Range(0, t + 1) from i in Enumerable.Range(0, t + 1 - j) select (i, j)];
        IEnumerable<(int X, int Y)> qubits = cells
            .SelectMany(cell =>
                square.Select(corner => (X: (4 * cell.I) + 2 + corner.X, Y: (4 * cell.J) + 2 + corner.Y)))
            .Where(qubit => qubit.X + qubit.Y < 4 * t && qubit != lone);
        IEnumerable<Face> squares = cells
            .Where(cell => cell.I + cell.J < t - 1)
            .Select(cell => new Face((4 * cell.I) + 2, (4 * cell.J) + 2, 0, square));
        IEnumerable<Face> octagons = cells
            .Where(cell =>
                cell.I < t && cell.J < t && (cell.J > 0 || cell.I % 2 == 0) && (cell.I > 0 || cell.J % 2 == 1))
            .Select(cell => new Face(4 * cell.I, 4 * cell.J, 1 + ((cell.I + cell.J) % 2), octagon));
        return OnFaces(qubits, squares.Concat(octagons));
    }
}
