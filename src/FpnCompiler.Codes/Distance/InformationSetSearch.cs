using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Codes.Distance;

/// <summary>
/// Lowers the upper bound on the distance. After an elimination with the qubits in random order, each free qubit gives an operator that
/// commutes with the checks; a light one turns up whenever all its other qubits are pivots. The order is seeded, so runs repeat.
/// </summary>
internal sealed class InformationSetSearch(SparseMatrix checks, SparseMatrix duals)
{
    private readonly Random random = new(1);
    private readonly int[] order = [.. Enumerable.Range(0, checks.ColumnCount)];
    private readonly ulong[] lanes = new ulong[checks.ColumnCount];
    private readonly List<int>[] supports = [.. Enumerable.Range(0, 64).Select(_ => new List<int>())];

    // An elimination cannot be cut short, so what one overspends is paid from the next budgets.
    private long debt;

    /// <summary>An operator no heavier than the given one.</summary>
    public ImmutableArray<int> Improve(ImmutableArray<int> best, WorkBudget budget)
    {
        const long instalment = 1 << 12;
        while (budget.Spend(instalment))
        {
            debt -= instalment;
            if (debt > 0)
            {
                continue;
            }

            random.Shuffle(order);
            var elimination = new Elimination(checks, order);
            debt += elimination.Work;

            // On a large code a sample of the free qubits leaves work for other orders.
            foreach (int[] block in elimination.FreeColumns.Chunk(64).Take(64))
            {
                elimination.KernelLanes(block, lanes);
                debt += elimination.KernelWork + (256L * best.Length);
                best = Lightest(best);
            }
        }

        return best;
    }

    private ImmutableArray<int> Lightest(ImmutableArray<int> best)
    {
        Array.ForEach(supports, support => support.Clear());
        ulong light = ulong.MaxValue;
        for (int qubit = 0; qubit < lanes.Length && light != 0; qubit++)
        {
            foreach (int lane in BitRows.OnesOf(lanes[qubit] & light))
            {
                supports[lane].Add(qubit);
                light &= supports[lane].Count < best.Length ? ulong.MaxValue : ~(1UL << lane);
            }
        }

        foreach (List<int> support in supports)
        {
            if (support.Count < best.Length)
            {
                debt += 200L * support.Count;
                best = duals.Times([.. support]).IsEmpty ? best : [.. support];
            }
        }

        return best;
    }
}
