namespace FpnCompiler.Codes.Families;

/// <summary>The toric code on a d by d torus. Every check goes north, west, east, south.</summary>
internal sealed class ToricFamily() : SizedFamily("toric", "toric code [[2D^2,2,D]]")
{
    public override int K => 2;

    public override double Qubits(double d) => 2 * d * d;

    protected override IEnumerable<Check> Checks(int d)
    {
        // On a 2d by 2d grid, vertices are at even coordinates, faces at odd ones, and qubits in between.
        return
            from y in Enumerable.Range(0, 2 * d)
            from x in Enumerable.Range(0, 2 * d)
            where (x + y) % 2 == 0
            let basis = x % 2 == 0 ? Basis.X : Basis.Z
            select InOrder(basis, [Qubit(x, y - 1), Qubit(x - 1, y), Qubit(x + 1, y), Qubit(x, y + 1)]);

        int Qubit(int x, int y) => ((y + (2 * d)) % (2 * d) * d) + ((x + (2 * d)) % (2 * d) / 2);
    }
}
