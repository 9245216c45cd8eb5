using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Groups;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Drafts;

/// <summary>Says what checks that anticommute may be, other than a mistake.</summary>
internal static class AnticommutingChecks
{
    /// <summary>Sentences to append to the message; empty if no other reading fits.</summary>
    public static string Explain(CodeDraft draft, int n, ImmutableArray<Check> checks)
    {
        const string halves = "the X and Z halves of a code that is not CSS, since they commute row by row";
        const string gauges = "gauge operators: for a subsystem code, give them under `gauges:` in a YAML spec";
        return (AreHalves(draft, n), !draft.Checks.Any(check => check.IsGauge) && HaveStabilizers(n, checks)) switch
        {
            (true, true) => $". These may be {halves}; or {gauges}",
            (true, false) => $". These are {halves}; only CSS codes are compiled",
            (false, true) => $". These may be {gauges}",
            _ => "",
        };
    }

    // The rows of [X|Z] commute exactly when X times the transpose of Z is symmetric.
    private static bool AreHalves(CodeDraft draft, int n)
    {
        (SparseMatrix x, SparseMatrix z) = (Matrix(Basis.X), Matrix(Basis.Z));
        return draft.IsMatrixPair && x.RowCount == z.RowCount && x.RowCount > 1
            && Enumerable.Range(0, x.RowCount).All(row => x.Times(z[row]).SequenceEqual(z.Times(x[row])));

        SparseMatrix Matrix(Basis basis) =>
            new(n, draft.Checks.Where(placed => placed.Check.Basis == basis).Select(placed => placed.Check.Qubits));
    }

    private static bool HaveStabilizers(int n, ImmutableArray<Check> checks)
    {
        try
        {
            return !new CheckGroup(n, checks, mayAnticommute: true).Stabilizers.IsEmpty;
        }
        catch (InputException)
        {
            // Past the limits of a subsystem code, the hint would not help.
            return false;
        }
    }
}
