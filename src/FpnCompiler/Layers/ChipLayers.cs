namespace FpnCompiler.Layers;

/// <summary>
/// Splits a chip's couplers into layers that can each be drawn without a crossing. The fewest layers is NP-hard to
/// find, so the count is an upper bound on the graph's thickness: 1 exactly if it is planar, and at most half its
/// degree, rounded up.
/// </summary>
internal static class ChipLayers
{
    // Couplers times patch size, which is about the number of edges that all the planarity tests visit.
    private const int Work = 10_000_000;
    private const int SmallestPatch = 200;

    /// <summary>The layer of each coupler, from 0. Layer 0 is filled first.</summary>
    public static ImmutableArray<int> Assign(ImmutableArray<(int A, int B)> couplers)
    {
        Dictionary<int, int> vertexOf = [];
        int Vertex(int qubit) => vertexOf.TryAdd(qubit, vertexOf.Count) ? vertexOf.Count - 1 : vertexOf[qubit];
        (int A, int B)[] edges = [.. couplers.Select(coupler => (Vertex(coupler.A), Vertex(coupler.B)))];
        int[] layers = Peel(edges, vertexOf.Count);
        foreach (var layer in edges.Index().GroupBy(edge => layers[edge.Index], edge => edge.Item))
        {
            if (!Planarity.IsPlanar([.. layer], vertexOf.Count))
            {
                throw new InvalidOperationException($"Chip layer {layer.Key} is not planar.");
            }
        }

        return [.. layers];
    }

    /// <summary>
    /// Takes off one planar subgraph after another, and ends with pseudoforests at the step where that is best.
    /// </summary>
    private static int[] Peel((int A, int B)[] edges, int vertexCount)
    {
        int[] peeled = new int[edges.Length], best = peeled;
        int[] left = [.. Enumerable.Range(0, edges.Length)];
        int patchEdges = Math.Max(SmallestPatch, Work / Math.Max(1, edges.Length));
        for (int layer = 0, fewest = int.MaxValue; layer < fewest; layer++)
        {
            (int A, int B)[] rest = [.. left.Select(edge => edges[edge])];
            if (Planarity.IsPlanar(rest, vertexCount))
            {
                return peeled;
            }

            int[] forests = Pseudoforests(rest, vertexCount);
            if (layer + forests.Max() + 1 <= fewest)
            {
                (fewest, best) = (layer + forests.Max() + 1, [.. peeled]);
                foreach ((int edge, int forest) in left.Zip(forests))
                {
                    best[edge] += forest;
                }
            }

            // Patches shrink so that a dense graph, with many layers, stays near linear too.
            int patch = Math.Max(SmallestPatch / 4, patchEdges / Math.Max(1, layer));
            bool[] kept = PlanarSubgraph.Of(rest, vertexCount, patch);
            left = [.. left.Where((_, i) => !kept[i])];
            foreach (int edge in left)
            {
                peeled[edge]++;
            }
        }

        return best;
    }

    /// <summary>
    /// Walking trails, from odd vertices first, lets each vertex be left by at most half its edges, rounded up. The
    /// i-th edges out of all vertices form a graph with at most one cycle in each component, which is planar.
    /// </summary>
    private static int[] Pseudoforests((int A, int B)[] edges, int vertexCount)
    {
        var incidence = new Incidence(edges, vertexCount);
        int[] forest = [.. Enumerable.Repeat(-1, edges.Length)];
        int[] seen = new int[vertexCount], departures = new int[vertexCount];
        IEnumerable<int> vertices = Enumerable.Range(0, vertexCount);
        bool[] odd = [.. vertices.Select(vertex => incidence[vertex].Length % 2 == 1)];
        foreach (int start in vertices.Where(vertex => odd[vertex]).Concat(vertices))
        {
            int vertex = start;
            while (seen[vertex] < incidence[vertex].Length)
            {
                (int edge, int other) = incidence[vertex][seen[vertex]++];
                if (forest[edge] < 0)
                {
                    (forest[edge], vertex) = (departures[vertex]++, other);
                }
            }

            odd[start] = odd[vertex] = false;
        }

        bool[] first = [.. forest.Select(index => index == 0)];
        PlanarSubgraph.AddBridges(edges, vertexCount, first);

        // The bridges may have emptied a forest.
        int[] used = [.. forest.Where((_, edge) => !first[edge]).Append(0).Distinct().Order()];
        return [.. forest.Select((index, edge) => first[edge] ? 0 : Array.BinarySearch(used, index))];
    }
}
