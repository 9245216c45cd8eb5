using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>The observables that each edge flips. Memory follows the flips and not the number of observables.</summary>
internal sealed class ObservableFlips
{
    // Every edge has up to so many words, flipped or not, so that most models need no branch on what an edge flips.
    private const int MostDenseWords = 4;

    private readonly int words;
    private readonly ulong[] dense;
    private readonly Groups<int>? beyond;

    public ObservableFlips(Decomposition model)
    {
        EdgeCatalog edges = model.Edges;
        words = Math.Min(BitRows.Words(model.Dem.ObservableCount), MostDenseWords);
        dense = new ulong[edges.Count * words];
        List<(int Edge, int Observable)> others = [];
        for (int edge = 0; edge < edges.Count; edge++)
        {
            foreach (int observable in edges.ObservableSets[edges[edge].Observables])
            {
                if (observable / 64 < words)
                {
                    dense[(edge * words) + (observable / 64)] |= 1UL << observable;
                }
                else
                {
                    others.Add((edge, observable));
                }
            }
        }

        beyond = others.Count > 0 ? new Groups<int>(edges.Count, others) : null;
    }

    /// <summary>Overwrites a prediction with what some edges flip.</summary>
    public void Predict(ReadOnlySpan<int> matched, Span<ulong> observables)
    {
        observables.Clear();
        for (int word = 0; word < words; word++)
        {
            ulong sum = 0;
            foreach (int edge in matched)
            {
                sum ^= dense[(edge * words) + word];
            }

            observables[word] = sum;
        }

        foreach (int edge in beyond is null ? [] : matched)
        {
            BitRows.Flip(observables, beyond![edge]);
        }
    }
}
