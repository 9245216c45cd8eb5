namespace FpnCompiler.Codes.Families;

/// <summary>The 6.6.6 colour code: on a triangle of the triangular lattice, every third site is a face.</summary>
internal sealed class HexagonalColourFamily() : ColourFamily("color", "6.6.6 colour code [[(3D^2+1)/4,1,D]], D odd")
{
    public override string[] Aliases => ["color-666"];

    public override double Qubits(double d) => ((3 * d * d) + 1) / 4;

    protected override IEnumerable<Check> Checks(int d)
    {
        int side = 3 * (d - 1) / 2;
        ILookup<bool, (int X, int Y)> isFace = Enumerable.Range(0, side + 1)
            .SelectMany(y => Enumerable.Range(0, side + 1 - y).Select(x => (x, y)))
            .ToLookup(site => (site.x + (2 * site.y)) % 3 == 1);
        (int, int)[] ring = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
        return OnFaces(isFace[false], isFace[true].Select(face => new Face(face.X, face.Y, face.X % 3, ring)));
    }
}
