using FpnCompiler.Algorithms;

namespace FpnCompiler.Decoding.Structure;

/// <summary>The connected components of a decomposed model's graph. The boundary joins nothing.</summary>
internal sealed class Components
{
    private readonly int[] roots;
    private readonly bool[] observed;

    // For each detector of a component with neither a boundary nor an observable, a hash of its root; for others, 0.
    private readonly ulong[] closed;
    private readonly bool anyClosed;

    public Components(Decomposition model)
    {
        int count = model.Dem.DetectorCount;
        var sets = new DisjointSets(count);
        Edge[] edges = [.. Enumerable.Range(0, model.Edges.Count).Select(e => model.Edges[e])];
        foreach (Edge edge in edges.Where(edge => edge.B >= 0))
        {
            sets.Join(edge.A, edge.B);
        }

        roots = [.. Enumerable.Range(0, count).Select(sets.Find)];
        observed = new bool[count];
        bool[] open = new bool[count];
        foreach (Edge edge in edges.Where(edge => edge.A >= 0))
        {
            observed[roots[edge.A]] |= edge.Observables != 0;
            open[roots[edge.A]] |= edge.B < 0;
        }

        for (int fault = 0; fault < model.Dem.Faults.Length; fault++)
        {
            foreach (int flag in model.FlagsOf(fault))
            {
                open[flag] = true;
            }
        }

        closed = [.. roots.Select(root => open[root] || observed[root] ? 0 : SplitMix.At((ulong)root))];
        anyClosed = closed.ContainsAnyExcept(0UL);
    }

    /// <summary>Whether matching on an edge's component can change the prediction.</summary>
    public bool IsObserved(Edge edge) => edge.A < 0 || observed[roots[edge.A]];

    /// <summary>False if a component that is not matched, and has no boundary, fired oddly: such a shot has no explanation.</summary>
    public bool ParitiesHold(ReadOnlySpan<int> detectors)
    {
        ulong oddComponents = 0;
        foreach (int d in anyClosed ? detectors : [])
        {
            oddComponents ^= closed[d];
        }

        return oddComponents == 0;
    }
}
