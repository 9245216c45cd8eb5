using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// Moves a finished design to other qubits with the same pattern of couplers: its shifts, turns and mirror images on a
/// lattice (as mapomatic does; Nation and Treinish, arXiv:2209.15512). Its gates and their times stay as they are.
/// </summary>
internal sealed class Relocation
{
    private const int MostSteps = 2_000_000;
    private const int MostPlaces = 20_000;

    private readonly ChipGraph graph;
    private readonly GadgetDesign design;

    // The design's qubits, each after a neighbour; and for each, the earlier neighbours and the CNOTs with them.
    private readonly List<int> qubits;
    private readonly (int Earlier, int Gates)[][] links;
    private readonly Func<int, int>[] costOn;
    private readonly int[] nodeOf;
    private readonly bool[] taken;
    private readonly List<(long Cost, int[] NodeOf)> found = [];
    private int steps;

    private Relocation(GadgetDesign design, ChipGraph graph)
    {
        (this.design, this.graph) = (design, graph);
        ImmutableArray<Phase> phases = design.Schedule.Phases;
        ILookup<int, int> partners = phases.SelectMany(phase => phase.Layers).SelectMany(layer => layer)
            .SelectMany(gate => new[] { gate, new Cnot(gate.Target, gate.Control) })
            .ToLookup(gate => gate.Control, gate => gate.Target);
        qubits = Regions.Around(design.Network.DataQubits[0], qubit => partners[qubit]);
        links = [.. qubits.Select((qubit, position) => partners[qubit].CountBy(other => qubits.IndexOf(other))
            .Where(link => link.Key < position).Select(link => (link.Key, link.Value)).ToArray())];
        ILookup<int, Role> roles =
            phases.SelectMany(phase => phase.Ancillas).ToLookup(use => use.Qubit, use => use.Role);
        Func<int, int> CostOf(int qubit) => roles.Contains(qubit)
            ? node => roles[qubit].Sum(role => (role == Role.Parity ? graph.RootCost : graph.FlagCost)[node])
            : node => graph.DataCost(node, phases.Length);
        costOn = [.. qubits.Select(CostOf)];
        (nodeOf, taken) = (new int[qubits.Count], new bool[graph.Count]);
    }

    /// <summary>The design in each place found, the cheapest first. There is none if it is not connected.</summary>
    public static IEnumerable<GadgetDesign> Of(GadgetDesign design, ChipGraph graph)
    {
        var search = new Relocation(design, graph);
        for (int node = 0; node < graph.Count && search.qubits.Count == design.Qubits().Length; node++)
        {
            search.Place(0, node, 0);
        }

        return search.found.OrderBy(place => place.Cost).Select(place => search.Moved(place.NodeOf));
    }

    private void Place(int position, int node, long cost)
    {
        if (taken[node] || steps >= MostSteps || found.Count >= MostPlaces)
        {
            return;
        }

        steps++;
        foreach ((int earlier, int gates) in links[position])
        {
            if (graph.GateCost(node, nodeOf[earlier]) is not { } gate)
            {
                return;
            }

            cost += (long)gates * gate;
        }

        cost += costOn[position](node);
        nodeOf[position] = node;
        if (position + 1 == nodeOf.Length)
        {
            found.Add((cost, [.. nodeOf]));
            return;
        }

        taken[node] = true;
        foreach ((int next, _) in graph.Edges[nodeOf[links[position + 1][0].Earlier]])
        {
            Place(position + 1, next, cost);
        }

        taken[node] = false;
    }

    private GadgetDesign Moved(int[] nodes)
    {
        Dictionary<int, int> moved =
            qubits.Zip(nodes).ToDictionary(pair => pair.First, pair => graph.Qubits[pair.Second]);
        int Qubit(int old) => moved[old];
        ImmutableArray<Cnot> Layer(ImmutableArray<Cnot> gates) =>
            [.. gates.Select(gate => new Cnot(Qubit(gate.Control), Qubit(gate.Target))).OrderBy(gate => gate.Control)];
        Phase MovedPhase(Phase phase) => new(
            [.. phase.Ancillas.Select(use => use with { Qubit = Qubit(use.Qubit) }).OrderBy(use => use.Qubit)],
            [.. phase.Layers.Select(Layer)]);

        Network network = design.Network.Renamed(Qubit);
        var schedule = new RoundSchedule(network.DataQubits, [.. design.Schedule.Phases.Select(MovedPhase)]);
        return design with
        {
            Network = network,
            Round = design.Round with { Schedule = schedule },
            Passes = design.Passes.Add(new PassResult("relocation", network)),
        };
    }
}
