using System.Numerics;
using System.Runtime.CompilerServices;
using FpnCompiler.Files;

namespace FpnCompiler.Algorithms.Algebra;

/// <summary>Dense linear algebra over GF(2), on rows of 64-bit words.</summary>
internal static class BitRows
{
    /// <summary>The 64-bit word operations of one dense elimination.</summary>
    private const long MostWork = 40_000_000_000;

    public static int Words(int bits) => (bits + 63) >> 6;

    /// <summary>A zero matrix, refused if eliminating it would pass <see cref="MostWork"/>.</summary>
    public static ulong[][] Create(int rows, int columns) => (double)rows * rows * Words(columns) <= MostWork
        ? [.. Enumerable.Range(0, rows).Select(_ => new ulong[Words(columns)])]
        : throw new InputException(
            $"the checks need a dense elimination of {rows} by {columns}, which is past the limit");

    public static bool Get(ulong[] row, int bit) => (row[bit >> 6] >> bit & 1) != 0;

    public static void Flip(ulong[] row, int bit) => row[bit >> 6] ^= 1UL << bit;

    public static void Flip(Span<ulong> row, ReadOnlySpan<int> bits)
    {
        foreach (int bit in bits)
        {
            row[bit >> 6] ^= 1UL << bit;
        }
    }

    public static Ones OnesOf(ulong word) => new(word);

    /// <summary>The set bits of a row, ascending.</summary>
    public static IEnumerable<int> Support(ulong[] row)
    {
        for (int word = 0; word < row.Length; word++)
        {
            foreach (int bit in OnesOf(row[word]))
            {
                yield return (word << 6) + bit;
            }
        }
    }

    /// <summary>
    /// Gauss-Jordan elimination in place, with pivots among the first <paramref name="pivotWords"/> words. Returns each
    /// row's pivot, or -1 for a row that depends on earlier ones. The pivots are the earliest independent columns.
    /// </summary>
    public static int[] Reduce(ulong[][] rows, int pivotWords)
    {
        int[] pivots = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            ulong[] row = rows[i];
            int word = row.AsSpan(0, pivotWords).IndexOfAnyExcept(0UL);
            pivots[i] = word < 0 ? -1 : (word << 6) + BitOperations.TrailingZeroCount(row[word]);
            for (int other = 0; word >= 0 && other < rows.Length; other++)
            {
                if (other != i && Get(rows[other], pivots[i]))
                {
                    Xor(rows[other].AsSpan(word), row.AsSpan(word));
                }
            }
        }

        return pivots;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Xor(Span<ulong> into, ReadOnlySpan<ulong> from)
    {
        int i = 0;
        for (; i <= into.Length - Vector<ulong>.Count; i += Vector<ulong>.Count)
        {
            (new Vector<ulong>(into[i..]) ^ new Vector<ulong>(from[i..])).CopyTo(into[i..]);
        }

        for (; i < into.Length; i++)
        {
            into[i] ^= from[i];
        }
    }

    /// <summary>The positions of a word's set bits, for <c>foreach</c>.</summary>
    internal struct Ones(ulong word)
    {
        public int Current { get; private set; }

        public readonly Ones GetEnumerator() => this;

        public bool MoveNext()
        {
            Current = BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            return Current < 64;
        }
    }
}
