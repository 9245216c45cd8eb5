using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Sums modulo 2 of what faults flip.</summary>
internal static class SymptomSums
{
    public static Symptoms Of(Fault fault) => new(fault.Detectors, fault.Observables);

    public static Symptoms Of(params IEnumerable<Symptoms> terms)
    {
        List<int> detectors = [], observables = [];
        foreach (Symptoms term in terms)
        {
            detectors.AddRange(term.Detectors.AsSpan());
            observables.AddRange(term.Observables.AsSpan());
        }

        return new Symptoms(Odd(detectors), Odd(observables));
    }

    /// <summary>The items that occur an odd number of times, ascending.</summary>
    public static ImmutableArray<int> Odd(IEnumerable<int> items) => [.. CancelPairs(items.ToArray())];

    /// <summary>Sorts the items in place, and moves those that occur an odd number of times to the front.</summary>
    public static Span<int> CancelPairs(Span<int> items)
    {
        items.Sort();
        int length = 0;
        foreach (int item in items)
        {
            if (length > 0 && items[length - 1] == item)
            {
                length--;
            }
            else
            {
                items[length++] = item;
            }
        }

        return items[..length];
    }
}
