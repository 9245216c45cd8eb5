using System.Numerics;
using System.Runtime.CompilerServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>The faults that an earlier error may still merge with, one for each symptom, in the order they were found.</summary>
internal sealed class PendingFaults
{
    private Entry[] entries = new Entry[64];
    private int[] targets = new int[256];

    // Open addressing, at most half full; a slot holds an entry's index plus 1.
    private int[] slots = new int[128];

    public int Count { get; private set; }

    public int TargetCount { get; private set; }

    public void Add(double probability, in Symptom symptom) => Add(probability, symptom, default);

    /// <summary>Adds an independent error that is the product of two others.</summary>
    public void Add(double probability, in Symptom first, in Symptom second)
    {
        Fingerprint key = first.Key ^ second.Key;
        if (key.IsZero || probability == 0)
        {
            return;
        }

        int mask = slots.Length - 1;
        int slot = (int)key.Low & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask)
        {
            ref Entry known = ref entries[slots[slot] - 1];
            if ((known.Key ^ key).IsZero)
            {
                known.Probability = Probabilities.Xor(known.Probability, probability);
                return;
            }
        }

        int room = TargetCount + first.Targets.Length + second.Targets.Length;
        if (room > targets.Length)
        {
            Array.Resize(ref targets, 2 * room);
        }

        int length = Symptom.Merge(first.Targets, second.Targets, targets.AsSpan(TargetCount));
        entries[Count] = new Entry(key, probability, TargetCount, length);
        TargetCount += length;
        slots[slot] = ++Count;
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
            slots = new int[4 * Count];
            Index();
        }
    }

    /// <summary>
    /// Takes out the faults that flip a detector which is no longer live, since nothing can merge with them now. Those that
    /// flip no detector go to <paramref name="undetected"/>.
    /// </summary>
    public PackedFaults Retire(HashSet<int> live, List<(double Probability, Symptom Symptom)>? undetected)
    {
        int[] retired = new int[Count];
        bool[] stays = new bool[Count];
        int retiredCount = 0;
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<int> flips = Targets(i);
            int last = PackedFaults.DetectorsIn(flips) - 1;
            if (last < 0 && undetected is not null)
            {
                undetected.Add((entries[i].Probability, new Symptom(flips.ToArray())));
                continue;
            }

            stays[i] = last >= 0;
            for (; last >= 0 && stays[i]; last--)
            {
                stays[i] = live.Contains(flips[last]);
            }

            if (!stays[i] && entries[i].Probability != 0)
            {
                retired[retiredCount++] = i;
            }
        }

        PackedFaults packed = Pack(Sorted(retired.AsSpan(0, retiredCount)));
        Keep(stays);
        return packed;
    }

    public PendingFaults Snapshot() => new()
    {
        entries = entries[..Count],
        targets = targets[..TargetCount],
        Count = Count,
        TargetCount = TargetCount,
    };

    /// <summary>Whether adding <paramref name="by"/> to every detector gives the other table.</summary>
    public bool Repeats(PendingFaults later, int by) => Count == later.Count && Enumerable.Range(0, Count).All(i =>
        entries[i].Probability == later.entries[i].Probability && Symptom.IsShift(Targets(i), by, later.Targets(i)));

    public void Shift(int by)
    {
        Symptom.Shift(targets.AsSpan(0, TargetCount), by);
        for (int i = 0; i < Count; i++)
        {
            entries[i].Key = Fingerprint.Of(Targets(i));
        }

        Index();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Targets(int entry) => targets.AsSpan(entries[entry].Start, entries[entry].Length);

    private void Index()
    {
        Array.Clear(slots);
        for (int i = 0; i < Count; i++)
        {
            int slot = (int)entries[i].Key.Low & (slots.Length - 1);
            while (slots[slot] != 0)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            slots[slot] = i + 1;
        }
    }

    private void Keep(bool[] stays)
    {
        (Count, TargetCount) = (0, 0);
        for (int i = 0; i < stays.Length; i++)
        {
            if (stays[i])
            {
                Targets(i).CopyTo(targets.AsSpan(TargetCount));
                entries[Count++] = entries[i] with { Start = TargetCount };
                TargetCount += entries[i].Length;
            }
        }

        // A table that has shrunk for good must not cost its old size at every sweep.
        if (entries.Length > 8 * (stays.Length + 64))
        {
            Array.Resize(ref entries, (int)BitOperations.RoundUpToPowerOf2((uint)stays.Length + 64));
            slots = new int[2 * entries.Length];
        }

        Index();
    }

    /// <summary>Orders faults by first target, and otherwise as found: a counting sort over the span that they cover.</summary>
    private int[] Sorted(ReadOnlySpan<int> faults)
    {
        int lowest = int.MaxValue, highest = 0;
        foreach (int fault in faults)
        {
            lowest = Math.Min(lowest, Targets(fault)[0]);
            highest = Math.Max(highest, Targets(fault)[0]);
        }

        // Buckets widen where the span is far larger than the number of faults.
        int span = Math.Max(0, highest - lowest);
        int coarse = BitOperations.Log2((uint)(span / (faults.Length + 64)));
        int[] next = new int[(span >> coarse) + 2];
        foreach (int fault in faults)
        {
            next[((Targets(fault)[0] - lowest) >> coarse) + 1]++;
        }

        for (int i = 1; i < next.Length; i++)
        {
            next[i] += next[i - 1];
        }

        int[] sorted = new int[faults.Length];
        foreach (int fault in faults)
        {
            sorted[next[(Targets(fault)[0] - lowest) >> coarse]++] = fault;
        }

        return sorted;
    }

    private PackedFaults Pack(int[] faults)
    {
        double[] probabilities = new double[faults.Length];
        int[] starts = new int[faults.Length + 1];
        for (int i = 0; i < faults.Length; i++)
        {
            probabilities[i] = entries[faults[i]].Probability;
            starts[i + 1] = starts[i] + entries[faults[i]].Length;
        }

        int[] flat = new int[starts[^1]];
        int reach = 0, at = 0;
        foreach (int fault in faults)
        {
            foreach (int target in Targets(fault))
            {
                flat[at++] = target;
                reach = Math.Max(reach, target < PackedFaults.FirstObservable ? target + 1 : 0);
            }
        }

        return new PackedFaults(probabilities, starts, flat, reach);
    }

    private record struct Entry(Fingerprint Key, double Probability, int Start, int Length);
}
