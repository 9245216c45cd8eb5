using System.Runtime.CompilerServices;
using FpnCompiler.Algorithms;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>
/// A 128-bit Zobrist hash of a set of targets: the XOR of a pseudo-random key for each. The hash of a product of errors is the
/// XOR of theirs, so a fault seen before is found without building its set. Two of 10^9 sets collide with a chance below 10^-20.
/// </summary>
internal readonly record struct Fingerprint(ulong Low, ulong High)
{
    public bool IsZero => (Low | High) == 0;

    public static Fingerprint operator ^(Fingerprint a, Fingerprint b) => new(a.Low ^ b.Low, a.High ^ b.High);

    public static Fingerprint Of(ReadOnlySpan<int> targets)
    {
        Fingerprint sum = default;
        foreach (int target in targets)
        {
            sum ^= new Fingerprint(SplitMix.At(2 * (ulong)target), SplitMix.At((2 * (ulong)target) + 1));
        }

        return sum;
    }
}

/// <summary>The detectors and observables that an error flips, numbered as in <see cref="PackedFaults"/>. The default is empty.</summary>
internal readonly struct Symptom
{
    private readonly int[]? targets;

    public Symptom(int[] targets)
        : this(targets, Fingerprint.Of(targets))
    {
    }

    private Symptom(int[] targets, Fingerprint key) => (this.targets, Key) = (targets, key);

    public Fingerprint Key { get; }

    /// <summary>Ascending.</summary>
    public ReadOnlySpan<int> Targets => targets;

    public bool IsEmpty => targets is null;

    public bool HasObservables => Targets is [.., >= PackedFaults.FirstObservable];

    [SkipLocalsInit]
    public static Symptom operator ^(in Symptom a, in Symptom b)
    {
        if (a.targets is null || b.targets is null)
        {
            return a.targets is null ? b : a;
        }

        int most = a.targets.Length + b.targets.Length;
        Span<int> merged = most <= 256 ? stackalloc int[256] : new int[most];
        int count = Merge(a.targets, b.targets, merged);
        return count == 0 ? default : new Symptom(merged[..count].ToArray(), a.Key ^ b.Key);
    }

    /// <summary>Writes the symmetric difference of two ascending sets, and returns its size.</summary>
    public static int Merge(ReadOnlySpan<int> a, ReadOnlySpan<int> b, Span<int> into)
    {
        int i = 0, j = 0, count = 0;
        while (i < a.Length && j < b.Length)
        {
            int x = a[i], y = b[j];
            into[count] = Math.Min(x, y);
            count += x != y ? 1 : 0;
            i += x <= y ? 1 : 0;
            j += y <= x ? 1 : 0;
        }

        foreach (int rest in i < a.Length ? a[i..] : b[j..])
        {
            into[count++] = rest;
        }

        return count;
    }

    /// <summary>Whether adding <paramref name="by"/> to each detector of one set gives the other.</summary>
    public static bool IsShift(ReadOnlySpan<int> from, int by, ReadOnlySpan<int> to)
    {
        bool same = from.Length == to.Length;
        for (int i = 0; same && i < from.Length; i++)
        {
            same = Shifted(from[i], by) == to[i];
        }

        return same;
    }

    public static void Shift(Span<int> targets, int by)
    {
        foreach (ref int target in targets)
        {
            target = Shifted(target, by);
        }
    }

    public Symptom Shifted(int by)
    {
        int[] moved = Targets.ToArray();
        Shift(moved, by);
        return IsEmpty ? this : new Symptom(moved);
    }

    private static int Shifted(int target, int by) => target < PackedFaults.FirstObservable ? target + by : target;
}
