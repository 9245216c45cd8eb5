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
    public static Pass Pass { get; } = Named("repair", freeOrders: false);

    /// <summary>Narrows the gate orders of <see cref="ChooseTrees.FreeOrders"/>, and adds no flag.</summary>
    public static Pass OrdersOnly { get; } = Named("order-repair", freeOrders: true);

    private static Pass Named(string name, bool freeOrders) => new(name, before =>
    {
        var layout = new LeanLayout(before.Network, before.Context) { FreeOrders = freeOrders };
        int lost = Repair(layout, before.Context.Effort);
        return before.After(name, layout.ToNetwork()) with { LostDistance = lost };
    });

    private static int Repair(LeanLayout layout, int effort)
    {
        layout.KeepPresentGadgets();
        var repair = new DistanceRepair(layout.Code, new TemplateEditor(layout), effort);

        // Where every face has both checks, the two bases pose one problem.
        bool isSelfDual = layout.Choices.All(choice => choice.Face.Checks.Length == 2);
        int Lost(Basis basis) => repair.Run(basis, CodeDistance.Of(layout.Code, basis).Upper);
        return isSelfDual ? 2 * Lost(Basis.X) : Lost(Basis.X) + Lost(Basis.Z);
    }
}
