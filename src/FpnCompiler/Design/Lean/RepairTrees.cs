using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// Spends flags only where the distance needs them; see <see cref="DistanceRepair"/>. A gadget that
/// <see cref="ChooseTrees"/> did not make is first replaced with one that it would.
/// </summary>
internal static class RepairTrees
{
    // From this many qubits on, a search that ignores symmetry is slow and yet misses errors.
    private const int LargeCode = 1000;

    public static Pass Pass { get; } = Named("repair", Repair);

    /// <summary>Narrows the gate orders of <see cref="ChooseTrees.FreeOrders"/>, and adds no flag.</summary>
    public static Pass OrdersOnly { get; } = Named("order-repair", RepairOrders);

    private static Pass Named(string name, Func<Candidate, (LeanLayout, int)> repair) => new(name, before =>
    {
        (LeanLayout layout, int lost) = repair(before);
        return before.After(name, layout.ToNetwork()) with { LostDistance = lost };
    });

    private static (LeanLayout, int Lost) RepairOrders(Candidate before)
    {
        LeanLayout layout = Read(before, freeOrders: true);
        var repair = new DistanceRepair(layout.Code, new TemplateEditor(layout), before.Context.Effort);
        return (layout, Lost(layout, repair.Run));
    }

    /// <summary>Face by face spends fewest flags. If that leaves a doubt, orbit by orbit starts afresh.</summary>
    private static (LeanLayout, int Lost) Repair(Candidate before)
    {
        LeanLayout layout = Read(before);
        if (Bases(layout).All(basis => TryFaceByFace(layout, basis, before.Context.Effort)))
        {
            return (layout, 0);
        }

        layout = Read(before);
        var repair = new OrbitRepair(layout, new FaceOrbits(layout, findsSymmetries: true), before.Context.Effort);
        return (layout, Lost(layout, repair.Run));
    }

    private static bool TryFaceByFace(LeanLayout layout, Basis basis, int effort)
    {
        bool isLarge = layout.Code.N >= LargeCode;
        int distance = CodeDistance.Of(layout.Code, basis).Upper;
        var repair = new DistanceRepair(layout.Code, new TemplateEditor(layout), isLarge ? 1 : effort)
        {
            IsQuick = isLarge,
        };
        if (repair.Run(basis, distance) > 0 || (isLarge && !repair.IsProven))
        {
            return false;
        }

        // Many flags hide errors from the search of the hooks, and not from that of the shortcuts.
        OrbitRepair AsItIs() => new(layout, new FaceOrbits(layout, findsSymmetries: false), effort);
        return repair.IsProven || !AsItIs().HasDoubt(basis, distance);
    }

    private static LeanLayout Read(Candidate before, bool freeOrders = false)
    {
        var layout = new LeanLayout(before.Network, before.Context) { FreeOrders = freeOrders };
        layout.KeepPresentGadgets();
        return layout;
    }

    /// <summary>Where every face has both checks, the two bases pose one problem.</summary>
    private static Basis[] Bases(LeanLayout layout) =>
        layout.Choices.All(choice => choice.Face.Checks.Length == 2) ? [Basis.X] : [Basis.X, Basis.Z];

    private static int Lost(LeanLayout layout, Func<Basis, int, int> repair)
    {
        int[] lost = [.. Bases(layout).Select(basis => repair(basis, CodeDistance.Of(layout.Code, basis).Upper))];
        return lost[0] + lost[^1];
    }
}
