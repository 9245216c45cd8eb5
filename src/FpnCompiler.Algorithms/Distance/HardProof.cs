namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// An exhaustive search that takes longer to set up than a plain one, and reaches greater weights. It removes more
/// flags, and starts once in each orbit of the symmetries. It first rules out the logicals that hold a hook: a column
/// that is heavy, or is no edge where most are. A hook uses up weight and fires many detectors, so little can follow
/// it. The plain columns are then searched by themselves, and are often a graph, or have only even logicals.
/// </summary>
internal sealed class HardProof : IExhaustiveSearch
{
    private readonly ReducedMatrix flagless;
    private readonly ClusterSearch throughHooks;
    private readonly int[] plainColumns;
    private readonly IExhaustiveSearch amongPlain;
    private readonly bool plainAreEven;

    // No logical of plain columns has this weight or less.
    private int ruledOut;

    /// <param name="original">The matrix.</param>
    /// <param name="heaviestWanted">No run may ask for more weight than this.</param>
    /// <param name="budget">The budget.</param>
    public HardProof(FaultMatrix original, int heaviestWanted, WorkBudget budget)
    {
        flagless = DetectorElimination.RemoveFlags(original, heaviestWanted, budget);
        FaultMatrix matrix = flagless.Matrix;
        plainColumns = PlainColumns(matrix);
        throughHooks = Clusters(matrix, [.. Enumerable.Range(0, matrix.Count).Except(plainColumns)], budget);

        FaultMatrix plain = matrix.Select(plainColumns);
        if (plain.IsGraph)
        {
            amongPlain = new GraphSearch(plain, budget);
            return;
        }

        amongPlain = Clusters(plain, [.. plain.ColumnsWithObservables()], budget);
        var algebra = new InformationSetSearch(plain, budget);
        algebra.Reduce(maxWeight: 0, budget.Share(8), _ => 0);
        plainAreEven = algebra.ProvesEvenWeights;
    }

    public bool Run(int maxWeight, int perStart, long stop, LogicalSink sink)
    {
        bool found = false;
        int Report(int[] logical)
        {
            found = true;
            maxWeight = sink(flagless.Expand(logical));
            return maxWeight;
        }

        if (!throughHooks.Run(maxWeight, perStart, stop, Report))
        {
            return false;
        }

        int weight = plainAreEven ? maxWeight - (maxWeight % 2) : maxWeight;
        if (weight <= ruledOut)
        {
            return true;
        }

        bool isComplete =
            amongPlain.Run(weight, perStart, stop, set => Report(Array.ConvertAll(set, i => plainColumns[i])));
        ruledOut = isComplete && !found ? weight : ruledOut;
        return isComplete;
    }

    private static int[] PlainColumns(FaultMatrix matrix)
    {
        int[] light = [.. Enumerable.Range(0, matrix.Count).Where(column => matrix.Weight(column) == 1)];
        int[] edges = matrix.ColumnsWithAtMost(detectors: 2);
        bool isNearlyGraph = 2 * light.Intersect(edges).Count() > light.Length;
        return isNearlyGraph ? edges : light;
    }

    /// <summary>
    /// A search for the logicals that hold any of some columns. Each orbit is barred from the later ones, so those that
    /// are cheapest to search from go first.
    /// </summary>
    private static ClusterSearch Clusters(FaultMatrix matrix, HashSet<int> starts, WorkBudget budget)
    {
        int[][] orbits = starts.Count == 0 ? [] : ColumnOrbits.Of(matrix, budget);
        return new ClusterSearch(matrix, budget)
        {
            Orbits = [.. orbits.Where(orbit => orbit.Any(starts.Contains))
                .OrderByDescending(orbit => (matrix.Weight(orbit[0]), matrix.Detectors(orbit[0]).Length))],
            Filter = new CompletionFilter(matrix, budget),
        };
    }
}
