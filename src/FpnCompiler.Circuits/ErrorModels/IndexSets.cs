using System.Runtime.InteropServices;
using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Circuits;

/// <summary>Numbers the distinct sequences of indices it is shown, in order of first sight. The empty one is number 0.</summary>
internal sealed class IndexSets
{
    private readonly List<int[]> sets = [[]];
    private readonly List<int> kept = [];
    private readonly Dictionary<int[], int>.AlternateLookup<ReadOnlySpan<int>> numbers =
        new Dictionary<int[], int>(new Comparer()).GetAlternateLookup<ReadOnlySpan<int>>();

    public int Count => sets.Count;

    public ImmutableArray<int> this[int number] => ImmutableCollectionsMarshal.AsImmutableArray(sets[number]);

    public int NumberOf(ReadOnlySpan<int> indices)
    {
        int number = 0;
        if (!indices.IsEmpty && !numbers.TryGetValue(indices, out number))
        {
            number = sets.Count;
            sets.Add(indices.ToArray());
            numbers.Dictionary.Add(sets[number], number);
        }

        return number;
    }

    public int NumberOf(ImmutableArray<int> indices) => NumberOf(indices.AsSpan());

    /// <summary>The number of the wanted ones among some indices.</summary>
    public int NumberOf(ImmutableArray<int> indices, Func<int, bool> wanted)
    {
        kept.Clear();
        foreach (int index in indices)
        {
            if (wanted(index))
            {
                kept.Add(index);
            }
        }

        return NumberOf(CollectionsMarshal.AsSpan(kept));
    }

    /// <summary>The number of the symmetric difference of two ascending sets.</summary>
    public int Xor(int a, int b) =>
        a == b ? 0 : a == 0 || b == 0 ? a + b : NumberOf(SparseMatrix.CancelPairs([.. sets[a], .. sets[b]]));

    private sealed class Comparer : IEqualityComparer<int[]>, IAlternateEqualityComparer<ReadOnlySpan<int>, int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<int> alternate, int[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(int[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<int> alternate)
        {
            // Several times quicker than HashCode on the few indices of a fault.
            ulong hash = 0;
            foreach (int index in alternate)
            {
                hash = SplitMix.At(hash + (ulong)index);
            }

            return (int)hash;
        }

        public int[] Create(ReadOnlySpan<int> alternate) => alternate.ToArray();
    }
}
