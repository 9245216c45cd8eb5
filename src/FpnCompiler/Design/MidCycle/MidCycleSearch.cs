using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Protocols;

namespace FpnCompiler.Design.MidCycle;

/// <summary>A figure that rises with a memory's logical error rate, and its work in faults of a model.</summary>
internal delegate (double Score, long Work) MemoryScore(ChipDesign design, Basis memory);

/// <summary>
/// Designs mid-cycle circuits. It finds places for the code and first trees for each, and improves the best of them by
/// local changes. Work is counted and never timed, so the result depends on the arguments alone.
/// </summary>
internal sealed class MidCycleSearch
{
    // For each unit of effort: the places on a grid, those of them that get many starts, how many, and how many of
    // those are judged.
    private const int Places = 16;
    private const int GoodPlaces = 4;
    private const int FewStarts = 2;
    private const int ManyStarts = 32;
    private const int JudgedStarts = 10;
    private const int Annealings = 2;

    // Two layers fold a square. Defects need a third, and a cluster of them may need more.
    private static readonly int[] GridLayers = [3, 4, 5];

    // The changes tried are shared equally among stages, in each of which so many of the best trials go on.
    private static readonly int[] Survivors = [4, 2, 1, 1];
    private const int ChangesPerCheck = 30;
    private const long MostWork = 15_000_000;

    // A last layer saves its time only once all its gates have gone, so each of a few counts a little before that.
    private const int FewGates = 12;
    private const double LateGateCost = 0.004;

    // Two steps that unfold and fold in two layers each. A shallower round may be one in which the gates cancel.
    private const int OrdinaryLayers = 8;

    private readonly CssCode code;
    private readonly Target target;
    private readonly int effort;
    private readonly MemoryScore score;
    private readonly PartCosts costs;

    private MidCycleSearch(CssCode code, Target target, int effort, MemoryScore score)
    {
        (this.code, this.target, this.effort, this.score) = (code, target, effort, score);
        costs = new PartCosts(target.Chip);
    }

    private int? MaxDegree => target.Chip is null ? target.MaxDegree : null;

    /// <summary>The best design found, with or without reset; null if the code does not fit or has no trees.</summary>
    /// <param name="code">The code.</param>
    /// <param name="target">The chip, or the degree limit.</param>
    /// <param name="effort">Scales the searches; at least 1.</param>
    /// <param name="score">What to lower, summed over the two memories.</param>
    public static MidCycleDesign? Run(CssCode code, Target target, int effort, MemoryScore score)
    {
        using Progress? stage = Progress.Begin("choosing contraction trees");
        var search = new MidCycleSearch(code, target, effort, score);
        Trial[] trials = search.OnGrid() is [_, ..] onGrid ? onGrid : search.OnOwnQubits();
        return trials.Length == 0 ? null : search.Improved(trials).Design;
    }

    private static Trial[] Best(IEnumerable<Trial> trials, int count) =>
        [.. trials.OrderBy(trial => trial.Score).Take(count)];

    private static IEnumerable<Contraction> Starts(TreeCatalog catalog, int firstSeed, int count) =>
        Enumerable.Range(firstSeed, count).Select(seed => Rows.Of(catalog, new Random(seed))).OfType<Contraction>();

    private static (int Layers, int Gates) Size(MidCycleRound round) =>
        (round.Phases.Sum(phase => phase.Layers.Length), round.Phases.Sum(p => p.Layers.Sum(layer => layer.Length)));

    private Trial[] OnGrid()
    {
        Patch[] patches = [.. GridPatches.Of(code, target, costs, effort * Places)];
        foreach (int layers in GridLayers)
        {
            Trial[][] ofPatches = InParallel.Map<Patch, Trial[]>(
                patches, patch => [.. Starts(new TreeCatalog(patch, costs, layers), 0, FewStarts).Select(InBestMode)]);
            Trial[] good = Best(ofPatches.SelectMany(trials => Best(trials, 1)), effort * GoodPlaces);
            if (good.Length > 0)
            {
                return [.. good, .. InParallel.Map(good, MoreStarts).SelectMany(trials => trials)];
            }
        }

        return [];
    }

    private Trial[] MoreStarts(Trial trial) =>
    [
        .. Starts(trial.Trees.Catalog, FewStarts, ManyStarts).OrderBy(trees => Size(BridgeRouting.Round(trees)))
            .Take(JudgedStarts).Select(trees => Judged(trees, trial.Design.Target)),
    ];

    private Trial[] OnOwnQubits()
    {
        Patch?[] patches = target.Chip is { } chip
            ? InParallel.Map([.. Enumerable.Range(0, effort * Annealings)], i => OwnQubitPatch.Placed(code, chip, i))
            : [OwnQubitPatch.Designed(code)];
        Contraction?[] trees =
            InParallel.Map([.. patches.OfType<Patch>()], p => ContractionSolver.Solve(p, costs, MaxDegree, effort));
        return [.. trees.OfType<Contraction>().Select(InBestMode)];
    }

    private Trial Improved(Trial[] trials)
    {
        Trial first = trials[0];
        long changes = effort * Math.Min(ChangesPerCheck * first.Trees.Catalog.CheckCount, MostWork / first.Work);
        var random = new Random(0);
        foreach (int count in Survivors)
        {
            trials = Best(trials, count);
            long each = changes / Survivors.Length / trials.Length;
            trials = Array.ConvertAll(trials, trial => Improved(trial, each, random));
        }

        return InBestMode(trials[0].Trees);
    }

    private Trial Improved(Trial best, long changes, Random random)
    {
        // Many changes only move a gate to another layer, and give a circuit that has been judged.
        Dictionary<string, double> scores = new() { [best.Design.Schedule.ToString()] = best.Score };
        for (long change = 0; change < changes; change++)
        {
            if (best.Trees.Changed(random) is not { } trees)
            {
                continue;
            }

            MidCycleDesign design = Design(trees, best.Design.Target);
            if (Size(design.Round).Layers > Math.Max(OrdinaryLayers, Size(best.Design.Round).Layers))
            {
                // A further layer makes every qubit wait, which one change hardly ever makes up for.
                continue;
            }

            string circuit = design.Schedule.ToString();
            if (!scores.TryGetValue(circuit, out double changed))
            {
                scores[circuit] = changed = Judged(design).Score;
            }

            best = changed <= best.Score ? new Trial(trees, design, changed, best.Work) : best;
        }

        return best;
    }

    private Trial InBestMode(Contraction trees)
    {
        Target[] modes = target.HasReset ? [target, target with { HasReset = false }] : [target];
        return Best(modes.Select(mode => Judged(trees, mode)), 1)[0];
    }

    private MidCycleDesign Design(Contraction trees, Target mode)
    {
        MidCycleRound round = BridgeRouting.Round(trees);
        return new MidCycleDesign(code, target.Chip is null ? round.Renumbered() : round, mode);
    }

    private Trial Judged(Contraction trees, Target mode)
    {
        MidCycleDesign design = Design(trees, mode);
        (double total, long work) = Judged(design);
        return new Trial(trees, design, total, work);
    }

    private (double Score, long Work) Judged(MidCycleDesign design)
    {
        if (design.MaxDegree() > MaxDegree)
        {
            return (double.PositiveInfinity, 1);
        }

        (double Score, long Work)[] memories = InParallel.Map(Enum.GetValues<Basis>(), basis => score(design, basis));
        int late = design.Round.Phases.Sum(phase => Math.Min(FewGates, phase.Layers.LastOrDefault([]).Length));
        double total = memories.Sum(memory => memory.Score) * (1 + (LateGateCost * late));
        return (total, Math.Max(1, memories.Sum(memory => memory.Work)));
    }

    /// <summary>Trees, their circuit, its score, of which less is better, and the work of scoring it.</summary>
    private sealed record Trial(Contraction Trees, MidCycleDesign Design, double Score, long Work);
}
