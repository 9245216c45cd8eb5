using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// The gate orders that checks of weight 4 or 5 may take on one ancilla, before they have places. Up to the check, a
/// hook error there is a pair of qubits: the first two touched or the last two. An edit forbids pairs, and a check with
/// no order left needs a flag. One flag is then enough, as it takes two faults to hide a pair.
/// </summary>
internal sealed class FlaglessOrderEditor : IGadgetEditor
{
    /// <summary>A lighter check has no hook error heavier than a data error.</summary>
    public const int LeastWeight = 4;
    public const int MostWeight = 5;

    private readonly CssCode code;

    // For each check, the pairs that may come first or last, as masks over its qubits.
    private readonly List<ulong>[] pairs;

    private FlaglessOrderEditor(CssCode code)
    {
        this.code = code;
        ILookup<int, int>[] detectorsAt =
            [.. Enum.GetValues<Basis>().Select(basis => HookModel.DetectorsAt(code, basis))];
        pairs = [.. code.Checks.Select(check => FirstPairs(check.Qubits, detectorsAt[(int)check.Basis]))];
    }

    public int MostAddedFlags => 1;

    /// <summary>The orders that keep the code's distance when each check takes any of its own.</summary>
    public static FlaglessOrderEditor Repaired(CssCode code, int effort)
    {
        var editor = new FlaglessOrderEditor(code);
        var repair = new DistanceRepair(code, editor, effort);
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            repair.Run(basis, CodeDistance.Of(code, basis).Upper);
        }

        return editor;
    }

    public bool NeedsFlag(int check) => Qubits(check).Length >= LeastWeight && pairs[check].Count == 0;

    /// <summary>
    /// The safe orders of a lone ancilla's contacts, given in the check's order; null if any will do or none.
    /// </summary>
    public GateOrder? Allowed(int check, IReadOnlyList<Move> contacts)
    {
        if (pairs[check] is not [ulong first, ..] allowed)
        {
            return null;
        }

        // The moves must be listed in one of the safe orders.
        ulong last = allowed.First(pair => (pair & first) == 0);
        static bool Holds(ulong mask, int slot) => ((mask >> slot) & 1) != 0;
        ImmutableArray<int> slots =
            [.. Enumerable.Range(0, contacts.Count).OrderBy(s => (!Holds(first, s), Holds(last, s)))];

        // An order starts with a subset of an allowed pair, and leaves such a subset to the end.
        ulong all = Everything(check);
        IEnumerable<ulong> starts =
            allowed.SelectMany(pair => new[] { 0UL, pair & (~pair + 1), pair & (pair - 1), pair });
        IEnumerable<ulong> prefixes = starts.SelectMany(start => new[] { start, all ^ start })
            .Select(made => (ulong)HookErrors.MaskOf(slots, slot => Holds(made, slot)));
        return new GateOrder([.. slots.Select(slot => contacts[slot])], prefixes.ToHashSet());
    }

    public IEnumerable<int> Risky(Basis basis) =>
        Enumerable.Range(0, pairs.Length).Where(check => code.Checks[check].Basis == basis && pairs[check].Count > 0);

    public ImmutableArray<int> Qubits(int gadget) => code.Checks[gadget].Qubits;

    public IEnumerable<HookError> SingleFaults(int gadget) => pairs[gadget].Select(pair => new HookError(pair, []));

    public int Faults(int gadget, BigInteger error) =>
        pairs[gadget].Any(pair => IsSame(gadget, pair, error)) ? 1 : HookErrors.Weight(error, Qubits(gadget).Length);

    public bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
    {
        List<ulong> left =
            Usable([.. pairs[gadget].Where(pair => !requirements.Any(r => IsSame(gadget, pair, r.Error)))]);
        if (left.Count == 0 && addedFlags == 0)
        {
            return false;
        }

        pairs[gadget] = left;
        return true;
    }

    /// <summary>
    /// Where hooks spell out a lightest logical operator, each does harm by itself. Those go first, since any other
    /// error leaves a choice of the pair to forbid, and may vanish with them.
    /// </summary>
    public IEnumerable<Witness> ToRepair(IReadOnlyList<Witness> found, int goal)
    {
        int fewestParts = found.Min(witness => witness.Parts.Length);
        return found.Any(witness => witness.Weight <= goal)
            ? found.Where(witness => witness.Weight <= goal)
            : found.Where(witness => witness.Parts.Length == fewestParts);
    }

    /// <summary>Hooks that trip at most two detectors are edges of a matching graph, so they are preferred.</summary>
    private static List<ulong> FirstPairs(ImmutableArray<int> qubits, ILookup<int, int> detectorsAt)
    {
        if (qubits.Length is < LeastWeight or > MostWeight)
        {
            return [];
        }

        bool IsMatchable(ulong pair) => Supports.Flipped(detectorsAt, HookErrors.Select(qubits, pair)).Length <= 2;
        IEnumerable<ulong> masks = Enumerable.Range(0, 1 << qubits.Length).Select(mask => (ulong)mask);
        List<ulong> all = [.. masks.Where(mask => BitOperations.PopCount(mask) == 2)];
        return Usable([.. all.Where(IsMatchable)]) is { Count: > 0 } matchable ? matchable : all;
    }

    /// <summary>The pairs that leave room for another at the other end of an order.</summary>
    private static List<ulong> Usable(List<ulong> offered) =>
        [.. offered.Where(pair => offered.Any(other => (pair & other) == 0))];

    private ulong Everything(int check) => (1UL << Qubits(check).Length) - 1;

    private bool IsSame(int check, ulong a, BigInteger b) => a == b || (a ^ b) == Everything(check);
}
