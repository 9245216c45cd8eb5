namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// A matrix (level 0) and ever smaller projections of it, such as to one basis and then summed over time. A lower bound
/// at any level holds for the matrix. A logical counts only once it is lifted to level 0.
/// </summary>
internal sealed class ProjectionChain
{
    // Work to set up a search, for each entry of its matrix.
    private const long SetUpCost = 40;

    private readonly FaultMatrix whole;
    private readonly List<Projection> projections = [];

    /// <param name="whole">A matrix whose columns all have weight 1.</param>
    /// <param name="groupings">
    /// The groups of each <see cref="Projection"/>, over the detectors that the last left.
    /// </param>
    public ProjectionChain(FaultMatrix whole, params IEnumerable<int[]> groupings)
    {
        this.whole = whole;
        foreach (int[] groups in groupings)
        {
            bool changesNothing = groups.SequenceEqual(Enumerable.Range(0, groups.Length));
            if (!changesNothing)
            {
                projections.Add(new Projection(this[projections.Count], groups));
            }
        }
    }

    public FaultMatrix this[int level] => level == 0 ? whole : projections[level - 1].Coarse;

    public Projection Onto(int level) => projections[level - 1];

    /// <summary>The smallest matrix's level, then each larger one's while the budget can pay to set it up.</summary>
    public IEnumerable<int> AffordableLevels(WorkBudget budget)
    {
        yield return projections.Count;
        for (int level = projections.Count - 1; level >= 0; level--)
        {
            if (budget.Used + (SetUpCost * this[level].Entries) >= budget.End)
            {
                yield break;
            }

            yield return level;
        }
    }

    /// <summary>
    /// The ascending columns of level 0 that make a logical of the same weight; null if none were found.
    /// </summary>
    public int[]? Lift(int level, int[] logical, WorkBudget budget)
    {
        for (; level > 0; level--)
        {
            if (new Lifting(Onto(level), logical, budget).Run() is not { } finer)
            {
                return null;
            }

            logical = finer;
        }

        return whole.IsLogical(logical)
            ? [.. logical.Order()]
            : throw new InvalidOperationException("The distance search found a set that is no logical.");
    }
}
