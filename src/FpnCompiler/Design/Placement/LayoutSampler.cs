using FpnCompiler.Targets;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// Draws layouts of a given number of phases, for a caller with a better measure of them than their cost. Each depends
/// on its seed alone, so they may be drawn in parallel.
/// </summary>
internal sealed class LayoutSampler
{
    private readonly PlacementProblem problem;
    private readonly ChipGraph graph;
    private readonly InitialPlacement initial;
    private readonly int phases;

    private LayoutSampler(PlacementProblem problem, ChipGraph graph, int phases) =>
        (this.problem, this.graph, this.phases, initial) =
            (problem, graph, phases, new InitialPlacement(problem.Tanner, graph));

    /// <summary>A sampler, or null if the chip has too few connected qubits.</summary>
    public static LayoutSampler? On(Chip chip, PlacementProblem problem, int phases) =>
        Regions.Largest(chip) is var connected && connected.Count > problem.Code.N
            ? new LayoutSampler(problem, Regions.ForRouting(chip, connected, problem.Code), phases)
            : null;

    /// <summary>A layout from a fresh drawing, or null if its clashes could not be undone.</summary>
    public PlacedNetwork? Fresh(int seed)
    {
        var random = new Random(seed);
        var annealing = new Annealing(problem, graph, random);
        Routing? routing = annealing.Run(phases, initial.Spread(seed, random), [], Annealing.FromDrawing);
        return routing is null ? null : problem.Finish(graph, annealing.Refine(phases, routing, mostRuns: 1));
    }

    /// <summary>A layout near one of this sampler's. It may cost more, so that the caller has a choice.</summary>
    public PlacedNetwork? Near(PlacedNetwork layout, int seed) =>
        new Annealing(problem, graph, new Random(seed)).Run(phases, layout.Routing.NodeOf, [], Annealing.FromPlaces)
            is { } routing ? problem.Finish(graph, routing) : null;
}
