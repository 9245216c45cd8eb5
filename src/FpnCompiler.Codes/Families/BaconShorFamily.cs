namespace FpnCompiler.Codes.Families;

/// <summary>Bacon's subsystem code on a d by d grid: XX on neighbours in a row, ZZ on neighbours in a column.</summary>
internal sealed class BaconShorFamily() : SizedFamily("bacon-shor", "Bacon-Shor subsystem code [[D^2,1,D]]")
{
    protected override bool IsSubsystem => true;

    public override double Qubits(double d) => d * d;

    protected override IEnumerable<Check> Checks(int d) =>
        from basis in Enum.GetValues<Basis>()
        from gap in Enumerable.Range(0, d - 1)
        from line in Enumerable.Range(0, d)
        let first = basis == Basis.X ? (line * d) + gap : (gap * d) + line
        select new Check(basis, [first, first + (basis == Basis.X ? 1 : d)]);
}
