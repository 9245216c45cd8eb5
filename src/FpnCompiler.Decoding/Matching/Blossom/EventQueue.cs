using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>A scheduled visit to a node, or at the region <c>~Subject</c> if that is negative.</summary>
internal readonly record struct Visit(long Time, int Subject);

/// <summary>A binary heap of visits, earliest first. Mutable: hold it in a field, and never copy it.</summary>
internal struct EventQueue()
{
    private Scratch<Visit> heap = new();

    public readonly ReadOnlySpan<Visit> Pending => heap.Span;

    public void Clear() => heap.Clear();

    public void Add(Visit visit)
    {
        int hole = heap.Add(visit);
        Span<Visit> items = heap.Span;
        for (; hole > 0 && items[(hole - 1) >> 1].Time > visit.Time; hole = (hole - 1) >> 1)
        {
            items[hole] = items[(hole - 1) >> 1];
        }

        items[hole] = visit;
    }

    public bool TryTake(out Visit earliest)
    {
        if (heap.Count == 0)
        {
            earliest = default;
            return false;
        }

        Span<Visit> items = heap.Span;
        earliest = items[0];
        Visit last = heap.Pop();
        int hole = 0;
        for (int child = 1; child < items.Length - 1; child = (2 * hole) + 1)
        {
            child += items[child + 1].Time < items[child].Time ? 1 : 0;
            if (items[child].Time >= last.Time)
            {
                break;
            }

            items[hole] = items[child];
            hole = child;
        }

        items[hole] = last;
        return true;
    }
}
