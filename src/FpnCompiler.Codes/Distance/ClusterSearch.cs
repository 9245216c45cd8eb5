using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Codes.Distance;

/// <summary>
/// Proves a lower bound on the distance, one weight at a time. A lightest logical operator has a qubit in some dual logical, and can be
/// grown from it by always adding a qubit of a violated check (the connected clusters of Dumer, Kovalev and Pryadko).
/// </summary>
internal sealed class ClusterSearch
{
    private readonly SparseMatrix checks;
    private readonly SparseMatrix checksOf;
    private readonly SparseMatrix duals;
    private readonly int[] starts;
    private readonly int stride;

    // One qubit mends at most `mendsPerClass` checks of a class: one of each colour, or without colours as many as it is in.
    private readonly int[] classOf;
    private readonly int[] violatedInClass = new int[3];
    private readonly int mendsPerClass;

    // The violated checks, and for each check its place among them plus one, or 0.
    private readonly int[] violated;
    private readonly int[] slotOf;
    private int violatedCount;

    // A qubit is barred while it is in the cluster, and once every cluster with it has been tried.
    private readonly bool[] barred;
    private readonly Stack<int> barredHere = [];
    private readonly List<int> cluster = [];
    private int startsDone;
    private ImmutableArray<int> found = [];

    public ClusterSearch(CssCode code, Basis basis, SparseMatrix duals)
    {
        (checks, this.duals) = (code.Matrix(basis.Dual()), duals);
        checksOf = checks.Transposed;
        starts = [.. Enumerable.Range(0, code.N).Where(qubit => !duals.Transposed[qubit].IsEmpty)];
        classOf = [.. code.ChecksOf(basis.Dual()).Select(check => check.Colour ?? 0)];
        mendsPerClass = code.IsColourCode ? 1 : checksOf.MaxRowWeight;
        (violated, slotOf, barred) = (new int[checks.RowCount], new int[checks.RowCount], new bool[code.N]);

        // Sums of even vectors are even.
        Lower = stride = code.Matrix(basis).Rows.Concat(code.Logicals(basis)).All(row => row.Length % 2 == 0) ? 2 : 1;
    }

    /// <summary>No logical operator is lighter than this.</summary>
    public int Lower { get; private set; }

    /// <summary>Searches on until the bound meets the best operator or the budget is spent. Returns the best operator.</summary>
    public ImmutableArray<int> Advance(ImmutableArray<int> best, WorkBudget budget)
    {
        while (Lower < best.Length)
        {
            for (; startsDone < starts.Length; startsDone++)
            {
                barred[starts[startsDone]] = true;
                Add(starts[startsDone], budget);
                if (!found.IsEmpty || budget.IsSpent)
                {
                    return found.IsEmpty ? best : found;
                }
            }

            Array.Clear(barred);
            (startsDone, Lower) = (0, Lower + stride);
        }

        return best;
    }

    private void Add(int qubit, WorkBudget budget)
    {
        int left = Lower - cluster.Count - 1;
        if (!budget.Spend(4 * checksOf[qubit].Length) || !CanBeMended(qubit, left))
        {
            return;
        }

        cluster.Add(qubit);
        Flip(qubit);
        if (violatedCount > 0)
        {
            Branch(budget);
        }
        else if (budget.Spend(200 * cluster.Count) && !duals.Times([.. cluster]).IsEmpty)
        {
            // Otherwise the cluster is a stabilizer, and no lightest logical operator contains one.
            found = [.. cluster.Order()];
        }

        Flip(qubit);
        cluster.RemoveAt(cluster.Count - 1);
    }

    private void Branch(WorkBudget budget)
    {
        int check = violated[0];
        for (int i = 1; i < violatedCount; i++)
        {
            check = checks[violated[i]].Length < checks[check].Length ? violated[i] : check;
        }

        budget.Spend(30 + violatedCount);
        int before = barredHere.Count;
        foreach (int qubit in checks[check])
        {
            if (!barred[qubit] && found.IsEmpty)
            {
                barred[qubit] = true;
                barredHere.Push(qubit);
                Add(qubit, budget);
            }
        }

        while (barredHere.Count > before)
        {
            barred[barredHere.Pop()] = false;
        }
    }

    // Whether `left` more qubits could mend all that is violated once this one is added.
    private bool CanBeMended(int qubit, int left)
    {
        Span<int> counts = [violatedInClass[0], violatedInClass[1], violatedInClass[2]];
        foreach (int check in checksOf[qubit])
        {
            counts[classOf[check]] += slotOf[check] == 0 ? 1 : -1;
        }

        return Math.Max(counts[0], Math.Max(counts[1], counts[2])) <= mendsPerClass * left;
    }

    private void Flip(int qubit)
    {
        foreach (int check in checksOf[qubit])
        {
            int slot = slotOf[check];
            violatedInClass[classOf[check]] += slot == 0 ? 1 : -1;
            if (slot == 0)
            {
                violated[violatedCount] = check;
                slotOf[check] = ++violatedCount;
            }
            else
            {
                int last = violated[slot - 1] = violated[--violatedCount];
                slotOf[last] = slot;
                slotOf[check] = 0;
            }
        }
    }
}
