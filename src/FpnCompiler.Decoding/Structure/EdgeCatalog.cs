using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Symptoms of at most two detectors.</summary>
/// <param name="A">The lower detector, or the boundary if there is none.</param>
/// <param name="B">The higher detector, or the boundary.</param>
/// <param name="Observables">Its number in <see cref="EdgeCatalog.ObservableSets"/>.</param>
internal readonly record struct Edge(int A, int B, int Observables)
{
    public const int Boundary = -1;
}

/// <summary>The distinct edges of a model. Two that differ only in their observables stay apart, as parallel edges.</summary>
internal sealed class EdgeCatalog
{
    private const int Boundary = Edge.Boundary;

    // Steps of search allowed for one hyperedge, and the most detectors it may have.
    private const int SearchBudget = 20_000;
    private const int MaxDetectors = 64;

    private readonly List<Edge> edges = [];
    private readonly List<double> probabilities = [];
    private readonly List<int> olderParallel = [];
    private readonly Dictionary<(int, int), int> newest = [];

    public IndexSets ObservableSets { get; } = new();

    public int Count => edges.Count;

    public Edge this[int edge] => edges[edge];

    public Symptoms SymptomsOf(int edge) =>
        new([.. new[] { edges[edge].A, edges[edge].B }.Where(d => d != Boundary)], ObservableSets[edges[edge].Observables]);

    /// <summary>Records a fault on an edge, new or not, and returns the edge's index.</summary>
    public int Add(ReadOnlySpan<int> detectors, int observables, double probability)
    {
        var edge = new Edge(detectors.Length > 0 ? detectors[0] : Boundary, detectors.Length > 1 ? detectors[1] : Boundary, observables);
        ref int head = ref CollectionsMarshal.GetValueRefOrAddDefault(newest, (edge.A, edge.B), out bool known);
        for (int e = known ? head : -1; e >= 0; e = olderParallel[e])
        {
            if (edges[e].Observables == observables)
            {
                probabilities[e] += probability;
                return e;
            }
        }

        olderParallel.Add(known ? head : -1);
        probabilities.Add(probability);
        edges.Add(edge);
        return head = edges.Count - 1;
    }

    /// <summary>
    /// The likeliest set of known edges that share out a hyperedge's detectors and add up to its observables. Failing that, and
    /// if allowed, one of them may be a new edge that takes the last two detectors and whatever observables are left. Else null.
    /// </summary>
    public int[]? Split(ImmutableArray<int> detectors, int observables, bool allowNewEdge)
    {
        if (detectors.Length > MaxDetectors)
        {
            return null;
        }

        (int[] Edges, ulong Left, int Observables)? best = null;
        double bestWeight = double.PositiveInfinity;
        int budget = SearchBudget;
        List<int> chosen = [];
        Search(ulong.MaxValue >> (64 - detectors.Length), 0, observables, 0, mayLeave: false);
        if (best is null && allowNewEdge)
        {
            budget = SearchBudget;
            Search(ulong.MaxValue >> (64 - detectors.Length), 0, observables, 0, mayLeave: true);
        }

        return best is not { } split ? null
            : split.Left == 0 ? split.Edges
            : [.. split.Edges,
                Add([.. detectors.Where((_, i) => (split.Left >> i & 1) != 0)], split.Observables, Probabilities.Tiny)];

        void Search(ulong open, ulong left, int missing, double weight, bool mayLeave)
        {
            if (weight >= bestWeight || --budget < 0)
            {
                return;
            }

            if (open == 0)
            {
                if (left != 0 || missing == 0)
                {
                    (best, bestWeight) = (([.. chosen], left, missing), weight);
                }

                return;
            }

            int i = (int)ulong.TrailingZeroCount(open);
            for (int j = detectors.Length - 1; j >= i; j--)
            {
                ulong pair = (1UL << i) | (1UL << j);
                if ((open & pair) != pair)
                {
                    continue;
                }

                int e = newest.GetValueOrDefault((detectors[i], j == i ? Boundary : detectors[j]), -1);
                if (e < 0 && mayLeave && j != i)
                {
                    Search(open ^ pair, pair, missing, weight, mayLeave: false);
                }

                for (; e >= 0; e = olderParallel[e])
                {
                    chosen.Add(e);
                    double more = Probabilities.Weight(Math.Min(probabilities[e], 1));
                    Search(open ^ pair, left, ObservableSets.Xor(missing, edges[e].Observables), weight + more,
                        mayLeave);
                    chosen.RemoveAt(chosen.Count - 1);
                }
            }
        }
    }
}
