using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Information sets for a matrix with few columns to a row, such as a code's, which stays sparse under elimination and
/// so needs no table. After an elimination with the columns in random order, each free column gives a silent set; a
/// light one turns up whenever all its other columns are pivots. The order is seeded, so runs repeat.
/// </summary>
internal sealed class RandomPivotSearch(SparseMatrix detectors, SparseMatrix observables, WorkBudget budget)
{
    private const int Lanes = 64;

    // On a large matrix a sample of the free columns leaves work for other orders.
    private const int MostBlocksPerOrder = 64;

    private readonly Random random = new(1);
    private readonly int[] order = [.. Enumerable.Range(0, detectors.ColumnCount)];
    private readonly ulong[] lanes = new ulong[detectors.ColumnCount];
    private readonly List<int>[] supports = [.. Enumerable.Range(0, Lanes).Select(_ => new List<int>())];

    /// <summary>
    /// Lowers the upper bound until <paramref name="stop"/> work is used. An elimination is never cut short.
    /// </summary>
    public void Run(SearchBounds bounds, long stop)
    {
        while (bounds.IsOpen && budget.Used < stop && !budget.IsSpent)
        {
            random.Shuffle(order);
            var elimination = new Elimination(detectors, order);
            budget.Spend(elimination.Work);
            foreach (int[] block in elimination.FreeColumns.Chunk(Lanes).Take(MostBlocksPerOrder))
            {
                elimination.KernelLanes(block, lanes);
                budget.Spend(elimination.KernelWork + (4L * Lanes * bounds.Upper));
                OfferLanes(bounds);
            }
        }
    }

    private void OfferLanes(SearchBounds bounds)
    {
        Array.ForEach(supports, support => support.Clear());
        ulong stillLight = ulong.MaxValue;
        for (int column = 0; column < lanes.Length && stillLight != 0; column++)
        {
            foreach (int lane in BitRows.OnesOf(lanes[column] & stillLight))
            {
                supports[lane].Add(column);
                if (supports[lane].Count >= bounds.Upper)
                {
                    stillLight &= ~(1UL << lane);
                }
            }
        }

        foreach (List<int> support in supports.Where(support => support.Count < bounds.Upper))
        {
            budget.Spend(200L * support.Count);
            if (!observables.Times([.. support]).IsEmpty)
            {
                bounds.Offer([.. support]);
            }
        }
    }
}
