using FpnCompiler.Algorithms;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>Numbers distinct pairs of a detector set and an observable set in order of first appearance, and adds up their odds.</summary>
internal sealed class SymptomTable
{
    private readonly Dictionary<Key, int> indices = [];

    public List<int[]> Detectors { get; } = [];

    public List<int[]> Observables { get; } = [];

    /// <summary>The odds that an odd number of the faults added under each index happened.</summary>
    public List<double> Odds { get; } = [];

    public int Count => Odds.Count;

    /// <summary>Adds a fault, whose sets are ascending, and returns its index.</summary>
    public int Add(int[] detectors, int[] observables, double odds)
    {
        var key = new Key(detectors, observables);
        if (indices.TryGetValue(key, out int index))
        {
            Odds[index] = (Odds[index] + odds) / (1 + (Odds[index] * odds));
            return index;
        }

        indices.Add(key, Count);
        Detectors.Add(detectors);
        Observables.Add(observables);
        Odds.Add(odds);
        return Count - 1;
    }

    private readonly record struct Key(int[] Detectors, int[] Observables)
    {
        public bool Equals(Key other) =>
            Detectors.AsSpan().SequenceEqual(other.Detectors) && Observables.AsSpan().SequenceEqual(other.Observables);

        public override int GetHashCode() =>
            (SplitMix.HashOfSet(Detectors) + (3 * SplitMix.HashOfSet(Observables))).GetHashCode();
    }
}
