using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Items grouped by a small key and packed into one array, each group in the order given.</summary>
internal sealed class Groups<T>
{
    private readonly int[] starts;
    private readonly T[] items;

    public Groups(int keyCount, IEnumerable<(int Key, T Item)> entries)
    {
        ReadOnlySpan<(int Key, T Item)> all = CollectionsMarshal.AsSpan(entries as List<(int, T)> ?? [.. entries]);
        starts = new int[keyCount + 2];
        foreach ((int key, _) in all)
        {
            starts[key + 2]++;
        }

        for (int key = 0; key < keyCount; key++)
        {
            starts[key + 2] += starts[key + 1];
        }

        items = new T[all.Length];
        foreach ((int key, T item) in all)
        {
            items[starts[key + 1]++] = item;
        }
    }

    public int Count => starts.Length - 2;

    public ReadOnlySpan<T> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(items, starts[key], starts[key + 1] - starts[key]);
    }
}
