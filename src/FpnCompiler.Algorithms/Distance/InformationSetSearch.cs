using System.Numerics;
using System.Runtime.CompilerServices;
using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Looks for light logicals by information sets; it gives upper bounds only. Every column outside a basis is kept as a
/// sum of basis columns, which makes it a silent set. Swapping one basis column at a time (Canteaut and Chabaud, 1998)
/// yields fresh sets cheaply. One logical is followed for a while: its columns stay in the basis, and it takes in any
/// set that leaves it no larger. That is how a logical of data errors finds the hook errors that shorten it.
/// </summary>
internal sealed class InformationSetSearch
{
    private const long MaxTableWords = 1 << 22;
    private const int MostBitsOfOdds = 16;

    private readonly FaultMatrix matrix;
    private readonly WorkBudget budget;
    private readonly int detectorWords;
    private readonly int words;
    private readonly ulong[] table;
    private readonly int[] columnOfSlot;
    private readonly int[] columnOfRow;
    private readonly ulong[] unfilledRows;
    private readonly int slots;
    private int reducedSlots;
    private ulong draws;

    // The slot of the logical being followed, and the pivots left before another is chosen unless it shrinks.
    private int followed = -1;
    private int patience;

    // The slot whose sum with the followed logical is smallest, among those that the last pivot changed.
    private (int Slot, int Size) bestStep = (-1, 0);

    /// <summary>The first basis is made of the earliest columns in the order given, or else of the simplest.</summary>
    public InformationSetSearch(FaultMatrix matrix, WorkBudget budget, List<int>? order = null)
    {
        this.matrix = matrix;
        this.budget = budget;

        // A matrix too large for the table is cut to its first columns, which in a memory are the first rounds.
        IEnumerable<int> byLastDetector =
            Enumerable.Range(0, matrix.Count).OrderBy(c => matrix.Detectors(c) is [.., int last] ? last : 0);
        var bitOfDetector = new Dictionary<int, int>();
        var bitOfObservable = new Dictionary<int, int>();
        var taken = new List<int>();
        foreach (int column in (order ?? byLastDetector)
            .TakeWhile(_ => (long)taken.Count * (bitOfDetector.Count + bitOfObservable.Count) / 64 < MaxTableWords))
        {
            taken.Add(column);
            foreach (int row in matrix[column])
            {
                Dictionary<int, int> bits = row < matrix.DetectorCount ? bitOfDetector : bitOfObservable;
                bits.TryAdd(row, bits.Count);
            }
        }

        columnOfSlot = order is null
            ? [.. taken.OrderBy(c => (matrix.Weight(c), matrix.Detectors(c).Length, Draw(int.MaxValue)))]
            : [.. taken];
        slots = taken.Count;
        detectorWords = BitRows.Words(bitOfDetector.Count);
        words = detectorWords + BitRows.Words(bitOfObservable.Count);
        table = new ulong[slots * words];
        columnOfRow = new int[bitOfDetector.Count];
        unfilledRows = [.. Enumerable.Repeat(ulong.MaxValue, detectorWords)];
        for (int slot = 0; slot < slots; slot++)
        {
            foreach (int row in matrix[columnOfSlot[slot]])
            {
                int bit = row < matrix.DetectorCount ? bitOfDetector[row] : (64 * detectorWords) + bitOfObservable[row];
                Vector(slot)[bit / 64] |= 1UL << bit;
            }
        }

        budget.Spend((20L * matrix.Count) + (100L * slots));
    }

    /// <summary>Whether linear algebra has shown that the matrix has no logical at all.</summary>
    public bool ProvesNoLogical => SpansAllSilentSets && !SilentSets.Any(FlipsObservable);

    /// <summary>Whether it has shown that every silent set has even weight, as a sum of sets that do.</summary>
    public bool ProvesEvenWeights =>
        SpansAllSilentSets && SilentSets.All(slot => Set(slot).Sum(matrix.Weight) % 2 == 0);

    private bool IsReduced => reducedSlots == slots;

    private bool SpansAllSilentSets => IsReduced && slots == matrix.Count;

    private IEnumerable<int> SilentSets => Enumerable.Range(0, slots).Where(slot => columnOfSlot[slot] >= 0);

    private int Patience => columnOfRow.Length;

    /// <summary>Reduces the columns, and reports the logicals that this gives.</summary>
    public int Reduce(int maxWeight, long stop, LogicalSink sink)
    {
        for (; !IsReduced && budget.Used < stop && budget.Spend(words); reducedSlots++)
        {
            Span<ulong> vector = Vector(reducedSlots);
            int word = 0;
            while (word < detectorWords && (vector[word] & unfilledRows[word]) == 0)
            {
                word++;
            }

            if (word == detectorWords)
            {
                maxWeight = Offer(reducedSlots, maxWeight, sink);
                continue;
            }

            int row = (64 * word) + BitOperations.TrailingZeroCount(vector[word] & unfilledRows[word]);
            unfilledRows[word] &= ~(1UL << row);
            Pivot(reducedSlots, row, firstSlot: reducedSlots, 0, sink);
            columnOfSlot[reducedSlots] = -1;
            vector.Clear();
        }

        return maxWeight;
    }

    /// <summary>Goes on searching until <paramref name="stop"/> work is used.</summary>
    public void Run(int maxWeight, long stop, LogicalSink sink)
    {
        maxWeight = Reduce(maxWeight, stop, sink);
        while (IsReduced && slots > 0 && maxWeight > 0 && budget.Used < stop && budget.Spend(10 + words))
        {
            if (patience <= 0)
            {
                FollowAnother();
            }

            patience--;
            int slot = Draw(slots);
            if (slot == followed || columnOfSlot[slot] < 0 || !DrawAdmission(matrix.Weight(columnOfSlot[slot]))
                || DrawRow(slot, inFollowed: false) is not (>= 0 and int row))
            {
                continue;
            }

            int size = followed < 0 ? 0 : Size(followed);
            bestStep = (-1, size + 1);
            maxWeight = Pivot(slot, row, firstSlot: 0, maxWeight, sink);
            if (bestStep is ( >= 0 and int step, int smaller) && maxWeight > 0)
            {
                patience = smaller < size ? Patience : patience;
                maxWeight = Pivot(step, DrawRow(step, inFollowed: true), firstSlot: 0, maxWeight, sink);
            }
        }
    }

    /// <summary>A heavy column in the basis makes most sets heavy, so each unit of weight cuts its odds by 8.</summary>
    private bool DrawAdmission(int weight) => Draw(1 << Math.Min(MostBitsOfOdds, 3 * (weight - 1))) == 0;

    private void FollowAnother()
    {
        budget.Spend((long)slots * words / 2);
        int last = followed;
        (followed, patience) = (-1, Patience);

        // Every other time nothing is followed, so that the basis forgets the last logical.
        for (int slot = 0, least = int.MaxValue; slot < slots && last < 0; slot++)
        {
            if (FlipsObservable(slot) && Size(slot) < least)
            {
                (followed, least) = (slot, Size(slot));
            }
        }
    }

    /// <summary>A random row of a slot's set, inside or outside the followed logical; -1 if there is none.</summary>
    private int DrawRow(int slot, bool inFollowed)
    {
        int chosen = -1, seen = 0;
        for (int word = 0; word < detectorWords; word++)
        {
            ulong held = followed < 0 ? 0 : table[(followed * words) + word];
            foreach (int bit in BitRows.OnesOf(table[(slot * words) + word] & (inFollowed ? held : ~held)))
            {
                chosen = Draw(++seen) == 0 ? (64 * word) + bit : chosen;
            }
        }

        budget.Spend(2 * seen);
        return chosen;
    }

    /// <summary>
    /// Notes a slot if bringing it into the basis would leave the followed logical a logical, and smaller than any step
    /// so far.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int slot, ReadOnlySpan<ulong> vector)
    {
        ReadOnlySpan<ulong> logical = Vector(followed);
        int size = 1;
        for (int word = 0; word < detectorWords && size < bestStep.Size; word++)
        {
            size += BitOperations.PopCount(vector[word] ^ logical[word]);
        }

        if (size < bestStep.Size && matrix.Weight(columnOfSlot[slot]) == 1
            && !vector[detectorWords..].SequenceEqual(logical[detectorWords..]))
        {
            bestStep = (slot, size);
        }
    }

    /// <summary>
    /// Exchanges the column in a slot with the basis column of a row, and offers each set that this changes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pivot(int slot, int row, int firstSlot, int maxWeight, LogicalSink sink)
    {
        (columnOfSlot[slot], columnOfRow[row]) = (columnOfRow[row], columnOfSlot[slot]);
        Span<ulong> pivot = Vector(slot);
        ulong bit = 1UL << row;
        int word = row / 64;
        long steps = 40 + ((slots - firstSlot) / 2);
        for (int other = firstSlot; other < slots; other++)
        {
            if ((table[(other * words) + word] & bit) != 0 && other != slot)
            {
                Span<ulong> vector = Vector(other);
                BitRows.Xor(vector, pivot);
                vector[word] |= bit;
                steps += 6 + (words / 2);
                if (followed >= 0)
                {
                    Consider(other, vector);
                }

                maxWeight = maxWeight > 0 ? Offer(other, maxWeight, sink) : 0;
            }
        }

        budget.Spend(steps);
        return maxWeight;
    }

    private int Offer(int slot, int maxWeight, LogicalSink sink) =>
        Size(slot) < maxWeight && FlipsObservable(slot) ? Weigh(slot, maxWeight, sink) : maxWeight;

    private int Weigh(int slot, int maxWeight, LogicalSink sink)
    {
        int[] set = Set(slot);
        budget.Spend(30 + (5 * set.Length));
        return set.Sum(matrix.Weight) <= maxWeight ? sink(set) : maxWeight;
    }

    private int[] Set(int slot) =>
        [columnOfSlot[slot], .. BitRows.Support([.. Vector(slot)[..detectorWords]]).Select(row => columnOfRow[row])];

    private Span<ulong> Vector(int slot) => table.AsSpan(slot * words, words);

    private bool FlipsObservable(int slot) => Vector(slot)[detectorWords..].ContainsAnyExcept(0UL);

    private int Size(int slot)
    {
        int size = 0;
        foreach (ulong word in Vector(slot)[..detectorWords])
        {
            size += BitOperations.PopCount(word);
        }

        return size;
    }

    private int Draw(int below) => (int)(SplitMix.At(draws++) % (ulong)below);
}
