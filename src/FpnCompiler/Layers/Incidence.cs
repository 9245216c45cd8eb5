namespace FpnCompiler.Layers;

/// <summary>The edges at each vertex of an undirected graph whose vertices are numbered from 0.</summary>
internal sealed class Incidence
{
    private readonly int[] first;
    private readonly (int Edge, int Other)[] ends;

    public Incidence(ReadOnlySpan<(int A, int B)> edges, int vertexCount)
    {
        first = new int[vertexCount + 1];
        ends = new (int, int)[2 * edges.Length];
        foreach ((int a, int b) in edges)
        {
            first[a]++;
            first[b]++;
        }

        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            first[vertex + 1] += first[vertex];
        }

        for (int edge = edges.Length - 1; edge >= 0; edge--)
        {
            (int a, int b) = edges[edge];
            ends[--first[a]] = (edge, b);
            ends[--first[b]] = (edge, a);
        }
    }

    /// <summary>The edges at a vertex, ascending, each with its other end.</summary>
    public ReadOnlySpan<(int Edge, int Other)> this[int vertex] =>
        ends.AsSpan(first[vertex], first[vertex + 1] - first[vertex]);
}
