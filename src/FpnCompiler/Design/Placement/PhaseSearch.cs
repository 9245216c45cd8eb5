namespace FpnCompiler.Design.Placement;

/// <summary>Anneals layouts of one phase, then two, and so on, until another phase brings no gain.</summary>
internal sealed class PhaseSearch
{
    private const int MostGaps = 3;
    private const int Refined = 2;
    private const int MostDrawings = 10;

    private readonly PlacementProblem problem;
    private readonly ChipGraph graph;
    private readonly InitialPlacement initial;
    private readonly int[]? nearlyDirect;
    private readonly Random random = new(1);
    private readonly Annealing annealing;
    private PlacedNetwork? best;

    /// <param name="problem">The code.</param>
    /// <param name="graph">A connected part of the chip, with more nodes than the code has qubits.</param>
    public PhaseSearch(PlacementProblem problem, ChipGraph graph)
    {
        (this.problem, this.graph, initial) = (problem, graph, new InitialPlacement(problem.Tanner, graph));
        nearlyDirect = DirectEmbedding.Find(problem.Tanner, graph, MostGaps, problem.Effort)?[..problem.Code.N];
        annealing = new Annealing(problem, graph, random);
        Leaves = initial.Leaves();
    }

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
            if (!Offer(fewer, [annealing.Run(fewer, present.Routing.NodeOf, [], new(Temperature: 1, Penalty: 18))]))
            {
                break;
            }
        }

        return best;
    }

    private List<Routing?> FreshRoutings(int phases)
    {
        int starts = problem.Effort * Math.Clamp(250 / problem.Tanner.Count, 3, MostDrawings);
        IEnumerable<int[]> drawings = Enumerable.Range(0, starts).Select(start => initial.Spread(start, random));
        List<Routing?> found =
        [
            .. drawings.Select(nodeOf => annealing.Run(phases, nodeOf, [], Annealing.FromDrawing)),
            nearlyDirect is null ? null : annealing.Run(phases, nearlyDirect, [], new(Temperature: 0.5, Penalty: 5)),
            best is null ? null : annealing.Run(phases, best.Routing.NodeOf, [], Annealing.FromPlaces),
        ];
        if (found.All(routing => routing is null) && Leaves.Count == problem.Code.N)
        {
            // With a phase for each check, this start has no clash.
            var start = new Annealing.Start(Temperature: 3, Penalty: Layout.Prohibitive / ChipGraph.Unit);
            found.Add(annealing.Run(phases, initial.Permuted(Leaves, random), [], start));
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
            PlacedNetwork candidate = problem.Finish(graph, annealing.Refine(phases, start));
            best = candidate.Beats(best) ? candidate : best;
        }

        return !ReferenceEquals(best, previous);
    }
}
