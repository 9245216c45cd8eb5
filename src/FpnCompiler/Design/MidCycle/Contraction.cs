using FpnCompiler.Design.Placement;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// A choice of trees for a patch: for each step and check, one or none. The trees of a step always fit together. A tree
/// is placed by evicting those that it clashes with, which are then placed again in turn.
/// </summary>
internal sealed class Contraction
{
    private const int EvictionCost = 10 * ChipGraph.Unit;

    // A check that is measured in another step too needs no new tree.
    private const int SecondReadingCost = ChipGraph.Unit;
    private const int Noise = 3 * ChipGraph.Unit;

    private readonly ContractionTree?[][] trees;

    public Contraction(TreeCatalog catalog, int steps)
        : this(catalog, [.. Enumerable.Range(0, steps).Select(_ => new ContractionTree?[catalog.CheckCount])])
    {
    }

    private Contraction(TreeCatalog catalog, ContractionTree?[][] trees) => (Catalog, this.trees) = (catalog, trees);

    public TreeCatalog Catalog { get; }

    public int StepCount => trees.Length;

    private IEnumerable<int> Steps => Enumerable.Range(0, StepCount);

    public ContractionTree? this[int step, int check]
    {
        get => trees[step][check];
        set => trees[step][check] = value;
    }

    /// <summary>Whether a check takes in its spare qubit.</summary>
    public bool UsesSpare(int check) => trees.Any(step => step[check] is { } tree && Catalog.UsesSpare(check, tree));

    /// <summary>The checks whose trees here would clash with this one.</summary>
    public IEnumerable<int> Clashes(int step, int check, ContractionTree tree) =>
        Catalog.Neighbours[check].Where(other => trees[step][other]?.Fits(tree) == false);

    /// <summary>
    /// Gives a tree to each of these checks, and to each that is evicted on the way, by the min-conflicts heuristic
    /// (Minton et al., 1992). False if that takes more placements than allowed, which leaves some check unmeasured.
    /// </summary>
    /// <param name="missing">Checks and steps. A check that is a stabilizer by itself may go to any step.</param>
    /// <param name="placements">The most trees to place.</param>
    /// <param name="random">Breaks ties.</param>
    /// <param name="evictions">The extra weight of evicting each check. It grows with each placement.</param>
    public bool Complete(IEnumerable<(int, int)> missing, int placements, Random random, int[]? evictions = null)
    {
        evictions ??= new int[Catalog.CheckCount];
        Queue<(int Step, int Check)> waiting = new(missing);
        while (waiting.TryDequeue(out (int Step, int Check) next))
        {
            int check = next.Check;
            IEnumerable<int> steps = Catalog.Groups[check].Length > 1 ? [next.Step] : Steps;
            if (steps.Any(step => trees[step][check] is not null))
            {
                continue;
            }

            if (--placements < 0 || Catalog.Trees[check].Length == 0)
            {
                return false;
            }

            (int step, ContractionTree tree) = steps.SelectMany(_ => Catalog.Trees[check], (step, tree) => (step, tree))
                .MinBy(choice => Cost(choice.step, check, choice.tree, evictions) + random.Next(Noise));
            evictions[check]++;
            Place(step, check, tree).ForEach(waiting.Enqueue);
        }

        return true;
    }

    /// <summary>
    /// A copy in which one check, drawn at random, has another tree or none in some step; null if that fails.
    /// </summary>
    public Contraction? Changed(Random random)
    {
        // Enough for a change to run along a whole row of a large patch.
        const int MostPlacements = 24;
        const int Reluctance = 100;
        var copy = new Contraction(Catalog, Array.ConvertAll(trees, ofStep => ofStep.ToArray()));
        (int step, int check) = (random.Next(StepCount), random.Next(Catalog.CheckCount));
        int[] evictions = new int[Catalog.CheckCount];
        evictions[check] = Reluctance;
        bool isAlone = Catalog.Groups[check].Length == 1;
        ContractionTree? old = trees[step][check];
        if (isAlone && old is not null && Steps.Count(s => trees[s][check] is not null) > 1 && random.Next(2) == 0)
        {
            copy[step, check] = null;
            return copy;
        }

        // The more noise, the bolder the change.
        int noise = Noise << random.Next(5);
        ContractionTree? tree = Catalog.Trees[check].Where(other => other != old)
            .MinBy(other => Cost(step, check, other, evictions) + random.Next(noise));
        if (tree is null || (old is null && !isAlone))
        {
            return null;
        }

        return copy.Complete(copy.Place(step, check, tree), MostPlacements, random, evictions) ? copy : null;
    }

    private int Cost(int step, int check, ContractionTree tree, int[] evictions)
    {
        int cost = 0;
        List<Fold> shared = [];
        foreach (int other in Catalog.Neighbours[check])
        {
            if (trees[step][other] is not { } theirs)
            {
                continue;
            }

            if (theirs.Fits(tree))
            {
                shared.AddRange(theirs.Folds);
                continue;
            }

            bool isSecond = Catalog.Groups[other].Length == 1 && trees.Count(ofStep => ofStep[other] is not null) > 1;
            cost += isSecond ? SecondReadingCost : EvictionCost * (1 + evictions[other]);
        }

        return cost + Catalog.Cost(tree, shared.Contains);
    }

    /// <summary>Sets a tree, and gives the steps and checks that it evicts.</summary>
    private List<(int Step, int Check)> Place(int step, int check, ContractionTree tree)
    {
        List<(int Step, int Check)> evicted = [.. Clashes(step, check, tree).Select(other => (step, other))];

        // A spare qubit's own check is measured in the other steps, so the check that takes it in cannot be.
        evicted.AddRange(Steps.Where(other => other != step && trees[other][check] is { } own
            && (Catalog.UsesSpare(check, tree) || Catalog.UsesSpare(check, own))).Select(other => (other, check)));
        evicted.ForEach(gone => trees[gone.Step][gone.Check] = null);
        trees[step][check] = tree;
        return evicted;
    }
}
