using FpnCompiler.Files;

namespace FpnCompiler.Design.Placement;

/// <summary>Anneals layouts of one phase, then two, and so on, until another phase brings no gain.</summary>
internal sealed class PhaseSearch
{
    private const int MostGaps = 3;
    private const int Refined = 2;
    private const int MostRefinements = 5;

    // Couplers between two qubits of one check, in the first drawing: 2 suits a square lattice, and sparser chips need
    // more.
    private static readonly double[] Spacings = [2, 3, 2.5, 3.5, 4];

    private readonly PlacementProblem problem;
    private readonly ChipGraph graph;
    private readonly InitialPlacement initial;
    private readonly int[]? nearlyDirect;
    private readonly Random random = new(1);
    private PlacedNetwork? best;
    private int runs;

    /// <param name="problem">The code.</param>
    /// <param name="graph">A connected part of the chip, with more nodes than the code has qubits.</param>
    public PhaseSearch(PlacementProblem problem, ChipGraph graph)
    {
        (this.problem, this.graph, initial) = (problem, graph, new InitialPlacement(problem.Tanner, graph));
        nearlyDirect = DirectEmbedding.Find(problem.Tanner, graph, MostGaps, problem.Effort)?[..problem.Code.N];
        Leaves = initial.Leaves();
    }

    /// <summary>The length of one annealing run, for each qubit and check of the code.</summary>
    public long WorkPerVertex { get; init; } = 100_000;

    /// <inheritdoc cref="InitialPlacement.Leaves"/>
    public List<int> Leaves { get; }

    /// <summary>The best candidate, or null if no layout was found.</summary>
    /// <param name="fewestPhases">Whether to stop at the first number of phases that fits.</param>
    public PlacedNetwork? Run(bool fewestPhases)
    {
        // Where there may be no layout at all, a phase for each check settles the matter.
        int checks = problem.Code.Checks.Length;
        int Next(int phases) =>
            phases < 3 ? phases + 1 : best is null && Leaves.Count < problem.Code.N ? checks : phases * 3 / 2;
        for (int phases = problem.LeastPhases; ; phases = Math.Min(checks, Next(phases)))
        {
            // Distance that is still lost may come back with the room that further phases give.
            bool noGain = !Offer(phases, FreshRoutings(phases)) && (best?.Rank.LostDistance == 0 || phases >= 4);
            if (phases >= checks || (best is not null && (fewestPhases || noGain)))
            {
                break;
            }
        }

        // On a crowded chip, places that took many phases to find may do with fewer.
        while (best is { Network.PhaseCount: > 2 } present)
        {
            int fewer = present.Network.PhaseCount - 1;
            if (!Offer(fewer, [Anneal(fewer, present.Routing.NodeOf, [], temperature: 1, penalty: 18)]))
            {
                break;
            }
        }

        return best;
    }

    private List<Routing?> FreshRoutings(int phases)
    {
        int starts = problem.Effort * Math.Clamp(250 / problem.Tanner.Count, 3, 2 * Spacings.Length);
        IEnumerable<int[]> drawings =
            Enumerable.Range(0, starts).Select(start => initial.Spread(Spacings[start % Spacings.Length], random));
        List<Routing?> found =
        [
            .. drawings.Select(nodeOf => Anneal(phases, nodeOf, [], temperature: 2, penalty: 5)),
            nearlyDirect is null ? null : Anneal(phases, nearlyDirect, [], temperature: 0.5, penalty: 5),
            best is null ? null : Anneal(phases, best.Routing.NodeOf, [], temperature: 1, penalty: 10),
        ];
        if (found.All(routing => routing is null) && Leaves.Count == problem.Code.N)
        {
            // With a phase for each check, this start has no clash.
            const int Prohibitive = Layout.Prohibitive / ChipGraph.Unit;
            found.Add(Anneal(phases, initial.Permuted(Leaves, random), [], temperature: 3, penalty: Prohibitive));
        }

        return found;
    }

    /// <summary>Refines and finishes the cheapest few routings, and says whether one is the best so far.</summary>
    private bool Offer(int phases, List<Routing?> found)
    {
        PlacedNetwork? previous = best;
        foreach (Routing start in found.OfType<Routing>().OrderBy(routing => routing.Cost)
            .Take(Refined * problem.Effort))
        {
            PlacedNetwork candidate = problem.Finish(graph, Refine(phases, start));
            best = candidate.Beats(best) ? candidate : best;
        }

        return !ReferenceEquals(best, previous);
    }

    /// <summary>Anneals a routing again for as long as that saves a fiftieth of its cost.</summary>
    private Routing Refine(int phases, Routing routing)
    {
        for (int turn = 0; turn < MostRefinements; turn++)
        {
            long before = routing.Cost;
            routing = Anneal(phases, routing.NodeOf, routing.Trees, temperature: 2, penalty: 18)!;
            if (routing.Cost >= before - (before / 50))
            {
                break;
            }
        }

        return routing;
    }

    /// <summary>One run of <see cref="Annealer"/>, with its temperature and penalty in typical CNOTs.</summary>
    private Routing? Anneal(
        int phases, IEnumerable<int> nodeOf, IEnumerable<Tree> trees, double temperature, int penalty)
    {
        runs++;
        using Progress? stage = Progress.Begin($"annealing layout {runs}, of {phases} phase{(phases == 1 ? "" : "s")}");
        var layout = new Layout(problem, graph, phases, penalty * ChipGraph.Unit);
        layout.Load(nodeOf, trees);
        long work = WorkPerVertex * Math.Clamp(problem.Tanner.Count, 16, 200);
        return new Annealer(layout, random).Run(temperature * ChipGraph.Unit, penalty * ChipGraph.Unit, work);
    }
}
