namespace FpnCompiler.Design.Placement;

/// <summary>Breadth-first distances.</summary>
internal static class Distances
{
    public const ushort Unreachable = ushort.MaxValue;

    public static ushort[] From(int start, int count, Func<int, IEnumerable<int>> neighbours)
    {
        ushort[] distance = new ushort[count];
        Array.Fill(distance, Unreachable);
        distance[start] = 0;
        for (Queue<int> frontier = new([start]); frontier.TryDequeue(out int vertex);)
        {
            foreach (int other in neighbours(vertex).Where(other => distance[other] == Unreachable))
            {
                distance[other] = (ushort)Math.Min(distance[vertex] + 1, Unreachable - 1);
                frontier.Enqueue(other);
            }
        }

        return distance;
    }
}
