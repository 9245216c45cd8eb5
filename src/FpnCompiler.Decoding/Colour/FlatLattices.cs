using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Matching;

namespace FpnCompiler.Decoding.Colour;

/// <summary>The code with its rounds laid on top of each other, where matched edges are lifted to qubits.</summary>
/// <remarks>
/// A qubit is a triangle with one <em>side</em> in each restricted lattice. Lifting at a colour finds the fewest qubits whose
/// sides at faces of that colour are the matched ones. That is a matching again, with sides as nodes and qubits as edges: a
/// ring round each face, and a path along a boundary of that colour.
/// </remarks>
internal sealed class FlatLattices
{
    private const int Boundary = MatchingGraph.Boundary;

    // Keeps the search for a path local. The sides of a hook stay on the rim of one face.
    private const int MaxVisits = 4096;

    private readonly Dictionary<(int Lattice, int A, int B), int> sides = [];
    private readonly Dictionary<(int Lattice, int Face), List<(int Face, int Side)>> neighbours = [];
    private readonly Dictionary<(int Lattice, int A, int B), int[]?> paths = [];

    public FlatLattices(ColouredChecks basis, FaultClasses classes)
    {
        double[] odds = classes.Flags.QuietOdds;
        int[] qubits = classes.Qubits;
        int[][] sidesOf = Array.ConvertAll(qubits, c => Enumerable.Range(0, 3)
            .Select(lattice => Side(lattice, Array.FindAll(classes.All[c].Faces, face => basis.Colours[face] != lattice))).ToArray());

        QubitObservables = Array.ConvertAll(qubits, c => classes.All[c].Observables);

        // The matchings have already decided that a likely fault happened; lifting must not take it for free.
        double[] weights = Array.ConvertAll(qubits, c => Math.Max(Probabilities.Weight(odds[c]), 1e-3));
        Lifts = [.. Enumerable.Range(0, 3).Select(colour => new MatchingGraph(sides.Count, [.. sidesOf.Select((three, q) =>
        {
            int a = three[(colour + 1) % 3], b = three[(colour + 2) % 3];
            return new GraphEdge(Math.Max(a, b), Math.Min(a, b), weights[q]);
        })]))];
    }

    public int SideCount => sides.Count;

    /// <summary>For each colour, the graph that lifts the two lattices which hold it. Its edges are the qubits.</summary>
    public MatchingGraph[] Lifts { get; }

    public ImmutableArray<int>[] QubitObservables { get; }

    /// <summary>The fewest sides that join two faces, or one face and the boundary; null if there are none nearby.</summary>
    /// <param name="lattice">The colour that the lattice omits.</param>
    /// <param name="faces">None, one or two, ascending.</param>
    public int[]? Path(int lattice, int[] faces)
    {
        if (faces.Length == 0)
        {
            return [];
        }

        (int Lattice, int A, int B) key = (lattice, faces[0], faces.Length > 1 ? faces[1] : Boundary);
        if (!paths.TryGetValue(key, out int[]? path))
        {
            paths[key] = path = Search(lattice, key.A, key.B);
        }

        return path;
    }

    private int[]? Search(int lattice, int from, int to)
    {
        var routes = new Dictionary<int, int[]> { [from] = [] };
        var queue = new Queue<int>([from]);
        while (!routes.ContainsKey(to) && routes.Count < MaxVisits && queue.TryDequeue(out int face))
        {
            foreach ((int next, int side) in neighbours.GetValueOrDefault((lattice, face)) ?? [])
            {
                if (routes.TryAdd(next, [.. routes[face], side]))
                {
                    queue.Enqueue(next);
                }
            }
        }

        return routes.GetValueOrDefault(to);
    }

    private int Side(int lattice, int[] faces)
    {
        if (faces.Length == 0)
        {
            return Boundary;
        }

        (int Lattice, int A, int B) key = (lattice, faces[0], faces.Length > 1 ? faces[1] : Boundary);
        if (sides.TryAdd(key, sides.Count))
        {
            Link(key.A, key.B);
            Link(key.B, key.A);
        }

        return sides[key];

        void Link(int from, int to)
        {
            neighbours.TryAdd((lattice, from), []);
            neighbours[(lattice, from)].Add((to, sides[key]));
        }
    }
}
