using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Groups;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>Validates a draft, and makes a code of it.</summary>
internal static class CodeBuilder
{
    /// <exception cref="InputException">The draft is not a code.</exception>
    public static CssCode Build(this CodeDraft draft)
    {
        try
        {
            int n = QubitCount(draft);
            PlacedCheck[] checks = DistinctChecks(MixedGenerators.Separate(draft, n), draft);
            var rules = new CodeRules(n, checks);
            CheckGroup group = Group(n, checks, rules, draft);
            var logicals = LogicalOperators.Of(group);
            RequireK(logicals.X.Length, group, checks.MaxBy(check => check.Place.Line).Place, draft);
            logicals = GivenLogicals.Adopt(draft, logicals, group, rules);
            WarnOfUncheckedQubits(n, group, draft);
            string oneLine =
                string.Concat(draft.Name.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c));
            return new CssCode(oneLine.Trim(), n, group, logicals)
            {
                DeclaredDistance = UnrefutedDistance(logicals, group, draft),
                Warnings = [.. draft.Warnings],
            };
        }
        catch (InputException e) when (e.Place is null)
        {
            // The algebra's limits know no place.
            throw new InputException(draft.Place, e.Cause);
        }
    }

    private static int QubitCount(CodeDraft draft)
    {
        if (draft.Checks.All(check => check.Check.Qubits.IsEmpty))
        {
            Place place = draft.Checks.Count > 0 ? draft.Checks[0].Place : draft.Place;
            throw new InputException(place, "there is no check that acts on a qubit");
        }

        CodeLimits.RequireQubits(draft.N ?? 1, draft.Place);
        int highest = 0;
        foreach ((Check check, Place at) in draft.Checks.Concat(draft.Logicals).Where(one => !one.Check.Qubits.IsEmpty))
        {
            int qubit = check.Qubits[0] < 0 ? check.Qubits[0] : check.Qubits[^1];
            if (qubit < 0 || qubit >= (draft.N ?? CodeLimits.Qubits))
            {
                string range = draft.N is null
                    ? $"qubits count from 0, and the limit is {CodeLimits.Qubits}"
                    : $"the qubits are 0 to {draft.N - 1}";
                throw new InputException(
                    at, FormattableString.Invariant($"qubit {qubit} of {check.Name} is out of range: {range}"));
            }

            highest = Math.Max(highest, qubit);
        }

        return draft.N ?? highest + 1;
    }

    private static PlacedCheck[] DistinctChecks(IEnumerable<PlacedCheck> checks, CodeDraft draft)
    {
        HashSet<ImmutableArray<int>>[] supports = [new(SupportComparer.Instance), new(SupportComparer.Instance)];
        HashSet<string> names = [];
        List<PlacedCheck> kept = [];
        List<string> empty = [];
        List<string> repeated = [];
        foreach (PlacedCheck placed in checks.OrderBy(check => check.Check.Basis))
        {
            Check check = placed.Check;
            if (check.Qubits.IsEmpty)
            {
                empty.Add(check.Name);
            }
            else if (!supports[(int)check.Basis].Add(check.Qubits))
            {
                repeated.Add(check.Name);
            }
            else if (names.Add(check.Name))
            {
                kept.Add(placed);
            }
            else
            {
                throw new InputException(placed.Place, $"two different checks are named {check.Name}");
            }
        }

        draft.WarnOf(empty, "empty checks are left out");
        draft.WarnOf(repeated, "checks that repeat an earlier one are left out");
        return [.. kept];
    }

    private static CheckGroup Group(int n, PlacedCheck[] placed, CodeRules rules, CodeDraft draft)
    {
        ImmutableArray<Check> checks = [.. placed.Select(check => check.Check)];
        foreach (PlacedCheck z in placed.Where(check => check.Check.Basis == Basis.Z))
        {
            if (rules.Anticommutation(z) is { } cause)
            {
                throw new InputException(z.Place, cause + AnticommutingChecks.Explain(draft, n, checks));
            }
        }

        if (placed.Any(check => check.IsGauge)
            && new CheckGroup(n, checks, mayAnticommute: true) is { GaugeQubits: > 0 } group)
        {
            rules.RequireNoStepsOrColours();
            return group;
        }

        rules.RequireValidSteps();
        rules.RequireValidColours();
        return new CheckGroup(n, FaceColouring.Apply(n, checks), mayAnticommute: false);
    }

    private static void RequireK(int k, CheckGroup group, Place lastCheck, CodeDraft draft)
    {
        if (k == 0)
        {
            int n = group.Matrix(Basis.X).ColumnCount;
            string cause = group.GaugeQubits == 0
                ? $"the checks have rank {n} on {n} qubits"
                : $"{n - group.GaugeQubits} stabilizers and {group.GaugeQubits} gauge qubits take up all {n} qubits";
            throw new InputException(lastCheck, $"k = 0: {cause}, so nothing is encoded");
        }

        if (draft.DeclaredK is { } declared && declared.Value != k)
        {
            throw new InputException(
                declared.Place, $"k is given as {declared.Value}, but the ranks of the checks give {k}");
        }
    }

    private static void WarnOfUncheckedQubits(int n, CheckGroup group, CodeDraft draft)
    {
        (SparseMatrix x, SparseMatrix z) = (group.Matrix(Basis.X).Transposed, group.Matrix(Basis.Z).Transposed);
        draft.WarnOf(
            [.. Enumerable.Range(0, n).Where(qubit => x[qubit].IsEmpty && z[qubit].IsEmpty)],
            "qubits in no check count as unprotected logical qubits, so the distance is 1 (qubits count from 0)");
    }

    // A repetition code's distance is stated for the one basis it protects.
    private static int? UnrefutedDistance(LogicalOperators logicals, CheckGroup group, CodeDraft draft)
    {
        int lightest = Enum.GetValues<Basis>()
            .Where(basis => group.Matrix(basis.Dual()).RowCount > 0)
            .Min(basis => logicals[basis].Min(logical => logical.Length));
        if (lightest < draft.Distance)
        {
            draft.WarnOnce(
                $"the stated distance {draft.Distance} is ignored, since a logical operator has weight {lightest}");
            return null;
        }

        return draft.Distance;
    }
}
