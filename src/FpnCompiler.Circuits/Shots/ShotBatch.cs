using System.Numerics;
using System.Runtime.CompilerServices;

namespace FpnCompiler.Circuits;

/// <summary>The detectors that fired and the observables that flipped, for a run of shots. Refill it to reuse its memory.</summary>
public sealed class ShotBatch
{
    private int[] fired = new int[256];
    private int[] starts = new int[16];
    private ulong[] observables = [];

    /// <summary>The number of shots.</summary>
    public int Count { get; private set; }

    /// <summary>The number of detectors in a shot, fired or not.</summary>
    public int DetectorCount { get; private set; }

    /// <summary>The number of observables in a shot.</summary>
    public int ObservableCount { get; private set; }

    /// <summary>The length of <see cref="Observables"/>.</summary>
    public int ObservableWords => (ObservableCount + 63) >> 6;

    /// <summary>The detectors that fired in a shot, ascending.</summary>
    public ReadOnlySpan<int> Detectors(int shot) => fired.AsSpan(starts[Checked(shot)], starts[shot + 1] - starts[shot]);

    /// <summary>The observables that flipped in a shot: observable i is bit i % 64 of word i / 64.</summary>
    public ReadOnlySpan<ulong> Observables(int shot) => observables.AsSpan(Checked(shot) * ObservableWords, ObservableWords);

    /// <summary>Removes every shot, and sets the size of those to come.</summary>
    public void Reset(int detectorCount, int observableCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(detectorCount);
        ArgumentOutOfRangeException.ThrowIfNegative(observableCount);
        (Count, DetectorCount, ObservableCount) = (0, detectorCount, observableCount);
    }

    /// <summary>Appends a shot.</summary>
    /// <param name="detectors">Those that fired, ascending.</param>
    /// <param name="flips">As <see cref="Observables"/> gives them; missing words are 0.</param>
    /// <exception cref="ArgumentException">
    /// The detectors do not ascend, or the shot does not fit the batch's size.
    /// </exception>
    public void Add(ReadOnlySpan<int> detectors, ReadOnlySpan<ulong> flips)
    {
        Check(detectors, flips);
        int start = starts[Count];
        Reserve(ref fired, start + detectors.Length);
        detectors.CopyTo(fired.AsSpan(start));
        EndShot(start + detectors.Length, flips);
    }

    /// <summary>Appends shots in which no detector fired, given the observable words of one after another.</summary>
    internal void AddObservables(int shots, ReadOnlySpan<ulong> flips)
    {
        Reserve(ref starts, Count + shots + 1);
        Reserve(ref observables, (Count + shots) * ObservableWords);
        starts.AsSpan(Count + 1, shots).Fill(starts[Count]);
        flips[..(shots * ObservableWords)].CopyTo(observables.AsSpan(Count * ObservableWords));
        Count += shots;
    }

    /// <summary>Appends a shot given as one bit a detector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void AddDense(ReadOnlySpan<ulong> detectors, ReadOnlySpan<ulong> flips)
    {
        int end = starts[Count];
        for (int i = 0; i < detectors.Length; i++)
        {
            Reserve(ref fired, end + 64);
            Span<int> room = fired.AsSpan(end, 64);
            ulong word = detectors[i];
            end += BitOperations.PopCount(word);

            // Four are written whether or not there are four: the count is unpredictable, and a branch on it costs more.
            int at = 0;
            do
            {
                Span<int> four = room.Slice(at, 4);
                four[0] = TakeLowest(ref word) + (i << 6);
                four[1] = TakeLowest(ref word) + (i << 6);
                four[2] = TakeLowest(ref word) + (i << 6);
                four[3] = TakeLowest(ref word) + (i << 6);
                at += 4;
            }
            while (word != 0);
        }

        EndShot(end, flips);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeLowest(ref ulong word)
    {
        int bit = BitOperations.TrailingZeroCount(word);
        word &= word - 1;
        return bit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, (int)Math.Min(2L * length, Array.MaxLength));
        }
    }

    private void Check(ReadOnlySpan<int> detectors, ReadOnlySpan<ulong> flips)
    {
        int previous = -1;
        foreach (int detector in detectors)
        {
            if (detector <= previous || detector >= DetectorCount)
            {
                throw new ArgumentException($"Detectors must ascend, and be below {DetectorCount}.", nameof(detectors));
            }

            previous = detector;
        }

        int last = flips.LastIndexOfAnyExcept(0UL);
        if (last >= 0 && (64L * last) + BitOperations.Log2(flips[last]) >= ObservableCount)
        {
            throw new ArgumentException($"A shot has only {ObservableCount} observables.", nameof(flips));
        }
    }

    private void EndShot(int end, ReadOnlySpan<ulong> flips)
    {
        Reserve(ref starts, Count + 2);
        Reserve(ref observables, (Count + 1) * ObservableWords);
        Span<ulong> words = observables.AsSpan(Count * ObservableWords, ObservableWords);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = i < flips.Length ? flips[i] : 0;
        }

        starts[++Count] = end;
    }

    private int Checked(int shot) => (uint)shot < (uint)Count ? shot : throw new ArgumentOutOfRangeException(nameof(shot));
}
