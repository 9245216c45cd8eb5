using FpnCompiler.Files;

namespace FpnCompiler.Design.Placement;

/// <summary>Whole runs of the <see cref="Annealer"/> for one code on one chip.</summary>
internal sealed class Annealing(PlacementProblem problem, ChipGraph graph, Random random)
{
    private int runs;

    public static Start FromDrawing { get; } = new(Temperature: 2, Penalty: 5);

    public static Start FromPlaces { get; } = new(Temperature: 1, Penalty: 10);

    /// <summary>The cheapest routing without clashes that one run meets, or null.</summary>
    public Routing? Run(int phases, IEnumerable<int> nodeOf, IEnumerable<Tree> trees, Start start)
    {
        runs++;
        using Progress? stage = Progress.Begin($"annealing layout {runs}, of {phases} phase{(phases == 1 ? "" : "s")}");
        var layout = new Layout(problem, graph, phases, start.Penalty * ChipGraph.Unit, nodeOf, trees);
        long work = problem.WorkPerVertex * Math.Clamp(problem.Tanner.Count, 16, 200);
        return new Annealer(layout, random)
            .Run(start.Temperature * ChipGraph.Unit, start.Penalty * ChipGraph.Unit, work);
    }

    /// <summary>Anneals a routing again for as long as that saves a fiftieth of its cost.</summary>
    public Routing Refine(int phases, Routing routing, int mostRuns = 5)
    {
        for (int run = 0; run < mostRuns; run++)
        {
            long before = routing.Cost;
            routing = Run(phases, routing.NodeOf, routing.Trees, new Start(Temperature: 2, Penalty: 18))!;
            if (routing.Cost >= before - (before / 50))
            {
                break;
            }
        }

        return routing;
    }

    /// <summary>The first temperature and the first penalty for a clash, in typical CNOTs.</summary>
    public readonly record struct Start(double Temperature, int Penalty);
}
