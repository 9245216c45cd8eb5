using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Groups;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Drafts;

/// <summary>Validates the logical operators that a file gives, and completes them to a symplectic basis.</summary>
internal static class GivenLogicals
{
    public static LogicalOperators Adopt(CodeDraft draft, LogicalOperators computed, CheckGroup group, CodeRules rules)
    {
        try
        {
            foreach (PlacedCheck logical in draft.Logicals)
            {
                if (rules.Anticommutation(logical) is { } cause)
                {
                    throw new InputException(logical.Place, cause);
                }
            }

            return Paired([.. draft.Logicals], computed, group, draft);
        }
        catch (InputException e) when (draft.LogicalsAreHints)
        {
            draft.WarnOnce($"its logical operators are passed over, and others are used: {e.Cause}");
            return computed;
        }
    }

    private static LogicalOperators Paired(
        List<PlacedCheck> given, LogicalOperators computed, CheckGroup group, CodeDraft draft)
    {
        var stated = new LogicalOperators(Supports(Basis.X), Supports(Basis.Z));
        if (stated.X.IsEmpty || stated.Z.IsEmpty)
        {
            return given.Count == 0 ? computed : Complete(given[0].Check.Basis);
        }

        var x = new SparseMatrix(group.Matrix(Basis.X).ColumnCount, stated.X);
        if (stated.Z.Index().All(z => x.Times(z.Item.AsSpan()) is [int only] && only == z.Index))
        {
            return stated;
        }

        // Unpaired operators define no logical qubits to keep, but must still span them all.
        _ = (Complete(Basis.X), Complete(Basis.Z));
        draft.WarnOnce(
            "its logical operators are valid but not in anticommuting pairs, so an equivalent paired basis is used");
        return computed;

        Place First(Basis basis) => given.Find(logical => logical.Check.Basis == basis).Place;

        ImmutableArray<ImmutableArray<int>> Supports(Basis basis)
        {
            ImmutableArray<ImmutableArray<int>> supports =
                [.. given.Where(logical => logical.Check.Basis == basis).Select(logical => logical.Check.Qubits)];
            int k = computed.X.Length;
            return supports.IsEmpty || supports.Length == k
                ? supports
                : throw new InputException(
                    First(basis),
                    $"{supports.Length} logical {basis} operators are given, but the checks leave k = {k}; give all or none");
        }

        LogicalOperators Complete(Basis basis) =>
            computed.With(basis, stated[basis], group.StabilizerMatrix(basis.Dual()))
            ?? throw new InputException(
                First(basis), $"the logical {basis} operators are not independent of each other and the checks");
    }
}
