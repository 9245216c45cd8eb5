using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>The observables that each edge flips, packed by word, so memory follows the flips and not the number of observables.</summary>
internal sealed class ObservableFlips(EdgeCatalog edges)
{
    private readonly Groups<(int Word, ulong Bits)> flips = new(edges.Count, Enumerable.Range(0, edges.Count)
        .Where(e => edges[e].Observables != 0)
        .SelectMany(e => edges.ObservableSets[edges[e].Observables]
            .GroupBy(o => o / 64, (word, members) => (e, (word, members.Aggregate(0UL, (bits, o) => bits | (1UL << o)))))));

    /// <summary>Overwrites a prediction with what some edges flip.</summary>
    public void Predict(ReadOnlySpan<int> matched, Span<ulong> observables)
    {
        observables.Clear();
        foreach (int edge in matched)
        {
            foreach ((int word, ulong bits) in flips[edge])
            {
                observables[word] ^= bits;
            }
        }
    }
}
