using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>
/// The rotated surface code, with dX rows and dZ columns of qubits, numbered by rows. X logicals run down and Z
/// logicals across, so an X check ends on a horizontal pair and a Z check on a vertical one: a hook error then does not
/// shorten either.
/// </summary>
internal sealed class SurfaceFamily() : SizedFamily("surface", "rotated surface code [[D^2,1,D]]", "dx", "dz")
{
    public override IEnumerable<(string Pattern, string Description)> Patterns =>
        [.. base.Patterns, ($"{Name}-AxB", "rotated surface code of A by B qubits, with dX = A and dZ = B")];

    public override double Qubits(double d) => d * d;

    public override Func<Place, CodeDraft>? OfSize(string size) =>
        size.Split('x', '×') is [string a, string b] && int.TryParse(a, out int dx) && int.TryParse(b, out int dz)
            ? place => Rectangle(dx, dz, place)
            : base.OfSize(size);

    public override CodeDraft Read(YamlValue spec, CodeDraft file) =>
        (spec.Optional("dx") ?? spec.Optional("dz")) is { } side
            ? Rectangle(spec["dx"].AsInt(), spec["dz"].AsInt(), side.Place)
            : base.Read(spec, file);

    protected override IEnumerable<Check> Checks(int d) => Checks(d, d);

    private static IEnumerable<Check> Checks(int rows, int columns)
    {
        (int Down, int Right)[][] orders = [[(0, 0), (0, 1), (1, 0), (1, 1)], [(0, 0), (1, 0), (0, 1), (1, 1)]];
        return
            from row in Enumerable.Range(-1, rows + 1)
            from column in Enumerable.Range(-1, columns + 1)
            let basis = (row + column) % 2 == 0 ? Basis.X : Basis.Z
            where basis == Basis.X ? Inside(column, columns - 1) : Inside(row, rows - 1)
            select InOrder(basis, orders[(int)basis].Select(corner => Qubit(row + corner.Down, column + corner.Right)));

        int Qubit(int row, int column) => Inside(row, rows) && Inside(column, columns) ? (row * columns) + column : -1;
    }

    private static bool Inside(int index, int count) => index >= 0 && index < count;

    private CodeDraft Rectangle(int dx, int dz, Place place)
    {
        if (!Has(dx) || !Has(dz))
        {
            throw new InputException(
                place, "dX and dZ of a surface code must each be at least 2; one line of qubits is repetition-D");
        }

        int n = CodeLimits.RequireQubits((long)dx * dz, place);
        string size = dx == dz ? $"{dx}" : $"{dx}x{dz}";
        return CodeDraft.Of($"{Name}-{size}", n, Checks(dx, dz), place, distance: Math.Min(dx, dz));
    }
}
