using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Fused;

/// <summary>The designs in which a round of several phases takes one measurement step.</summary>
internal static class FusedDesigns
{
    /// <summary>
    /// A superdense layout, where the code and an existing chip allow one, and each tree design of several phases. Each
    /// comes with its phases in order and then reversed, as the two memories fare differently.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="context">The hardware as it is run, and the effort.</param>
    /// <param name="trees">Designs with separate phases. Those that cannot be fused are passed over.</param>
    public static IEnumerable<ChipDesign> Candidates(
        CssCode code, DesignContext context, IEnumerable<GadgetDesign> trees)
    {
        IEnumerable<GadgetDesign?> rooted = trees.Select(tree => WithDistinctRoots(tree, context));
        GadgetDesign[] prepared = [.. rooted.Prepend(Superdense(code, context)).OfType<GadgetDesign>()];
        foreach (GadgetDesign design in prepared.Concat(prepared.Select(Reversed)))
        {
            ScheduleInvariants.Check(code, design.Schedule, context.Target.Chip);
            var circuit = new FusedCircuit(design.Network, design.Schedule);
            yield return FusedScheduler.Run(circuit, context) with { Passes = design.Passes };
        }
    }

    private static GadgetDesign? Superdense(CssCode code, DesignContext context) =>
        context.Target.Chip is { } chip && SuperdenseLayout.Find(code, chip, context.Effort) is { } network
            ? Scheduled(network, "superdense", [], context)
            : null;

    private static GadgetDesign? WithDistinctRoots(GadgetDesign tree, DesignContext context)
    {
        if (tree.Schedule.Phases.Length < 2)
        {
            return null;
        }

        Network network = context.Target.Chip is null ? DistinctRoots.WithSecondAncillas(tree.Network) : tree.Network;
        Network? rooted = DistinctRoots.Of(network);
        return rooted is null ? null
            : ReferenceEquals(rooted, tree.Network) ? tree
            : Scheduled(rooted, "distinct-roots", tree.Passes, context);
    }

    /// <summary>The fused circuit is timed afresh, so no effort goes into the phases.</summary>
    private static GadgetDesign Scheduled(
        Network network, string pass, ImmutableArray<PassResult> before, DesignContext context)
    {
        NetworkInvariants.Check(network);
        return new GadgetDesign(network, Scheduler.Shallow(network, effort: 0), context.Target)
        {
            Passes = before.Add(new PassResult(pass, network)),
        };
    }

    private static GadgetDesign Reversed(GadgetDesign design)
    {
        int last = design.Network.PhaseCount - 1;
        Network network = design.Network with
        {
            Gadgets = [.. design.Network.Gadgets.Select(gadget => gadget with { Phase = last - gadget.Phase })],
        };
        RoundSchedule schedule = design.Schedule with { Phases = [.. design.Schedule.Phases.Reverse()] };
        return design with
        {
            Network = network,
            Round = design.Round with { Schedule = schedule },
            Passes = design.Passes.Add(new PassResult("reversed-phases", network)),
        };
    }
}
