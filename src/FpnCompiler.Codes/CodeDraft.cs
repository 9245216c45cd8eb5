using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>A check or logical operator as it was read, with where it stands.</summary>
internal readonly record struct PlacedCheck(Check Check, Place Place)
{
    /// <summary>Whether it was given as a gauge operator, and so may anticommute with others.</summary>
    public bool IsGauge { get; init; }
}

/// <summary>What a reader or family has gathered. <see cref="Build"/> validates it, so that every format gets the same messages.</summary>
internal sealed class CodeDraft(string name, Place place)
{
    private readonly int[] checksSeen = new int[2];
    private readonly List<PlacedCheck> checks = [];
    private readonly List<PlacedCheck> logicals = [];
    private long totalWeight;

    public string Name { get; set; } = name;

    /// <summary>The number of qubits; if null, one more than the highest that is named.</summary>
    public int? N { get; set; }

    public (int Value, Place Place)? DeclaredK { get; set; }

    public int? Distance { get; set; }

    public List<string> Warnings { get; } = [];

    public static CodeDraft Of(string name, int n, IEnumerable<Check> checks, Place place, bool gauges = false)
    {
        var draft = new CodeDraft(name, place) { N = CodeLimits.RequireQubits(n, place) };
        foreach (Check check in checks)
        {
            draft.Add(check, place, gauges);
        }

        return draft;
    }

    public static CodeDraft Of((int N, IEnumerable<Check> Checks) code, Place place) => Of("", code.N, code.Checks, place);

    public void Add(Check check, Place at, bool isGauge = false)
    {
        int index = checksSeen[(int)check.Basis]++;
        check = check.Name.Length > 0 ? check : check with { Name = $"{check.Basis}{index}" };
        totalWeight += check.Qubits.Length;
        string? excess = check.Qubits.Length > CodeLimits.CheckWeight
            ? $"{check.Name} has weight {check.Qubits.Length}, above the limit of {CodeLimits.CheckWeight}"
            : checks.Count == CodeLimits.Checks ? $"there are more checks than the limit of {CodeLimits.Checks}"
            : totalWeight > CodeLimits.TotalWeight ? $"the checks together weigh more than the limit of {CodeLimits.TotalWeight}"
            : null;
        checks.Add(excess is null ? new PlacedCheck(Sorted(check, at), at) { IsGauge = isGauge } : throw new InputException(at, excess));
    }

    public void AddLogical(Basis basis, ImmutableArray<int> qubits, Place at) =>
        logicals.Add(new PlacedCheck(Sorted(new Check(basis, qubits) { Name = $"this logical {basis}" }, at), at));

    public void WarnOnce(string what)
    {
        string warning = $"{place.Source}: {what}";
        Warnings.AddRange(Warnings.Contains(warning) ? [] : [warning]);
    }

    public CssCode Build()
    {
        int n = QubitCount();
        PlacedCheck[] kept = DistinctChecks();
        var rules = new CodeRules(n, kept);
        rules.RequireCommutation();
        CheckGroup group;
        LogicalOperators operators;
        try
        {
            group = Group(n, kept, rules);
            operators = LogicalOperators.Of(group);
        }
        catch (InputException e) when (e.Place is null)
        {
            throw new InputException(place, e.Cause);
        }

        int k = operators.X.Length;
        if (k == 0)
        {
            string cause = group.GaugeQubits == 0
                ? $"the checks have rank {n} on {n} qubits"
                : $"{n - group.GaugeQubits} stabilizers and {group.GaugeQubits} gauge qubits take up all {n} qubits";
            throw new InputException(kept.MaxBy(check => check.Place.Line).Place, $"k = 0: {cause}, so nothing is encoded");
        }

        if (DeclaredK is { } declared && declared.Value != k)
        {
            throw new InputException(declared.Place, $"k is given as {declared.Value}, but the ranks of the checks give {k}");
        }

        logicals.ForEach(rules.RequireCommutes);
        operators = GivenLogicals.Adopt(logicals, operators, group, this);
        WarnOfUncheckedQubits(n, rules);
        DropRefutedDistance(operators, rules);
        string oneLine = string.Concat(Name.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c)).Trim();
        return new CssCode(oneLine, n, group, operators)
        {
            DeclaredDistance = Distance,
            Warnings = [.. Warnings],
        };
    }

    private static CheckGroup Group(int n, PlacedCheck[] kept, CodeRules rules)
    {
        ImmutableArray<Check> all = [.. kept.Select(check => check.Check)];
        if (kept.Any(check => check.IsGauge) && new CheckGroup(n, all, mayAnticommute: true) is { GaugeQubits: > 0 } group)
        {
            rules.RequireNoStepsOrColours();
            return group;
        }

        rules.RequireValidSteps();
        rules.RequireValidColours();
        return new CheckGroup(n, FaceColouring.Apply(n, all), mayAnticommute: false);
    }

    private static Check Sorted(Check check, Place at)
    {
        (int[] qubits, int[] steps) = ([.. check.Qubits], [.. check.Steps]);
        if (steps.Length != 0 && steps.Length != qubits.Length)
        {
            throw new InputException(at, $"{check.Name} has {qubits.Length} qubits but {steps.Length} steps");
        }

        Array.Sort(qubits, steps.Length == 0 ? null : steps);
        for (int i = 1; i < qubits.Length; i++)
        {
            if (qubits[i] == qubits[i - 1])
            {
                throw new InputException(at, $"{check.Name} names qubit {qubits[i]} twice");
            }
        }

        return check with { Qubits = [.. qubits], Steps = [.. steps] };
    }

    private static string Some<T>(IReadOnlyCollection<T> items) =>
        string.Join(", ", items.Take(8)) + (items.Count > 8 ? $" and {items.Count - 8} more" : "");

    private int QubitCount()
    {
        if (checks.TrueForAll(check => check.Check.Qubits.IsEmpty))
        {
            throw new InputException(checks.Count > 0 ? checks[0].Place : place, "there is no check that acts on a qubit");
        }

        CodeLimits.RequireQubits(N ?? 1, place);
        int highest = 0;
        foreach ((Check check, Place at) in checks.Concat(logicals).Where(check => !check.Check.Qubits.IsEmpty))
        {
            int qubit = check.Qubits[0] < 0 ? check.Qubits[0] : check.Qubits[^1];
            if (qubit < 0 || qubit >= (N ?? CodeLimits.Qubits))
            {
                string range = N is null ? $"qubits count from 0, and the limit is {CodeLimits.Qubits}" : $"the qubits are 0 to {N - 1}";
                throw new InputException(at, FormattableString.Invariant($"qubit {qubit} of {check.Name} is out of range: {range}"));
            }

            highest = Math.Max(highest, qubit);
        }

        return N ?? highest + 1;
    }

    private PlacedCheck[] DistinctChecks()
    {
        HashSet<ImmutableArray<int>>[] supports = [new(SupportComparer.Instance), new(SupportComparer.Instance)];
        HashSet<string> names = [];
        List<PlacedCheck> kept = [];
        List<string> empty = [];
        List<string> repeated = [];
        foreach (PlacedCheck placed in checks.OrderBy(check => check.Check.Basis))
        {
            (Check check, Place at) = placed;
            if (check.Qubits.IsEmpty || !supports[(int)check.Basis].Add(check.Qubits))
            {
                (check.Qubits.IsEmpty ? empty : repeated).Add(check.Name);
            }
            else
            {
                kept.Add(
                    names.Add(check.Name) ? placed : throw new InputException(at, $"two different checks are named {check.Name}"));
            }
        }

        Warn(empty, "empty checks are left out");
        Warn(repeated, "checks that repeat an earlier one are left out");
        return [.. kept];
    }

    private void WarnOfUncheckedQubits(int n, CodeRules rules)
    {
        (SparseMatrix x, SparseMatrix z) = (rules.Matrix(Basis.X).Transposed, rules.Matrix(Basis.Z).Transposed);
        int[] bare = [.. Enumerable.Range(0, n).Where(qubit => x[qubit].IsEmpty && z[qubit].IsEmpty)];
        Warn(bare, "qubits in no check count as unprotected logical qubits, so the distance is 1 (qubits count from 0)");
    }

    // A repetition code's distance is stated for the one basis it protects.
    private void DropRefutedDistance(LogicalOperators operators, CodeRules rules)
    {
        int lightest = Enum.GetValues<Basis>()
            .Where(basis => rules.Matrix(basis.Dual()).RowCount > 0)
            .Min(basis => operators[basis].Min(logical => logical.Length));
        if (lightest < Distance)
        {
            WarnOnce($"the stated distance {Distance} is ignored, since a logical operator has weight {lightest}");
            Distance = null;
        }
    }

    private void Warn<T>(IReadOnlyCollection<T> items, string what)
    {
        if (items.Count > 0)
        {
            WarnOnce($"{what}: {Some(items)}");
        }
    }
}
