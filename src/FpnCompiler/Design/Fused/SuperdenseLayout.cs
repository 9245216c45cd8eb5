using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Networks;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.Fused;

/// <summary>
/// Places a code whose X and Z checks come in twins, as a colour code's do, with two coupled ancillas for each face and
/// each of its data qubits beside one of them. Fused, that is the superdense circuit of Gidney and Jones
/// (arXiv:2312.08813). The search is a branch and bound on the calibration.
/// </summary>
internal sealed class SuperdenseLayout
{
    private const long StepsPerEffort = 4_000_000;

    // The search recurses once for each face and data qubit.
    private const int MostQubits = 1000;

    private readonly ImmutableArray<Face> faces;
    private readonly ILookup<int, int> facesAt;
    private readonly ChipGraph graph;
    private readonly bool[] taken;
    private readonly List<(bool IsFace, int Index)> order = [];

    // Costs count from the least on the chip, so that on a uniform one the first layout ends the search.
    private readonly (int Gate, int Ancilla, int Data) least;

    // The nodes of each qubit of the code and of each face; null until it is placed.
    private readonly int?[] nodeOf;
    private readonly (int First, int Second)?[] pairOf;
    private (int?[] Nodes, (int First, int Second)?[] Pairs)? best;
    private long bound = long.MaxValue;
    private long stepsLeft;

    private SuperdenseLayout(CssCode code, ImmutableArray<Face> faces, Chip chip)
    {
        this.faces = faces;
        facesAt = Hooks.Supports.ByQubit(faces.Select(face => face.Qubits));
        graph = new ChipGraph(chip, chip.Qubits.Select(qubit => qubit.Index));
        taken = new bool[graph.Count];
        nodeOf = new int?[code.N];
        pairOf = new (int, int)?[faces.Length];
        least = (
            graph.Edges.SelectMany(edges => edges).Min(edge => edge.Cost),
            graph.RootCost.Min(),
            AllNodes.Min(node => graph.DataCost(node, phases: 1)));
        ChooseOrder();
    }

    private IEnumerable<int> AllNodes => Enumerable.Range(0, graph.Count);

    /// <summary>The cheapest layout found, with the X checks in the first phase; null if none was.</summary>
    public static Network? Find(CssCode code, Chip chip, int effort)
    {
        ImmutableArray<Face> faces = Face.Merged(code);
        bool mayFit = !faces.IsEmpty && !chip.Couplers.IsEmpty && faces.All(face => face.Checks.Length == 2)
            && code.N + (2 * faces.Length) <= Math.Min(chip.Qubits.Length, MostQubits);
        return mayFit ? new SuperdenseLayout(code, faces, chip).Search(code, effort) : null;
    }

    /// <summary>
    /// What has most neighbours placed has fewest choices, and comes next. Ties go to the heavier face, or the qubit in
    /// more faces, so the boundary, which fits in many ways, comes last.
    /// </summary>
    private void ChooseOrder()
    {
        List<(bool IsFace, int Index)> left =
            [.. faces.Select((_, face) => (true, face)), .. nodeOf.Select((_, qubit) => (false, qubit))];
        HashSet<(bool, int)> placed = [];
        (int, int) Priority((bool IsFace, int Index) vertex)
        {
            IEnumerable<int> neighbours = vertex.IsFace ? faces[vertex.Index].Qubits : facesAt[vertex.Index];
            return (neighbours.Count(other => placed.Contains((!vertex.IsFace, other))), neighbours.Count());
        }

        while (left.Count > 0)
        {
            order.Add(left.MaxBy(Priority));
            placed.Add(order[^1]);
            left.Remove(order[^1]);
        }
    }

    private Network? Search(CssCode code, int effort)
    {
        // Each place for the first face gets its share of the steps.
        (int First, int Second, int Cost)[] starts = [.. PairsFor(order[0].Index).OrderBy(pair => pair.Cost)];
        long steps = effort * StepsPerEffort;
        foreach ((int index, (int first, int second, int cost)) in starts.Index())
        {
            long share = Math.Min(steps, Math.Max(steps / (starts.Length - index), steps / 50));
            stepsLeft = share;
            PlaceFace(depth: 0, first, second, cost);
            steps -= share - stepsLeft;
        }

        return best is var (nodes, pairs) ? ToNetwork(code, nodes, pairs) : null;
    }

    private void Extend(int depth, long cost)
    {
        if (cost >= bound || stepsLeft <= 0)
        {
            return;
        }

        stepsLeft--;
        if (depth == order.Count)
        {
            (best, bound) = (([.. nodeOf], [.. pairOf]), cost);
        }
        else if (order[depth].IsFace)
        {
            foreach ((int first, int second, int more) in PairsFor(order[depth].Index).OrderBy(pair => pair.Cost))
            {
                PlaceFace(depth, first, second, cost + more);
            }
        }
        else
        {
            foreach ((int node, int more) in NodesFor(order[depth].Index).OrderBy(place => place.Cost))
            {
                (nodeOf[order[depth].Index], taken[node]) = (node, true);
                Extend(depth + 1, cost + more);
                (nodeOf[order[depth].Index], taken[node]) = (null, false);
            }
        }
    }

    private void PlaceFace(int depth, int first, int second, long cost)
    {
        pairOf[order[depth].Index] = (first, second);
        taken[first] = taken[second] = true;
        Extend(depth + 1, cost);
        pairOf[order[depth].Index] = null;
        taken[first] = taken[second] = false;
    }

    /// <summary>The free pairs that reach a face's placed qubits, and have room beside them for its others.</summary>
    private IEnumerable<(int First, int Second, int Cost)> PairsFor(int face)
    {
        int[] placed = [.. faces[face].Qubits.Select(qubit => nodeOf[qubit]).OfType<int>()];
        int unplaced = faces[face].Qubits.Length - placed.Length;
        return
            from first in placed.Length > 0 ? FreeBeside(placed[0]) : AllNodes.Where(node => !taken[node])
            from second in FreeBeside(first)
            where placed.Length > 0 || first < second
            let contacts = Total(placed.Select(node => ContactCost((first, second), node)))
            where contacts is not null && FreeBeside(first).Union(FreeBeside(second)).Count() - 2 >= unplaced
            let ancillas = graph.RootCost[first] + graph.RootCost[second] - (2 * least.Ancilla)
            select (first, second, contacts.Value + ancillas + TwoGates(first, second)!.Value);
    }

    /// <summary>The free nodes that all the placed faces of a qubit reach.</summary>
    private IEnumerable<(int Node, int Cost)> NodesFor(int qubit)
    {
        (int First, int Second)[] pairs = [.. facesAt[qubit].Select(face => pairOf[face]).OfType<(int, int)>()];
        return
            from node in pairs is [var (first, second), ..]
                ? FreeBeside(first).Union(FreeBeside(second))
                : AllNodes.Where(node => !taken[node])
            let contacts = Total(pairs.Select(pair => ContactCost(pair, node)))
            where contacts is not null
            select (node, contacts.Value + graph.DataCost(node, phases: 1) - least.Data);
    }

    private static int? Total(IEnumerable<int?> costs) => costs.Aggregate((int?)0, (sum, cost) => sum + cost);

    private IEnumerable<int> FreeBeside(int node) =>
        graph.Edges[node].Select(edge => edge.Node).Where(other => !taken[other]);

    private int? ContactCost((int First, int Second) pair, int node) =>
        TwoGates(pair.First, node) ?? TwoGates(pair.Second, node);

    /// <summary>Each coupler in use has two gates a round. Null if there is no such coupler.</summary>
    private int? TwoGates(int a, int b) => 2 * (graph.GateCost(a, b) - least.Gate);

    private Network ToNetwork(CssCode code, int?[] nodes, (int First, int Second)?[] pairs)
    {
        ImmutableArray<int> data = [.. nodes.Select(node => node!.Value)];
        var gadgets = new Gadget[code.Checks.Length];
        foreach ((Face face, (int first, int second)) in faces.Zip(pairs, (face, pair) => (face, pair!.Value)))
        {
            ImmutableArray<Contact> contacts =
            [
                .. face.Qubits.Select(qubit => data[qubit])
                    .Select(node => new Contact(graph.GateCost(first, node) is null ? second : first, node)),
            ];
            (int x, int z) = (face.Checks[0], face.Checks[1]);
            gadgets[x] = new Gadget(x, Basis.X, Phase: 0, first, [new Link(first, second)], contacts);
            gadgets[z] = new Gadget(z, Basis.Z, Phase: 1, second, [new Link(second, first)], contacts);
        }

        int OnChip(int node) => graph.Qubits[node];
        return new Network(code, [.. data.Select(OnChip)], [.. gadgets.Select(gadget => gadget.Renamed(OnChip))]);
    }
}
