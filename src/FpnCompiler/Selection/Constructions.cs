using FpnCompiler.Design;
using FpnCompiler.Design.Fused;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;

namespace FpnCompiler.Selection;

/// <summary>The designs that compete, before the last choices of how they use the hardware.</summary>
internal static class Constructions
{
    // Fusing takes seconds for each layout.
    private const int LayoutsToFuse = 2;

    /// <exception cref="InputException">The code fits the target in no way.</exception>
    public static Entry[] Of(Judge judge) => judge.Options.Target.Chip is null ? ToDesign(judge) : OnChip(judge);

    private static Entry[] ToDesign(Judge judge)
    {
        Strategy[] strategies = [Strategy.Fast, Strategy.Compact, Strategy.Paper];
        (string Origin, GadgetDesign Design)[] trees =
            InParallel.Map(strategies, strategy => (strategy.Name(), Trees(judge, strategy)));
        Entry[] entries = Entered(judge, trees, Fused(judge, trees[..2].DistinctBy(tree => $"{tree.Design.Network}")));
        IEnumerable<Entry> lean = entries.Where(entry => entry.Origin is "fast" or "compact")
            .DistinctBy(entry => $"{entry.Design.Schedule}");
        return [.. entries, .. lean.Select(entry => Retiming.Of(entry, judge)).OfType<Entry>()];
    }

    private static Entry[] OnChip(Judge judge)
    {
        (string Origin, GadgetDesign Design) fast = (Strategy.Fast.Name(), Trees(judge, Strategy.Fast));
        if (!judge.CanRun(fast.Design))
        {
            return Entered(judge, [fast], Fused(judge, [fast]));
        }

        Entry usual = Entered(judge, [fast], [])[0];
        Entry[] layouts = new Placements(Tuning.InBestModes(usual, judge)[0], judge).Search();
        var toFuse = layouts.Take(LayoutsToFuse).Select(layout => (layout.Origin, (GadgetDesign)layout.Design));
        return [usual, .. layouts, .. Fused(judge, toFuse)];
    }

    private static GadgetDesign Trees(Judge judge, Strategy strategy)
    {
        using Progress? stage = Progress.Begin($"designing with {strategy.Name()}");
        return Strategies.Design(judge.Code, judge.Options with { Strategy = strategy });
    }

    /// <summary>The trees that the device can run, and the others. The first trees are the default.</summary>
    /// <exception cref="InputException">It can run none, and there are no others.</exception>
    private static Entry[] Entered(Judge judge, (string Origin, GadgetDesign Design)[] trees, Entry[] others)
    {
        var runnable = trees.Where(tree => judge.CanRun(tree.Design) || (others.Length == 0 && tree == trees[0]));
        Entry[] entries = InParallel.Map(
            [.. runnable], tree => judge.Enter(tree.Origin, tree.Design) with { IsDefault = tree == trees[0] });
        return [.. entries, .. others];
    }

    private static Entry[] Fused(Judge judge, IEnumerable<(string Origin, GadgetDesign Design)> trees)
    {
        using Progress? stage = Progress.Begin("fusing phases");
        Entry[] Enter(string origin, IEnumerable<FusedDesign> designs) =>
            [.. designs.Select(design => judge.Enter(design.IsReversed ? $"{origin} reversed" : origin, design))];
        DesignContext Context(Target target) => new(target, judge.Options.Effort, judge.Options.ShareFlags);

        Target target = trees.Select(tree => tree.Design.Target).FirstOrDefault(judge.Options.Target);
        FusedDesign[] own = [.. FusedDesigns.FromChecks(judge.Code, Context(target))];

        // Flags that were shared with no thought of fusing can lose distance in ways that a short search misses.
        bool IsOutdone(GadgetDesign tree) => target.Chip is null
            && own.Any(design => design.LostDistance == 0 && design.Qubits().Length <= tree.Qubits().Length);
        Entry[][] fused = InParallel.Map(
            [.. trees.Where(tree => !IsOutdone(tree.Design))],
            tree => Enter($"fused {tree.Origin}", FusedDesigns.Of(tree.Design, Context(tree.Design.Target))));
        return [.. Enter(target.Chip is null ? "fused symmetric" : "superdense", own), .. fused.SelectMany(e => e)];
    }
}
