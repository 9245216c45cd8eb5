using FpnCompiler.Design.Passes;

namespace FpnCompiler.Design.Placement;

/// <summary>What every compilation for an existing chip does.</summary>
internal sealed class PlacementStrategy : StrategyDefinition
{
    /// <summary>
    /// The search ranks layouts by what the repair makes of them, so its three steps run as one pass.
    /// </summary>
    private static readonly Pass Placement = new("placement", before =>
    {
        (Target target, int effort, _) = before.Context;
        PlacedNetwork placed =
            Placer.Place(before.Network.Code, target.Chip!, effort, fewestPhases: !target.MidCircuitResults);
        Candidate after = before
            .After("placement/routing", placed.Routed)
            .After("placement/orders", placed.Ordered)
            .After("placement/repair", placed.Network);
        return after with { LostDistance = placed.Rank.LostDistance };
    });

    public override Pass[][] Sequences => [[Placement]];

    public override Pass[] LastPasses => [];
}
