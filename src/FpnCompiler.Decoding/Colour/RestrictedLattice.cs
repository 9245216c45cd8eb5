using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Matching;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Colour;

/// <summary>The matching graph of the detectors of two colours, over all rounds. Its nodes are numbered as the detectors are.</summary>
internal sealed class RestrictedLattice
{
    private readonly Dictionary<(int A, int B), int> numbers = [];
    private readonly List<double> quietOdds = [];

    public RestrictedLattice(ColouredChecks basis, FaultClasses classes, int omitted)
    {
        Holds = Array.ConvertAll(basis.Colours, colour => colour >= 0 && colour != omitted);
        List<int>[] restricted = Array.ConvertAll(classes.All, c => c.Checks.Where(d => Holds[d]).ToList());
        List<(int Class, int Edge)> parts = [];

        // Classes that are edges as they stand go first, so that the others can be split into them.
        foreach (int c in Enumerable.Range(0, restricted.Length).OrderBy(c => restricted[c].Count > 2))
        {
            List<int> left = restricted[c];
            bool whole = left.Count <= 2;
            while (left.Count > 0)
            {
                (int A, int B) ends = left.Count == 1 ? (left[0], MatchingGraph.Boundary) : LikeliestPair(left, basis.Faces);
                left.Remove(ends.A);
                left.Remove(ends.B);
                if (numbers.TryAdd(ends, Ends.Count))
                {
                    Ends.Add(ends);
                    quietOdds.Add(0);
                }

                quietOdds[numbers[ends]] += whole ? classes.Flags.QuietOdds[c] : 0;
                parts.Add((c, numbers[ends]));
            }
        }

        EdgesOfClass = new Groups<int>(restricted.Length, parts);
        ClassesOfEdge = new Groups<int>(Ends.Count, parts.Select(part => (part.Edge, part.Class)));
        Graph = new MatchingGraph(
            Holds.Length, [.. Ends.Select((ends, e) => new GraphEdge(ends.A, ends.B, Weight(e, classes.Flags.QuietOdds)))]);
    }

    /// <summary>By detector: whether it has one of this lattice's colours.</summary>
    public bool[] Holds { get; }

    public List<(int A, int B)> Ends { get; } = [];

    public Groups<int> EdgesOfClass { get; }

    public Groups<int> ClassesOfEdge { get; }

    public MatchingGraph Graph { get; }

    /// <summary>An edge's weight, given the odds of every class.</summary>
    public double Weight(int edge, ReadOnlySpan<double> odds)
    {
        double total = 0;
        foreach (int c in ClassesOfEdge[edge])
        {
            total += odds[c];
        }

        return Probabilities.Weight(total);
    }

    /// <summary>The class that an edge stands for, given the odds of every class.</summary>
    public int Representative(int edge, ReadOnlySpan<double> odds)
    {
        int best = ClassesOfEdge[edge][0];
        foreach (int c in ClassesOfEdge[edge])
        {
            best = odds[c] > odds[best] ? c : best;
        }

        return best;
    }

    /// <summary>Two rounds of one face if there are such, else the likeliest known edge.</summary>
    private (int A, int B) LikeliestPair(List<int> detectors, int[] faces) => detectors
        .SelectMany((a, i) => detectors.Skip(i + 1).Select(b => (A: a, B: b)))
        .MaxBy(pair => (faces[pair.A] == faces[pair.B], numbers.TryGetValue(pair, out int edge) ? quietOdds[edge] : -1));
}
