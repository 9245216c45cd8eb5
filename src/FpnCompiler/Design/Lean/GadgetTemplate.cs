using System.Numerics;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// A gadget's tree and gate orders before it is laid on a check. Qubits 0 to weight - 1 are slots for data qubits, the
/// flags follow, and the root is last.
/// </summary>
internal sealed class GadgetTemplate
{
    // Beyond this many moves an ancilla has too many prefixes to try.
    private const int MostMovesToRelax = 8;

    // Without a table, shortcuts are listed by a search that grows with their faults and with the gadget.
    private const int MostListedFaults = 5;
    private const int MostListedWeight = 64;

    private readonly ShortcutTable? table;
    private readonly FaultCut? cut;

    public GadgetTemplate(Gadget gadget)
    {
        Gadget = gadget;
        Depth = Finish(gadget.Root, 0);
        ImmutableArray<int> slots = [.. Enumerable.Range(0, Weight)];
        if (gadget.Root <= ShortcutTable.MaxBits)
        {
            table = new ShortcutTable(Weight, gadget.Links.Length);
            foreach (int[] hook in HookErrors.Of(gadget))
            {
                if (table.Add(Mask(hook)))
                {
                    UsefulHooks = UsefulHooks.Add(HookErrors.Split(hook, slots));
                }
            }

            Shortcuts = [.. table.Shortcuts()];
        }
        else
        {
            cut = new FaultCut(gadget with { Contacts = [.. gadget.Contacts.OrderBy(contact => contact.Data)] });
        }
    }

    public Gadget Gadget { get; }

    public int Weight => Gadget.Contacts.Length;

    /// <summary>The layers it takes with no other gadget about.</summary>
    public int Depth { get; }

    public bool HasTable => table is not null;

    /// <summary>The hook errors that its table did not have already; empty if it is too large to have one.</summary>
    public ImmutableArray<HookError> UsefulHooks { get; } = [];

    /// <summary>Empty if it is too large to have a table.</summary>
    public ImmutableArray<Shortcut> Shortcuts { get; } = [];

    /// <summary>Its shortcuts, or without a table those of few faults.</summary>
    public IReadOnlyList<Shortcut> ListedShortcuts => field ??=
        cut is null || Weight > MostListedWeight ? Shortcuts : [.. cut.Shortcuts(MostListedFaults)];

    public bool ListsAllShortcuts => HasTable || Weight / 2 <= MostListedFaults + 1;

    /// <summary>Whether its faults may do more harm than data errors.</summary>
    public bool IsRisky => !Shortcuts.IsEmpty || cut is not null;

    /// <summary>What its single faults leave on the slots and flags, but for data errors.</summary>
    public IEnumerable<HookError> SingleFaults => HasTable
        ? UsefulHooks.Concat(Enumerable.Range(Weight, Gadget.Links.Length).Select(flag => new HookError(0, [flag])))
        : HookErrors.Of(Gadget).Select(hook => HookErrors.Split(hook, [.. Enumerable.Range(0, Weight)]));

    /// <summary>The gadget with every further gate order allowed that opens no new shortcut.</summary>
    public Gadget Relaxed => field ??= HasTable ? Relax() : Gadget;

    /// <summary>The fewest faults that leave this error on the slots with no flag raised.</summary>
    public int Faults(BigInteger error) => table?[(int)error] ?? cut!.Faults(error);

    private static int Mask(int[] qubits) => qubits.Sum(qubit => 1 << qubit);

    private int Finish(int ancilla, int start)
    {
        Dictionary<int, int> finished = [];
        int time = start;
        foreach (Move move in HookErrors.OrderOf(Gadget, ancilla))
        {
            time = 1 + (move.Kind == MoveKind.Close ? Math.Max(time, finished[move.Far]) : time);
            if (move.Kind == MoveKind.Open)
            {
                finished[move.Far] = Finish(move.Far, time);
            }
        }

        return time;
    }

    private Gadget Relax()
    {
        var grown = new ShortcutTable(Weight, Gadget.Links.Length);
        foreach (int[] hook in HookErrors.Of(Gadget))
        {
            grown.Add(Mask(hook));
        }

        GateOrder Widened(GateOrder order) => order.Moves.Length > MostMovesToRelax ? order : Relax(order, grown);
        return Gadget with { Orders = [.. Gadget.Orders.Select(Widened)] };
    }

    private GateOrder Relax(GateOrder order, ShortcutTable grown)
    {
        int count = order.Moves.Length;
        HashSet<ulong> allowed = [.. order.Prefixes];
        for (ulong prefix = 0; prefix < 1UL << count; prefix++)
        {
            bool Made(Move move) => ((prefix >> order.Moves.IndexOf(move)) & 1) != 0;
            bool possible = order.Moves.All(
                move => move.Kind != MoveKind.Close || !Made(move) || Made(move with { Kind = MoveKind.Open }));
            int hook = Mask(HookErrors.After(Gadget, order, prefix));
            if (possible && Enumerable.Range(0, count).Any(i => allowed.Contains(prefix & ~(1UL << i)))
                && grown.IsHarmless(hook))
            {
                grown.Add(hook);
                allowed.Add(prefix);
            }
        }

        // Prefixes that no whole order extends would only send the scheduler into dead ends.
        foreach (ulong prefix in allowed.OrderDescending().Skip(1).ToList())
        {
            if (!Enumerable.Range(0, count).Any(i => ((prefix >> i) & 1) == 0 && allowed.Contains(prefix | (1UL << i))))
            {
                allowed.Remove(prefix);
            }
        }

        return new GateOrder(order.Moves, allowed);
    }
}
