using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Codes.Groups;

/// <summary>
/// Makes a basis over GF(2) sparse, by adding one vector to another for as long as that makes it lighter.
/// </summary>
internal sealed class LightBasis
{
    /// <summary>The entries visited, after which the basis is left as it is: a few seconds.</summary>
    private const long MostWork = 400_000_000;

    private readonly int length;
    private readonly int[] overlaps;
    private ImmutableArray<int>[] vectors;
    private long work;

    private LightBasis(int length, ImmutableArray<int>[] vectors)
    {
        this.length = length;
        this.vectors = vectors;
        overlaps = new int[vectors.Length];
    }

    /// <summary>
    /// A basis of the same space, lightest first. It is a local minimum, and not always the lightest there is.
    /// </summary>
    public static ImmutableArray<int>[] Of(int length, IEnumerable<ImmutableArray<int>> vectors)
    {
        var basis = new LightBasis(length, [.. vectors]);
        bool lighter;
        do
        {
            lighter = basis.Pass();
        }
        while (lighter);

        return basis.vectors;
    }

    // Reduces each vector by those before it, which keeps them independent. Returns whether any changed.
    private bool Pass()
    {
        vectors = [.. vectors.OrderBy(vector => vector.Length)];
        List<int>[] holders = [.. Enumerable.Range(0, length).Select(_ => new List<int>())];
        bool changed = false;
        for (int i = 0; i < vectors.Length; i++)
        {
            while (work < MostWork && BestAddend(vectors[i], holders) is int addend)
            {
                vectors[i] = SparseMatrix.Sum([.. vectors[i], .. vectors[addend]]);
                changed = true;
            }

            foreach (int entry in vectors[i])
            {
                holders[entry].Add(i);
            }
        }

        return changed;
    }

    // The earlier vector that takes the most weight off this one; null if none takes any.
    private int? BestAddend(ImmutableArray<int> vector, List<int>[] holders)
    {
        List<int> met = [];
        foreach (int entry in vector)
        {
            work += 1 + holders[entry].Count;
            foreach (int other in holders[entry])
            {
                overlaps[other]++;
                if (overlaps[other] == 1)
                {
                    met.Add(other);
                }
            }
        }

        int? best = null;
        int bestGain = 0;
        foreach (int other in met)
        {
            int gain = (2 * overlaps[other]) - vectors[other].Length;
            overlaps[other] = 0;
            if (gain > bestGain)
            {
                (best, bestGain) = (other, gain);
            }
        }

        return best;
    }
}
