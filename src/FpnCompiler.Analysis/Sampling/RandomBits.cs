using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FpnCompiler.Algorithms;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>
/// Four interleaved streams of Blackman and Vigna's xoshiro256++, the same on every processor. System.Random does not promise one
/// stream for all .NET versions, and takes only 31 bits of seed.
/// </summary>
internal sealed class RandomBits
{
    /// <summary>The most that <see cref="Take"/> gives at once.</summary>
    public const int Capacity = 1024;

    private readonly ulong[] buffer = new ulong[Capacity];
    private readonly ulong[] state = new ulong[16];
    private int used = Capacity;

    /// <summary>The stream of one batch. The first two words determine seed and batch, so no two batches start alike.</summary>
    public RandomBits(ulong seed, long batchIndex)
    {
        state[0] = SplitMix.At(seed);
        state[1] = SplitMix.At(state[0] + (ulong)batchIndex);
        for (int i = 2; i < state.Length; i++)
        {
            state[i] = SplitMix.At(state[i - 1]);
        }

        // Otherwise the first stream's first output would be half seed alone.
        Refill(Capacity);
        used = 64;
    }

    public ulong Next() => Take(1)[0];

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    /// <summary>Fresh words, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Take(int count)
    {
        if (used + count > Capacity)
        {
            Refill(used);
        }

        used += count;
        return buffer.AsSpan(used - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Rotate(Vector256<ulong> words, int left) => (words << left) | (words >>> (64 - left));

    // Only the words already given out are replaced; the rest are still fresh.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refill(int count)
    {
        Vector256<ulong> s0 = Vector256.Create(state, 0), s1 = Vector256.Create(state, 4);
        Vector256<ulong> s2 = Vector256.Create(state, 8), s3 = Vector256.Create(state, 12);
        Span<Vector256<ulong>> vectors = MemoryMarshal.Cast<ulong, Vector256<ulong>>(buffer.AsSpan());
        foreach (ref Vector256<ulong> output in vectors[..((count + 3) / 4)])
        {
            output = Rotate(s0 + s3, 23) + s0;
            Vector256<ulong> carried = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= carried;
            s3 = Rotate(s3, 45);
        }

        s0.CopyTo(state, 0);
        s1.CopyTo(state, 4);
        s2.CopyTo(state, 8);
        s3.CopyTo(state, 12);
        used = 0;
    }
}
