using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>Some connected components of a decomposed model, with their nodes and edges numbered afresh.</summary>
internal sealed class Subgraph
{
    private readonly bool[] hasBasis = new bool[2];

    public Subgraph(Decomposition model, Func<Edge, bool> keep)
    {
        Model = model;
        Edges = [.. Enumerable.Range(0, model.Edges.Count).Where(e => keep(model.Edges[e]))];
        LocalEdges = [.. Enumerable.Repeat(-1, model.Edges.Count)];
        NodeOfDetector = [.. Enumerable.Repeat(-1, model.Dem.DetectorCount)];

        // By detector plus 1, so that the boundary has a place.
        bool[] isEnd = new bool[NodeOfDetector.Length + 1];
        for (int e = 0; e < Edges.Length; e++)
        {
            LocalEdges[Edges[e]] = e;
            isEnd[model.Edges[Edges[e]].A + 1] = true;
            isEnd[model.Edges[Edges[e]].B + 1] = true;
        }

        foreach (int d in Enumerable.Range(0, NodeOfDetector.Length).Where(d => isEnd[d + 1]))
        {
            NodeOfDetector[d] = NodeCount++;
            hasBasis[model.Roles.Basis(d)] = true;
        }
    }

    public Decomposition Model { get; }

    public int NodeCount { get; }

    /// <summary>The model's number for each edge here.</summary>
    public int[] Edges { get; }

    /// <summary>The number here of each edge of the model, or -1.</summary>
    public int[] LocalEdges { get; }

    /// <summary>-1 for a detector outside this subgraph.</summary>
    public int[] NodeOfDetector { get; }

    /// <summary>Whether an edge of the model is here.</summary>
    public bool Contains(int edge) => LocalEdges[edge] >= 0;

    /// <summary>Whether a flag sees the kind of error that the checks here see, or may do.</summary>
    public bool SeesSameErrors(int flag) =>
        Model.Roles.Basis(flag) is var basis && (basis < 0 || NodeCount == 0 || hasBasis[basis]);

    /// <summary>Those of a fault's edges that lie here, by their numbers here.</summary>
    public ImmutableArray<int> EdgesOf(int fault)
    {
        ImmutableArray<int> here = [];
        foreach (int edge in Model.EdgesOf(fault))
        {
            here = Contains(edge) ? here.Add(LocalEdges[edge]) : here;
        }

        return here;
    }

    public MatchingGraph Graph(double[] odds) => new(
        NodeCount, [.. Edges.Select(
            (e, i) => new GraphEdge(Node(Model.Edges[e].A), Node(Model.Edges[e].B), Probabilities.Weight(odds[i])))]);

    /// <summary>The nodes among a shot's detectors. The buffer needs room for one more than <see cref="NodeCount"/>.</summary>
    public ReadOnlySpan<int> Nodes(ReadOnlySpan<int> detectors, int[] buffer)
    {
        int count = 0;
        int[] nodes = NodeOfDetector;
        foreach (int d in detectors)
        {
            int node = buffer[count] = nodes[d];
            count += ~node >>> 31;
        }

        return buffer.AsSpan(0, count);
    }

    private int Node(int detector) => detector < 0 ? MatchingGraph.Boundary : NodeOfDetector[detector];
}
