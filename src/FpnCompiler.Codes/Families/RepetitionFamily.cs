namespace FpnCompiler.Codes.Families;

/// <summary>The bit-flip repetition code: Z checks alone.</summary>
internal sealed class RepetitionFamily()
    : SizedFamily("repetition", "repetition code of D qubits, against X errors only")
{
    public override bool ProtectsBothBases => false;

    public override double Qubits(double d) => d;

    protected override IEnumerable<Check> Checks(int d) =>
        Enumerable.Range(0, d - 1).Select(qubit => InOrder(Basis.Z, [qubit, qubit + 1]));
}
