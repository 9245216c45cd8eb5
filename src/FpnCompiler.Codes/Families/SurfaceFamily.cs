namespace FpnCompiler.Codes.Families;

/// <summary>
/// The rotated surface code, with qubits numbered by rows. X logicals run down and Z logicals across, so an X check
/// ends on a horizontal pair and a Z check on a vertical one: a hook error then does not shorten either.
/// </summary>
internal sealed class SurfaceFamily() : SizedFamily("surface", "rotated surface code [[D^2,1,D]]")
{
    public override double Qubits(double d) => d * d;

    protected override IEnumerable<Check> Checks(int d)
    {
        (int Down, int Right)[][] orders = [[(0, 0), (0, 1), (1, 0), (1, 1)], [(0, 0), (1, 0), (0, 1), (1, 1)]];
        return
            from row in Enumerable.Range(-1, d + 1)
            from column in Enumerable.Range(-1, d + 1)
            let basis = (row + column) % 2 == 0 ? Basis.X : Basis.Z
            where Inside(basis == Basis.X ? column : row, d - 1)
            select InOrder(basis, orders[(int)basis].Select(corner => Qubit(row + corner.Down, column + corner.Right)));

        int Qubit(int row, int column) => Inside(row, d) && Inside(column, d) ? (row * d) + column : -1;
    }

    private static bool Inside(int index, int count) => index >= 0 && index < count;
}
