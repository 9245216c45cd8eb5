using System.Diagnostics;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Distance;

namespace FpnCompiler.Codes;

/// <summary>Bounds on the weight of a code's lightest logical operator of one basis.</summary>
/// <param name="Lower">Proved: no logical operator is lighter.</param>
/// <param name="Upper">The weight of <paramref name="Witness"/>.</param>
/// <param name="Witness">The qubits of the lightest logical operator found.</param>
public sealed record CodeDistance(int Lower, int Upper, ImmutableArray<int> Witness)
{
    // Rough counts of word operations. Each search gets slices that double, so an easy code ends early.
    private const long FirstSlice = 1 << 16;
    private const long LastDefaultSlice = 1 << 25;
    private const long LongestSlice = 1L << 50;

    /// <summary>Whether the bounds meet.</summary>
    public bool IsExact => Lower == Upper;

    /// <summary>
    /// Exact if each qubit is in at most two checks of the other basis. Otherwise an exhaustive search raises the lower bound and a
    /// random one lowers the upper. <see cref="CssCode.DeclaredDistance"/> plays no part.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="basis">The type of the logical operator: X gives dX.</param>
    /// <param name="timeLimit">How long to search. Without one, a small fixed amount of work is done, and the result is repeatable.</param>
    public static CodeDistance Of(CssCode code, Basis basis, TimeSpan? timeLimit = null) => timeLimit is null
        ? code.DefaultDistances[code.IsSelfDual ? 0 : (int)basis] ??= Search(code, basis, null)
        : Search(code, basis, timeLimit);

    /// <summary>The distance, such as <c>6</c>, or its bounds, such as <c>8 to 12 (bounds)</c>.</summary>
    public override string ToString() => IsExact ? $"{Upper}" : $"{Lower} to {Upper} (bounds)";

    private static CodeDistance Search(CssCode code, Basis basis, TimeSpan? timeLimit)
    {
        SparseMatrix checks = code.Matrix(basis.Dual());
        var duals = new SparseMatrix(code.N, code.Logicals(basis.Dual()));
        ImmutableArray<int> best = code.Logicals(basis).MinBy(logical => logical.Length);
        if (checks.Transposed.MaxRowWeight <= 2)
        {
            best = new ShortestCycle(checks).Find(duals, best);
            return new CodeDistance(best.Length, best.Length, best);
        }

        long started = Stopwatch.GetTimestamp();
        bool Expired() => Stopwatch.GetElapsedTime(started) >= timeLimit;
        var random = new InformationSetSearch(checks, duals);
        var exhaustive = new ClusterSearch(code, basis, duals);
        for (long slice = FirstSlice;
            exhaustive.Lower < best.Length && slice <= (timeLimit is null ? LastDefaultSlice : LongestSlice) && !Expired();
            slice *= 2)
        {
            // Long searches gain far more from the exhaustive side.
            best = random.Improve(best, new WorkBudget(slice > LastDefaultSlice ? slice / 8 : slice, Expired));
            best = exhaustive.Advance(best, new WorkBudget(slice, Expired));
        }

        return new CodeDistance(exhaustive.Lower, best.Length, best);
    }
}
