using System.Runtime.CompilerServices;

namespace FpnCompiler.Decoding.Structure;

/// <summary>A list that is emptied for every shot and keeps its room. Mutable: hold it in a field, and never copy it.</summary>
internal struct Scratch<T>()
    where T : unmanaged
{
    private T[] items = new T[64];

    /// <summary>May be lowered to drop items from the end.</summary>
    public int Count { get; set; }

    public readonly Span<T> Span => items.AsSpan(0, Count);

    /// <summary>The reference holds until the next addition.</summary>
    public readonly ref T this[int index] => ref items[index];

    /// <summary>Appends an item and returns its index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(T item)
    {
        int index = Count++;
        if (index == items.Length)
        {
            Grow();
        }

        items[index] = item;
        return index;
    }

    public void AddRange(ReadOnlySpan<T> more)
    {
        Resize(Count + more.Length);
        more.CopyTo(Span[^more.Length..]);
    }

    public T Pop() => items[--Count];

    public void Clear() => Count = 0;

    /// <summary>Sets the count, leaving new items with whatever they held before.</summary>
    public void Resize(int count)
    {
        while (count > items.Length)
        {
            Grow();
        }

        Count = count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref items, 2 * items.Length);
}
