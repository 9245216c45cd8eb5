using FpnCompiler.Files;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Runs the searches that suit one matrix, whose columns all have weight 1. Logicals are reported as ascending columns.
/// </summary>
internal sealed class LogicalSearch
{
    private const long LeastGuessingWork = 200_000;

    // For each entry of the matrix: the work of a proof after which a HardProof pays, and about that of setting one up.
    private const long HardProofPerEntry = 50;
    private const long SetUpPerEntry = 300;

    private readonly WorkBudget budget;
    private readonly FaultMatrix reduced;
    private readonly Func<int[], int[]> expand;
    private readonly IExhaustiveSearch exhaustive;

    public LogicalSearch(FaultMatrix matrix, WorkBudget budget)
    {
        this.budget = budget;
        (reduced, expand) = DetectorElimination.Reduce(matrix, budget);
        exhaustive = reduced.IsGraph ? new GraphSearch(reduced, budget) : new ClusterSearch(reduced, budget);
    }

    private InformationSetSearch InformationSets => field ??= new(reduced, budget);

    /// <summary>
    /// Narrows the bounds on this matrix's distance until they meet, or <paramref name="stop"/> work is used.
    /// <paramref name="guessElsewhere"/> gets turns, each until some amount is used, and returns an upper bound.
    /// </summary>
    public void Narrow(SearchBounds bounds, long stop, Func<long, int> guessElsewhere)
    {
        if (reduced.IsGraph)
        {
            bounds.RaiseLower(SearchGraph(exhaustive, reduced, bounds, stop, Expanded(bounds.Offer)));
            return;
        }

        GuessAmongEdges(bounds, Math.Min(stop, budget.Share(8)));
        if (!bounds.IsOpen)
        {
            return;
        }

        InformationSets.Reduce(bounds.Wanted, Math.Min(stop, budget.Share(3)), Expanded(bounds.Offer));
        if (InformationSets.ProvesNoLogical)
        {
            bounds.RaiseLower(bounds.Upper);
        }

        AlternateGuessAndProof(bounds, stop, InformationSets.ProvesEvenWeights,
            turn => bounds.CapUpper(guessElsewhere(budget.Used + turn)),
            turn => InformationSets.Run(bounds.Wanted, budget.Used + turn, Expanded(bounds.Offer)));
    }

    /// <summary>
    /// Rules out one weight after another, each at several times the cost of the last. A guess gets half as much as
    /// the last proof took, so neither bound starves the other, and most of what is left once a proof is out of reach.
    /// It is called with that amount of work. With <paramref name="evenWeights"/>, odd weights need no proof.
    /// </summary>
    public void AlternateGuessAndProof(SearchBounds bounds, long stop, bool evenWeights, params Action<long>[] guesses)
    {
        using Progress? stage = Progress.Begin("bounding the distance");
        int step = evenWeights ? 2 : 1;
        bounds.RaiseLower(bounds.Lower + (bounds.Lower % step));
        long heaviest = reduced.TotalWeight();
        long lastProof = 0;
        double nextProof = 0;
        HardProof? hard = null;
        while (bounds.IsOpen && budget.Used < stop && budget.Spend(reduced.Count + 1))
        {
            stage?.Say($"ruling out weight {bounds.Lower}");
            bool outOfReach = nextProof > 2.0 * WorkLeft(stop);
            foreach (Action<long> guess in guesses)
            {
                long left = WorkLeft(stop);
                guess(outOfReach ? left / 3 * 2 : Math.Min(Math.Max(lastProof / 2, LeastGuessingWork), left / 8));
            }

            if (!bounds.IsOpen)
            {
                return;
            }

            bool isHard = lastProof > LeastGuessingWork + (HardProofPerEntry * reduced.Entries);
            if (hard is null && isHard && WorkLeft(stop) > SetUpPerEntry * reduced.Entries)
            {
                hard = new HardProof(reduced, bounds.Wanted, budget);
            }

            // A logical of this weight closes the bounds, and then raising the lower one does nothing.
            long before = budget.Used;
            int weight = bounds.Lower;
            if ((hard ?? exhaustive).Run(weight, perStart: 1, stop, Expanded(bounds.Offer)))
            {
                bounds.RaiseLower(weight < heaviest ? (long)weight + step : bounds.Upper);
            }

            // The cost grows by about the same factor each time, but a very short proof says nothing of that factor.
            long cost = budget.Used - before;
            nextProof = lastProof > LeastGuessingWork ? (double)cost * cost / lastProof : 0;
            lastProof = cost;
        }
    }

    /// <summary>
    /// Reports logicals of at most a weight, a few from each place. False if the budget cut it short.
    /// </summary>
    public bool Enumerate(int maxWeight, int perStart, long stop, LogicalSink sink) =>
        exhaustive.Run(maxWeight, perStart, stop, Expanded(sink));

    /// <summary>Reports whatever logicals of at most a weight information sets come upon.</summary>
    public void Guess(int maxWeight, long stop, LogicalSink sink)
    {
        if (budget.IsBefore(stop))
        {
            InformationSets.Run(maxWeight, stop, Expanded(sink));
        }
    }

    /// <summary>
    /// Returns a lower bound for the graph. The limit doubles, so a search cut short still proves something.
    /// </summary>
    private static int SearchGraph(
        IExhaustiveSearch search, FaultMatrix graph, SearchBounds bounds, long stop, LogicalSink sink)
    {
        long heaviest = graph.TotalWeight();
        int lower = bounds.Lower;
        while (lower < bounds.Upper)
        {
            int limit = (int)Math.Min(bounds.Upper - 1, 2L * lower);
            if (!search.Run(limit, int.MaxValue, stop, set => Math.Min(sink(set), limit)))
            {
                break;
            }

            lower = limit >= heaviest ? bounds.Upper : Math.Min(bounds.Upper, limit + 1);
        }

        return lower;
    }

    private LogicalSink Expanded(LogicalSink sink) => set => sink(expand(set));

    /// <summary>The columns that are edges often hold a lightest logical, and graph search is quick.</summary>
    private void GuessAmongEdges(SearchBounds bounds, long stop)
    {
        int[] edges = reduced.ColumnsWithAtMost(detectors: 2);
        FaultMatrix graph = reduced.Select(edges);
        SearchGraph(new GraphSearch(graph, budget), graph, bounds, stop,
            set => bounds.Offer(expand(Array.ConvertAll(set, edge => edges[edge]))));
    }

    private long WorkLeft(long stop) => Math.Min(stop, budget.End) - budget.Used;
}
