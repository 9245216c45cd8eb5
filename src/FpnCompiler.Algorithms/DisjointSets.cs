namespace FpnCompiler.Algorithms;

/// <summary>Union-find, in which a set is named by its least member.</summary>
internal sealed class DisjointSets(int capacity)
{
    private readonly int[] parents = [.. Enumerable.Range(0, capacity)];

    /// <summary>Puts a member in a set of its own. Every member of its old set must be reset before use, too.</summary>
    public void Reset(int member) => parents[member] = member;

    public int Find(int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        parents[Math.Max(a, b)] = Math.Min(a, b);
    }
}
