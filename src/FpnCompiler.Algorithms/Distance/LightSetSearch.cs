namespace FpnCompiler.Algorithms.Distance;

/// <summary>Logicals below a given weight.</summary>
/// <param name="Sets">Distinct sets, lightest first, each as ascending columns.</param>
/// <param name="ProvenNone">
/// Whether the search was exhaustive and found none. False with no sets means that it ran out of budget.
/// </param>
internal sealed record LightLogicals(ImmutableArray<ImmutableArray<int>> Sets, bool ProvenNone);

/// <summary>Collects logicals up to a weight, lightest first, from the smallest projection that yields any.</summary>
internal sealed class LightSetSearch(ProjectionChain chain, int maxWeight, int maxSets, WorkBudget budget)
{
    // A caller that wants this many more sets gets one more from each starting column.
    private const int SetsPerExtraStart = 256;

    private readonly List<ImmutableArray<int>> sets = [];

    private bool WantsMore => sets.Count < maxSets;

    public LightLogicals Run()
    {
        foreach (int level in chain.AffordableLevels(budget))
        {
            bool provenNone = Collect(level);
            if (provenNone || sets.Count > 0)
            {
                return new([.. sets.OrderBy(set => set.Length)], provenNone);
            }
        }

        return new([], false);
    }

    /// <summary>Adds the level's logicals that lift, and returns whether it is proven to have no light ones.</summary>
    private bool Collect(int level)
    {
        var search = new LogicalSearch(chain[level], budget);
        var seen = new HashSet<ulong>();
        long stop = budget.Share(2);
        int heaviest = Math.Min(maxWeight, chain[level].Count);
        bool complete = true;
        for (int weight = 1; weight <= heaviest && complete && WantsMore; weight++)
        {
            complete = search.Enumerate(weight, perStart: 2 + (maxSets / SetsPerExtraStart), stop, KeepUpTo(weight));
        }

        if (!complete && WantsMore)
        {
            search.Guess(heaviest, long.MaxValue, KeepUpTo(heaviest));
        }

        return complete && seen.Count == 0;

        LogicalSink KeepUpTo(int weight) => logical =>
        {
            bool isNew = seen.Add(SplitMix.HashOfSet(logical));
            if (isNew && WantsMore && chain.Lift(level, logical, budget) is { } lifted)
            {
                sets.Add([.. lifted]);
            }

            return WantsMore ? weight : 0;
        };
    }
}
