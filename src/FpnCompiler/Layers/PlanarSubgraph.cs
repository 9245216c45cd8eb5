using System.Runtime.InteropServices;
using FpnCompiler.Algorithms;

namespace FpnCompiler.Layers;

/// <summary>
/// A large planar subgraph in near-linear time. The graph is cut into breadth-first patches, small enough to test again
/// and again, and each keeps a maximal planar set of its edges. Bridges then join the patches.
/// </summary>
internal static class PlanarSubgraph
{
    /// <summary>
    /// Whether each edge is kept. A patch has about <paramref name="patchEdges"/> edges, and the work is that for each
    /// edge.
    /// </summary>
    public static bool[] Of((int A, int B)[] edges, int vertexCount, int patchEdges)
    {
        var incidence = new Incidence(edges, vertexCount);
        bool[] kept = new bool[edges.Length];
        (int Patch, int Index)[] place = [.. Enumerable.Repeat((-1, 0), vertexCount)];
        int[] queuedFor = [.. Enumerable.Repeat(-1, vertexCount)];
        for (int seed = 0; seed < vertexCount; seed++)
        {
            if (place[seed].Patch >= 0)
            {
                continue;
            }

            List<int> ids = [];
            List<(int A, int B)> local = [];
            Queue<int> frontier = new([seed]);
            for (int index = 0; ids.Count < patchEdges && frontier.TryDequeue(out int vertex); index++)
            {
                place[vertex] = (seed, index);
                foreach ((int edge, int other) in incidence[vertex])
                {
                    if (place[other].Patch == seed)
                    {
                        ids.Add(edge);
                        local.Add((place[other].Index, index));
                    }
                    else if (place[other].Patch < 0 && queuedFor[other] != seed)
                    {
                        queuedFor[other] = seed;
                        frontier.Enqueue(other);
                    }
                }
            }

            KeepMaximal(ids, local, kept);
        }

        AddBridges(edges, vertexCount, kept);
        return kept;
    }

    /// <summary>
    /// Keeps further edges until the kept ones connect all that the graph does. A bridge never spoils planarity.
    /// </summary>
    public static void AddBridges((int A, int B)[] edges, int vertexCount, bool[] kept)
    {
        var components = new DisjointSets(vertexCount);
        foreach (int edge in Enumerable.Range(0, edges.Length).OrderBy(edge => !kept[edge]))
        {
            (int a, int b) = edges[edge];
            kept[edge] |= components.Find(a) != components.Find(b);
            components.Join(a, b);
        }
    }

    /// <summary>
    /// Offers a patch's edges, which ascend by their later end, in runs that double on success and halve on failure.
    /// </summary>
    private static void KeepMaximal(List<int> ids, List<(int A, int B)> edges, bool[] kept)
    {
        List<(int A, int B)> planar = [];
        for (int next = 0, run = edges.Count; next < edges.Count;)
        {
            run = Math.Min(run, edges.Count - next);
            planar.AddRange(CollectionsMarshal.AsSpan(edges).Slice(next, run));
            bool isLeaf = run == 1 && (next == 0 || edges[next - 1].B != edges[next].B);
            if (isLeaf || Planarity.IsPlanar(CollectionsMarshal.AsSpan(planar), planar[^1].B + 1))
            {
                for (int end = next + run; next < end; next++)
                {
                    kept[ids[next]] = true;
                }

                run *= isLeaf ? 1 : 2;
            }
            else
            {
                planar.RemoveRange(planar.Count - run, run);
                next += run == 1 ? 1 : 0;
                run = Math.Max(1, run / 2);
            }
        }
    }
}
