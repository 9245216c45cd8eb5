namespace FpnCompiler.Algorithms;

/// <summary>The SplitMix64 sequence of Steele, Lea and Flood, read at any position.</summary>
internal static class SplitMix
{
    public static ulong At(ulong position)
    {
        ulong z = (position + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A linear hash of a set: that of a symmetric difference is the XOR of the two hashes.</summary>
    public static ulong HashOfSet(ReadOnlySpan<int> members)
    {
        ulong hash = 0;
        foreach (int member in members)
        {
            hash ^= At((ulong)member);
        }

        return hash;
    }
}
