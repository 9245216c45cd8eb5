using FpnCompiler.Algorithms;

namespace FpnCompiler.Decoding.Structure;

/// <summary>The connected components of a decomposed model's graph. The boundary joins nothing.</summary>
internal sealed class Components
{
    private readonly int[] roots;
    private readonly bool[] observed;

    // For each detector of a component with neither a boundary nor an observable, its root; for others, the number of detectors.
    private readonly int[] closed;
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

        closed = [.. roots.Select(root => open[root] || observed[root] ? count : root)];
        anyClosed = closed.Any(root => root < count);
    }

    /// <summary>Whether matching on an edge's component can change the prediction.</summary>
    public bool IsObserved(Edge edge) => edge.A < 0 || observed[roots[edge.A]];

    /// <summary>Room for one thread's calls of <see cref="ParitiesHold"/>.</summary>
    public bool[] NewScratch() => new bool[closed.Length + 1];

    /// <summary>False if a component that is not matched, and has no boundary, fired oddly: such a shot has no explanation.</summary>
    public bool ParitiesHold(ReadOnlySpan<int> detectors, bool[] scratch)
    {
        if (!anyClosed)
        {
            return true;
        }

        foreach (int d in detectors)
        {
            scratch[closed[d]] ^= true;
        }

        scratch[^1] = false;
        bool odd = false;
        foreach (int d in detectors)
        {
            odd |= scratch[closed[d]];
            scratch[closed[d]] = false;
        }

        return !odd;
    }
}
