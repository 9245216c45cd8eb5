using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Drafts;

/// <summary>Finds X and Z checks for a group that is CSS though its generators are not, as XXXX and YYYY.</summary>
internal static class MixedGenerators
{
    /// <summary>The draft's checks, with only those parts of its mixed generators that the group needs.</summary>
    public static IEnumerable<PlacedCheck> Separate(CodeDraft draft, int n) => draft.Checks
        .GroupBy(check => check.IsGauge)
        .SelectMany(group => group.Any(check => check.PartOf is not null) ? Separate([.. group], n, draft) : group);

    private static IEnumerable<PlacedCheck> Separate(PlacedCheck[] checks, int n, CodeDraft draft)
    {
        // The group lies within the one that the parts generate, and is CSS exactly when the two have one rank.
        var parts = new Elimination(new SparseMatrix(2 * n, checks.Select(check => Row(check, n))));
        IEnumerable<ImmutableArray<int>> generators =
            from one in checks.Index()
            where one.Item.PartOf is null || one.Item.Check.Basis == Basis.X
            select Row(one.Item, n).AddRange(one.Item.PartOf is null ? [] : Row(checks[one.Index + 1], n));
        if (new Elimination(new SparseMatrix(2 * n, generators)).Rank < parts.Rank)
        {
            PlacedCheck first = Array.Find(checks, check => check.PartOf is not null);
            throw new InputException(
                first.Place,
                $"{first.PartOf} has both X and Z parts, and no choice of generators avoids that: "
                + "this is not a CSS code");
        }

        draft.WarnOnce("some generators have both X and Z parts; the group is CSS, so the parts are measured apart");
        IEnumerable<int> heavyPartsFirst = Enumerable.Range(0, checks.Length)
            .OrderBy(i => checks[i].PartOf is null)
            .ThenByDescending(i => checks[i].Check.Qubits.Length)
            .ThenByDescending(i => i);
        HashSet<int> redundant = parts.RedundantRows([.. heavyPartsFirst]);
        return checks.Where((check, i) => check.PartOf is null || !redundant.Contains(i));
    }

    // The check's row in [X|Z].
    private static ImmutableArray<int> Row(PlacedCheck placed, int n) =>
        placed.Check.Basis == Basis.X ? placed.Check.Qubits : [.. placed.Check.Qubits.Select(qubit => n + qubit)];
}
