using System.Numerics;
using System.Runtime.CompilerServices;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Tells quickly that no light set of columns fires just some given detectors. Most sets of a cluster search have
/// little weight left, and end here. The last column is not searched for but looked up, by a linear hash of its
/// detectors. Equal sets have equal hashes, so a collision can only turn a "no" into a "maybe".
/// </summary>
internal sealed class CompletionFilter
{
    // With more weight than this left, the cluster search's own bounds prune better.
    private const int MostWeight = 3;

    // Few of the lookups that find nothing should get past the slots.
    private const int SlotsPerColumn = 32;
    private const int MostSlots = 1 << 24;

    private readonly FaultMatrix matrix;
    private readonly WorkBudget budget;
    private readonly (ulong Hash, int Weight, int Column)[][] lightestFirst;
    private readonly Dictionary<ulong, int> leastWeight = [];
    private readonly byte[] leastWeightInSlot;

    // By weight: the most detectors that so much can fire, and room for those of a set with so much left.
    private readonly int[] mostFired = new int[MostWeight + 1];
    private readonly int[][] firedWithLeft;
    private long steps;

    public CompletionFilter(FaultMatrix matrix, WorkBudget budget)
    {
        (this.matrix, this.budget) = (matrix, budget);
        bool IsLight(int column) => matrix.Weight(column) <= MostWeight;
        ulong HashOf(int column) => SplitMix.HashOfSet(matrix.Detectors(column));
        lightestFirst = Array.ConvertAll(matrix.ColumnsByDetector(), columns => columns.Where(IsLight)
            .OrderBy(matrix.Weight).Select(column => (HashOf(column), matrix.Weight(column), column)).ToArray());

        long slots = Math.Min(MostSlots, SlotsPerColumn * (matrix.Count + 1L));
        leastWeightInSlot = new byte[BitOperations.RoundUpToPowerOf2((uint)slots)];
        Array.Fill(leastWeightInSlot, byte.MaxValue);
        foreach (int column in Enumerable.Range(0, matrix.Count).Where(IsLight).OrderByDescending(matrix.Weight))
        {
            (ulong hash, int weight) = (HashOf(column), matrix.Weight(column));
            leastWeight[hash] = weight;
            leastWeightInSlot[SlotOf(hash)] = (byte)weight;
            mostFired[weight] = Math.Max(mostFired[weight], matrix.Detectors(column).Length);
        }

        int largestColumn = mostFired.Max();
        for (int weight = 2; weight <= MostWeight; weight++)
        {
            for (int part = 1; part < weight; part++)
            {
                mostFired[weight] = Math.Max(mostFired[weight], mostFired[part] + mostFired[weight - part]);
            }
        }

        firedWithLeft = Array.ConvertAll(mostFired, _ => new int[mostFired[MostWeight] + largestColumn]);
        budget.Spend(20L * matrix.Entries);
    }

    /// <summary>False only if no columns of at most this weight in all fire just these detectors.</summary>
    /// <param name="fired">Ascending.</param>
    /// <param name="weight">Not negative.</param>
    public bool MayComplete(ReadOnlySpan<int> fired, int weight)
    {
        if (weight > MostWeight)
        {
            return true;
        }

        steps = fired.Length;
        bool may = fired.Length <= mostFired[weight] && Search(fired, SplitMix.HashOfSet(fired), weight);
        budget.Spend(steps);
        return may;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Search(ReadOnlySpan<int> fired, ulong hash, int weight)
    {
        if (fired.IsEmpty || IsOneColumn(hash, weight))
        {
            return true;
        }

        // Any set of two or more columns has one on each fired detector, which leaves some weight for the rest.
        var rarest = lightestFirst[fired[0]];
        foreach (int detector in fired)
        {
            rarest = lightestFirst[detector].Length < rarest.Length ? lightestFirst[detector] : rarest;
        }

        steps += fired.Length;
        foreach ((ulong columnHash, int columnWeight, int column) in rarest)
        {
            int left = weight - columnWeight;
            if (left < 1)
            {
                break;
            }

            steps++;
            if (left == 1 ? IsOneColumn(hash ^ columnHash, left) : SearchAfter(column, fired, hash ^ columnHash, left))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SearchAfter(int column, ReadOnlySpan<int> before, ulong hash, int left)
    {
        int count = FaultMatrix.Xor(before, matrix.Detectors(column), firedWithLeft[left]);
        steps += 4 + count;
        return count <= mostFired[left] && Search(firedWithLeft[left].AsSpan(0, count), hash, left);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOneColumn(ulong hash, int weight) =>
        leastWeightInSlot[SlotOf(hash)] <= weight && leastWeight.TryGetValue(hash, out int least) && least <= weight;

    private int SlotOf(ulong hash) => (int)hash & (leastWeightInSlot.Length - 1);
}
