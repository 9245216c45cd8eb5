using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// Maps a code onto an existing chip. Work is counted and never timed, so the result depends on the arguments alone.
/// </summary>
internal static class Placer
{
    private const int MostRoutedQubits = 1000;

    /// <summary>
    /// The network, on the chip's own qubit numbers, that keeps most of the distance and then has the fewest expected
    /// faults.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="chip">The chip.</param>
    /// <param name="effort">Scales the searches; at least 1.</param>
    /// <param name="fewestPhases">
    /// Whether to take the fewest phases that fit, whatever they cost in gates or distance.
    /// </param>
    /// <param name="workPerVertex">See <see cref="PlacementProblem.WorkPerVertex"/>.</param>
    /// <exception cref="InputException">The code does not fit.</exception>
    public static PlacedNetwork Place(
        CssCode code, Chip chip, int effort, bool fewestPhases = false, long workPerVertex = PlacementProblem.UsualWork)
    {
        if (chip.Qubits.Length <= code.N)
        {
            throw DoesNotFit(code, $"it is short of qubits: {chip.Qubits.Length} work, and {Needs(code)}");
        }

        if (chip.Couplers.IsEmpty)
        {
            throw DoesNotFit(code, "it is short of connectivity: no coupler works");
        }

        var problem = new PlacementProblem(code, effort) { WorkPerVertex = workPerVertex };
        var whole = new ChipGraph(chip, chip.Qubits.Select(qubit => qubit.Index));
        PlacedNetwork? direct = Direct(problem, whole);
        if (direct is not null && (fewestPhases || !IsPoor(direct.Routing, whole)))
        {
            return direct;
        }

        List<int> connected = Regions.Largest(chip);
        if (connected.Count <= code.N)
        {
            return direct ?? throw DoesNotFit(code, "it is short of connected qubits: working couplers join at most "
                + $"{connected.Count} of its {chip.Qubits.Length}, and {Needs(code)}");
        }

        if (code.N > MostRoutedQubits)
        {
            return direct ?? throw DoesNotFit(code, "no place was found with one ancilla beside the data of each "
                + $"check, and routing takes at most {MostRoutedQubits} data qubits");
        }

        ChipGraph region = Regions.ForRouting(chip, connected, code);
        var search = new PhaseSearch(problem, region);
        PlacedNetwork? routed = search.Run(fewestPhases);
        return (routed?.Beats(direct) == true ? routed : direct) ?? throw DoesNotFit(
            code,
            "it is short of connectivity: ancillas must join the data qubits of each check without passing through "
            + $"any. Among {region.Count} connected qubits, such places were found for {search.Leaves.Count} data "
            + $"qubits, and the code has {code.N}");
    }

    private static string Needs(CssCode code) => $"the code needs {code.N} for data and at least one ancilla";

    private static InputException DoesNotFit(CssCode code, string cause) =>
        new($"{code} does not fit on this chip, as {cause}");

    /// <summary>
    /// One ancilla a check and the fewest phases, where the chip has that shape and the distance needs no flag.
    /// </summary>
    private static PlacedNetwork? Direct(PlacementProblem problem, ChipGraph graph)
    {
        if (problem.AncillasWanted.Any(wanted => wanted > 1)
            || DirectEmbedding.Find(problem.Tanner, graph, gaps: 0, problem.Effort) is not { } nodeOf)
        {
            return null;
        }

        CssCode code = problem.Code;
        Tree Star(Check check, int root) => new(
            Phase: code.IsSubsystem && check.Basis == Basis.Z ? 1 : 0,
            [(root, new TreeEdge(-1, 0))],
            [.. check.Qubits.Select(qubit => new TreeEdge(0, graph.GateCost(root, nodeOf[qubit])!.Value))]);
        ImmutableArray<Tree> stars = [.. code.Checks.Select((check, i) => Star(check, nodeOf[code.N + i]))];
        return problem.Finish(graph, new Routing([.. nodeOf[..code.N]], stars, Cost: 0));
    }

    /// <summary>
    /// Whether a direct layout's bad couplers cost more than a second phase would, so that routing round them may pay.
    /// </summary>
    private static bool IsPoor(Routing direct, ChipGraph graph) =>
        direct.Trees.SelectMany(tree => tree.Contacts).Sum(contact => Math.Max(0L, contact.Cost - (3 * ChipGraph.Unit)))
        > direct.NodeOf.Sum(node => (long)graph.PhaseCost[node]);
}
