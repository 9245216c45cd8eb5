using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Algorithms.Distance;

namespace FpnCompiler.Codes;

/// <summary>Bounds on the weight of a code's lightest logical operator of one basis.</summary>
/// <remarks>
/// In a subsystem code that is the dressed distance: the operator may be multiplied by gauge operators.
/// </remarks>
/// <param name="Lower">Proved: no logical operator is lighter.</param>
/// <param name="Upper">The weight of <paramref name="Witness"/>.</param>
/// <param name="Witness">The qubits of the lightest logical operator found.</param>
public sealed record CodeDistance(int Lower, int Upper, ImmutableArray<int> Witness)
{
    /// <summary>Whether the bounds meet.</summary>
    public bool IsExact => Lower == Upper;

    /// <summary>
    /// Exact if each qubit is in at most two stabilizers of the other basis. Otherwise an exhaustive search raises the
    /// lower bound and a random one lowers the upper.
    /// <see cref="CssCode.DeclaredDistance"/> plays no part.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="basis">The type of the logical operator: X gives dX.</param>
    /// <param name="timeLimit">
    /// How long to search. Without one, a small fixed amount of work is done, and the result is repeatable.
    /// </param>
    public static CodeDistance Of(CssCode code, Basis basis, TimeSpan? timeLimit = null) => timeLimit is null
        ? code.DefaultDistances[code.IsSelfDual ? 0 : (int)basis] ??= Search(code, basis, null)
        : Search(code, basis, timeLimit);

    /// <summary>The distance, such as <c>6</c>, or its bounds, such as <c>8 to 12 (bounds)</c>.</summary>
    public override string ToString() => IsExact ? $"{Upper}" : $"{Lower} to {Upper} (bounds)";

    private static CodeDistance Search(CssCode code, Basis basis, TimeSpan? timeLimit)
    {
        var duals = new SparseMatrix(code.N, code.Logicals(basis.Dual()));
        ImmutableArray<int> best = code.Logicals(basis).MinBy(logical => logical.Length);
        var bounds = new SearchBounds(1, best.Length, logical => best = [.. logical]);

        // Every logical operator is a sum of these, and sums of even vectors are even.
        bool isEven = code.Matrix(basis).Rows.Concat(code.Logicals(basis)).All(row => row.Length % 2 == 0);
        CodeSearch.Narrow(code.StabilizerMatrix(basis.Dual()), duals, bounds, isEven, timeLimit);
        return new CodeDistance(bounds.Lower, best.Length, best);
    }
}
