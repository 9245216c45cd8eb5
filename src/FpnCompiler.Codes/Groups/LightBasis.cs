using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Codes.Groups;

/// <summary>
/// Makes a basis over GF(2) sparse, by adding one vector to another for as long as that makes it lighter.
/// </summary>
internal sealed class LightBasis(int length, ImmutableArray<int>[] vectors)
{
    /// <summary>The entries visited, after which the basis is left as it is: a few seconds.</summary>
    private const long MostWork = 400_000_000;

    private readonly int[] overlaps = new int[vectors.Length];
    private long work;

    /// <summary>
    /// A basis of the same space, lightest first. It is a local minimum, and not always the lightest there is.
    /// </summary>
    public ImmutableArray<int>[] Run()
    {
        bool changed = true;
        while (changed)
        {
            changed = false;
            vectors = [.. vectors.OrderBy(vector => vector.Length)];
            List<int>[] holders = [.. Enumerable.Range(0, length).Select(_ => new List<int>())];

            // Each vector is reduced by those before it, which keeps them independent.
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
        }

        return vectors;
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
