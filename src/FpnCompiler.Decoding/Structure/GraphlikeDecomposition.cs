using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// Finishes a model's decomposition as <c>stim analyze_errors --decompose_errors</c> means it: each part on more than
/// two detectors is written as edges that the model has elsewhere. Unlike <see cref="Decomposition"/>, it keeps the
/// <c>^</c> that it is given, and knows nothing of bases and flags.
/// </summary>
internal sealed class GraphlikeDecomposition
{
    private const int EdgeDetectors = 2;

    private readonly EdgeCatalog catalog = new();
    private readonly Dictionary<(int First, int Last), Symptoms> byEnds = [];
    private readonly bool allowRemnants;

    private GraphlikeDecomposition(DetectorErrorModel dem, bool allowRemnants)
    {
        this.allowRemnants = allowRemnants;
        foreach (Fault fault in dem.Faults)
        {
            foreach (Symptoms edge in fault.Parts.Where(part => part.Detectors.Length is > 0 and <= EdgeDetectors))
            {
                int observables = catalog.ObservableSets.NumberOf(edge.Observables);
                catalog.Add(edge.Detectors.AsSpan(), observables, fault.Probability);
                byEnds[(edge.Detectors[0], edge.Detectors[^1])] = edge;
            }
        }
    }

    /// <summary>The model with every part split that can be. It is unrolled, unless it is graphlike already.</summary>
    /// <param name="dem">The model.</param>
    /// <param name="allowRemnants">
    /// Whether, as a last resort, a fault may have one edge that occurs nowhere else.
    /// </param>
    public static DetectorErrorModel Of(DetectorErrorModel dem, bool allowRemnants)
    {
        if (!Hyperedges(dem).Any())
        {
            return dem;
        }

        var decomposition = new GraphlikeDecomposition(dem, allowRemnants);
        return dem.WithFaults(ImmutableArray.CreateRange(dem.Faults, decomposition.Split));
    }

    /// <summary>The parts that a model's text lists with more than two detectors.</summary>
    public static IEnumerable<Symptoms> Hyperedges(DetectorErrorModel dem) =>
        dem.Folded.ListedFaults().SelectMany(fault => fault.Parts).Where(IsHyperedge);

    private static bool IsHyperedge(Symptoms part) => part.Detectors.Length > EdgeDetectors;

    private Fault Split(Fault fault)
    {
        if (!fault.Parts.Any(IsHyperedge))
        {
            return fault;
        }

        ImmutableArray<Symptoms> parts = [.. fault.Parts.SelectMany(part => IsHyperedge(part) ? Split(part) : [part])];
        return parts.Length > 1 ? fault with { Components = parts } : fault;
    }

    private IEnumerable<Symptoms> Split(Symptoms hyperedge)
    {
        int observables = catalog.ObservableSets.NumberOf(hyperedge.Observables);
        int[]? known = catalog.Split(hyperedge.Detectors, observables, allowNewEdge: false);
        return known?.Select(catalog.SymptomsOf) ?? (allowRemnants ? WithRemnant(hyperedge) : [hyperedge]);
    }

    /// <summary>
    /// Takes out known edges greedily, pairs first. The hyperedge stays whole if more than an edge remains.
    /// </summary>
    private List<Symptoms> WithRemnant(Symptoms hyperedge)
    {
        ImmutableArray<int> all = hyperedge.Detectors;
        SortedSet<int> detectors = [.. all], observables = [.. hyperedge.Observables];
        List<Symptoms> parts = [];
        IEnumerable<(int, int)> pairs = all.SelectMany((first, i) => all.Skip(i + 1).Select(last => (first, last)));
        foreach ((int first, int last) in pairs.Concat(all.Select(single => (single, single))))
        {
            if (detectors.Contains(first) && detectors.Contains(last)
                && byEnds.TryGetValue((first, last), out Symptoms edge))
            {
                parts.Add(edge);
                detectors.ExceptWith(edge.Detectors);
                observables.SymmetricExceptWith(edge.Observables);
            }
        }

        if (detectors.Count + observables.Count > 0)
        {
            parts.Add(new Symptoms([.. detectors], [.. observables]));
        }

        return detectors.Count <= EdgeDetectors ? parts : [hyperedge];
    }
}
