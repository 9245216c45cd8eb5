using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>
/// Faults of one shape in one stretch of a model, which may repeat. With one shape, the loops that apply them have no branch to
/// mispredict.
/// </summary>
/// <param name="detectors">How many detectors each flips.</param>
/// <param name="words">How many 64-bit words of observables each touches.</param>
/// <param name="repeats">How often the stretch runs.</param>
/// <param name="period">The detector shift from one pass to the next.</param>
/// <param name="faultsPerPass">How many faults of any shape one pass has.</param>
internal sealed class FaultGroup(int detectors, int words, long repeats, int period, int faultsPerPass)
{
    private const int HitsAtOnce = 128;

    // For each fault its detectors, then for each word its index and the low and high halves of its mask.
    private readonly List<int> records = [];

    // For each fault its index in the unrolled model, in the first pass.
    private readonly List<int> indices = [];
    private List<double> means = [];
    private AliasTable faults;
    private AliasTable strikes;

    /// <summary>The mean number of strikes in a shot.</summary>
    public double Mean { get; private set; }

    private int RecordLength => detectors + (3 * words);

    public void Add(int index, double mean, ReadOnlySpan<int> record)
    {
        indices.Add(index);
        means.Add(mean);
        records.AddRange(record);
        Mean += mean * repeats;
    }

    /// <summary>Ends the adding, and fixes how many shots <see cref="Strike"/> covers.</summary>
    public void Seal(int shots)
    {
        faults = new AliasTable(CollectionsMarshal.AsSpan(means), 0, RecordLength);
        strikes = AliasTable.Poisson(Mean / repeats * shots);
        means = [];

        // The last record too is read a whole vector at a time.
        records.AddRange(new int[Vector256<int>.Count]);
    }

    /// <summary>Applies the group's faults at random to a block of shots.</summary>
    /// <param name="random">The random stream.</param>
    /// <param name="shots">The number given to <see cref="Seal"/>: a power of two.</param>
    /// <param name="rows">A row of detector bits for each shot. Its array must reach to a whole 32-bit word.</param>
    /// <param name="flips">A row of observable words for each shot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Strike(RandomBits random, int shots, Span<byte> rows, Span<ulong> flips)
    {
        Span<Hit> hits = stackalloc Hit[HitsAtOnce];
        ref uint firstWord = ref Unsafe.As<byte, uint>(ref MemoryMarshal.GetReference(rows));
        int rowBits = 8 * (rows.Length / shots), rowWords = flips.Length / shots;
        for (long pass = 0; pass < repeats; pass++)
        {
            for (int left = strikes.Draw(random.Next()); left > 0; left -= hits.Length)
            {
                Span<Hit> some = hits[..Math.Min(left, hits.Length)];
                Draw(faults, random.Take(some.Length), shots, some);
                FlipDetectors(some, ref firstWord, rowBits, (int)pass * period);
                if (words > 0)
                {
                    FlipObservables(some, flips, rowWords);
                }
            }
        }
    }

    /// <summary>
    /// Makes the draws of <see cref="Strike"/>, and lists each strike's shot and its fault's index in the model.
    /// </summary>
    public List<(int Shot, int Fault)> ListStrikes(RandomBits random, int shots)
    {
        List<(int Shot, int Fault)> list = [];
        Span<Hit> hits = stackalloc Hit[HitsAtOnce];
        for (int pass = 0; pass < repeats; pass++)
        {
            for (int left = strikes.Draw(random.Next()); left > 0; left -= hits.Length)
            {
                Span<Hit> some = hits[..Math.Min(left, hits.Length)];
                Draw(faults, random.Take(some.Length), shots, some);
                foreach (Hit hit in some)
                {
                    list.Add((hit.Shot, indices[hit.Record / RecordLength] + (pass * faultsPerPass)));
                }
            }
        }

        return list;
    }

    // Drawing many before using any lets their cache misses overlap. The lowest bits, too fine to sway the fault, pick the shot.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(AliasTable table, ReadOnlySpan<ulong> random, int shots, Span<Hit> hits)
    {
        hits = hits[..random.Length];
        for (int i = 0; i < random.Length; i++)
        {
            ulong word = random[i];
            hits[i].Record = table.Draw(word);
            hits[i].Shot = (int)word & (shots - 1);
        }
    }

    // Places are listed before any bit is flipped, so that no load from the table waits on a store whose address is not yet known.
    // Access is unchecked: FaultGrouper has seen that each detector of each pass is within a row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private void FlipDetectors(ReadOnlySpan<Hit> hits, ref uint rows, int rowBits, int shift)
    {
        Span<int> places = stackalloc int[(HitsAtOnce + 1) * Vector256<int>.Count];
        for (int done = 0; done < detectors; done += Vector256<int>.Count)
        {
            ref int column = ref CollectionsMarshal.AsSpan(records)[done];
            nuint width = (nuint)Math.Min(detectors - done, Vector256<int>.Count), count = 0;
            foreach (ref readonly Hit hit in hits)
            {
                var bits = Vector256.LoadUnsafe(ref column, (uint)hit.Record) + Vector256.Create((hit.Shot * rowBits) + shift);
                bits.StoreUnsafe(ref MemoryMarshal.GetReference(places), count);
                count += width;
            }

            // Bits are flipped eight at a time. The last eight are made up with bit 0, which is then put right.
            Vector256<int>.Zero.StoreUnsafe(ref MemoryMarshal.GetReference(places), count);
            for (nuint first = 0; first < count; first += (nuint)Vector256<int>.Count)
            {
                ref int bits = ref Unsafe.Add(ref MemoryMarshal.GetReference(places), first);
                FlipFour(ref rows, ref bits);
                FlipFour(ref rows, ref Unsafe.Add(ref bits, 4));
            }

            rows ^= (uint)count & 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FlipFour(ref uint rows, ref int bits)
    {
        Flip(ref rows, bits);
        Flip(ref rows, Unsafe.Add(ref bits, 1));
        Flip(ref rows, Unsafe.Add(ref bits, 2));
        Flip(ref rows, Unsafe.Add(ref bits, 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Flip(ref uint rows, int bit) => Unsafe.Add(ref rows, (uint)bit >> 5) ^= 1u << bit;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FlipObservables(ReadOnlySpan<Hit> hits, Span<ulong> flips, int rowWords)
    {
        ReadOnlySpan<int> all = CollectionsMarshal.AsSpan(records);
        for (int i = 0; i < words; i++)
        {
            ReadOnlySpan<int> column = all[(detectors + (3 * i))..];
            foreach (ref readonly Hit hit in hits)
            {
                ReadOnlySpan<int> word = column.Slice(hit.Record, 3);
                flips[(hit.Shot * rowWords) + word[0]] ^= (uint)word[1] | ((ulong)word[2] << 32);
            }
        }
    }

    private struct Hit
    {
        public int Record;
        public int Shot;
    }
}
