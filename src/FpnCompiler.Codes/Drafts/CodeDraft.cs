using FpnCompiler.Files;

namespace FpnCompiler.Codes.Drafts;

/// <summary>A check or logical operator as it was read, with where it stands.</summary>
internal readonly record struct PlacedCheck(Check Check, Place Place)
{
    /// <summary>Whether it was given as a gauge operator, and so may anticommute with others.</summary>
    public bool IsGauge { get; init; }

    /// <summary>The generator with X and Z parts that this is one part of. The Z part follows the X part.</summary>
    public string? PartOf { get; init; }
}

/// <summary>What a reader or family has gathered. It is validated in one place, so all get the same messages.</summary>
internal sealed class CodeDraft(string name, Place place)
{
    private const int MostListed = 8;

    private readonly int[] checksSeen = new int[2];
    private readonly List<PlacedCheck> checks = [];
    private readonly List<PlacedCheck> logicals = [];
    private long totalWeight;

    public string Name { get; set; } = name;

    public Place Place => place;

    /// <summary>The number of qubits; if null, one more than the highest that is named.</summary>
    public int? N { get; set; }

    public (int Value, Place Place)? DeclaredK { get; set; }

    public int? Distance { get; set; }

    public IReadOnlyList<PlacedCheck> Checks => checks;

    public IReadOnlyList<PlacedCheck> Logicals => logicals;

    /// <summary>Whether the checks are the rows of an X and a Z matrix.</summary>
    public bool IsMatrixPair { get; set; }

    /// <summary>Whether logical operators that do not fit are dropped: programs differ in what they call Lx.</summary>
    public bool LogicalsAreHints { get; set; }

    public List<string> Warnings { get; } = [];

    public static CodeDraft Of(
        string name, int n, IEnumerable<Check> checks, Place place, bool gauges = false, int? distance = null)
    {
        var draft = new CodeDraft(name, place) { N = CodeLimits.RequireQubits(n, place), Distance = distance };
        foreach (Check check in checks)
        {
            draft.Add(check, place, gauges);
        }

        return draft;
    }

    public void Add(Check check, Place at, bool isGauge = false) =>
        Add(new PlacedCheck(check, at) { IsGauge = isGauge });

    public void Add(PlacedCheck placed)
    {
        (Check check, Place at) = placed;
        int index = checksSeen[(int)check.Basis]++;
        check = check.Name.Length > 0 ? check : check with { Name = $"{check.Basis}{index}" };
        totalWeight += check.Qubits.Length;
        if (check.Qubits.Length > CodeLimits.CheckWeight)
        {
            throw new InputException(
                at, $"{check.Name} has weight {check.Qubits.Length}, above the limit of {CodeLimits.CheckWeight}");
        }

        if (checks.Count == CodeLimits.Checks)
        {
            throw new InputException(at, $"there are more checks than the limit of {CodeLimits.Checks}");
        }

        if (totalWeight > CodeLimits.TotalWeight)
        {
            throw new InputException(at, $"the checks together weigh more than the limit of {CodeLimits.TotalWeight}");
        }

        checks.Add(placed with { Check = Sorted(check, at) });
    }

    /// <summary>Adds a generator that may have both X and Z parts.</summary>
    public void Add(Pauli pauli, Place at, bool isGauge = false)
    {
        if (pauli.AsCheck() is { } check)
        {
            Add(check, at, isGauge);
            return;
        }

        Add(new PlacedCheck(new Check(Basis.X, pauli.X), at) { IsGauge = isGauge, PartOf = pauli.Name });
        Add(new PlacedCheck(new Check(Basis.Z, pauli.Z), at) { IsGauge = isGauge, PartOf = pauli.Name });
    }

    public void AddLogical(Check logical, Place at) =>
        logicals.Add(new PlacedCheck(Sorted(logical with { Name = $"this logical {logical.Basis}" }, at), at));

    public void WarnOnce(string what)
    {
        string warning = $"{place.Source}: {what}";
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>Warns of some items, naming the first few, unless there are none.</summary>
    public void WarnOf<T>(IReadOnlyCollection<T> items, string what)
    {
        if (items.Count > 0)
        {
            string more = items.Count > MostListed ? $" and {items.Count - MostListed} more" : "";
            WarnOnce($"{what}: {string.Join(", ", items.Take(MostListed))}{more}");
        }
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
}
