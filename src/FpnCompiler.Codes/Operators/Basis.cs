namespace FpnCompiler.Codes;

/// <summary>The Pauli type of a check, logical operator or measurement.</summary>
public enum Basis
{
    /// <summary>Pauli X.</summary>
    X,

    /// <summary>Pauli Z.</summary>
    Z,
}

/// <summary>Operations on <see cref="Basis"/>.</summary>
internal static class BasisExtensions
{
    /// <summary>The other basis.</summary>
    public static Basis Dual(this Basis basis) => basis == Basis.X ? Basis.Z : Basis.X;
}
