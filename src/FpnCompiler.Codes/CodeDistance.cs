using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Algorithms.Distance;

namespace FpnCompiler.Codes;

/// <summary>Bounds on the weight of a code's lightest logical operator of one basis.</summary>
/// <remarks>
/// In a subsystem code that is the dressed distance: the operator may be multiplied by gauge operators.
/// </remarks>
/// <param name="Lower">Proved: no logical operator is lighter.</param>
/// <param name="Upper">The weight of <paramref name="Witness"/>.</param>
/// <param name="Witness">The qubits of the lightest logical operator found.</param>
public sealed record CodeDistance(int Lower, int Upper, ImmutableArray<int> Witness)
{
    // The default budgets, for a few tenths of a second in all. A large matrix gets more, to pay for setting it up.
    private const long GuessingWork = 1 << 26;
    private const long ProvingWork = 45_000_000;
    private const long ProvingWorkPerEntry = 30;

    // Fresh information sets suit a large code, and a walk from one a small code. It gets this many times the work.
    private const long WalkPerReduction = 2;

    // From this many qubits on the budget pays for few dense reductions, so sparse ones are tried too. Each gives a
    // sample of its kernel, which leaves work for others.
    private const int LargeCode = 8192;
    private const int SampledVectors = 4096;

    /// <summary>Whether the bounds meet.</summary>
    public bool IsExact => Lower == Upper;

    /// <summary>
    /// Exact if each qubit is in at most two stabilizers of the other basis. Otherwise an exhaustive search raises the
    /// lower bound and a random one lowers the upper.
    /// <see cref="CssCode.DeclaredDistance"/> plays no part.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="basis">The type of the logical operator: X gives dX.</param>
    /// <param name="timeLimit">
    /// How long to search. Without one, a small fixed amount of work is done, and the result is repeatable.
    /// </param>
    public static CodeDistance Of(CssCode code, Basis basis, TimeSpan? timeLimit = null) => timeLimit is null
        ? code.DefaultDistances[code.IsSelfDual ? 0 : (int)basis] ??= Search(code, basis, null)
        : Search(code, basis, timeLimit);

    /// <summary>The distance, such as <c>6</c>, or its bounds, such as <c>8 to 12 (bounds)</c>.</summary>
    public override string ToString() => IsExact ? $"{Upper}" : $"{Lower} to {Upper} (bounds)";

    private static CodeDistance Search(CssCode code, Basis basis, TimeSpan? timeLimit)
    {
        SparseMatrix checks = code.StabilizerMatrix(basis.Dual());
        var duals = new SparseMatrix(code.N, code.Logicals(basis.Dual()));
        var matrix = new FaultMatrix(checks.RowCount, duals.RowCount);
        matrix.Reserve(code.N, checks.Weight + duals.Weight);
        for (int qubit = 0; qubit < code.N; qubit++)
        {
            matrix.Add(checks.Transposed[qubit], duals.Transposed[qubit]);
        }

        ImmutableArray<int> best = code.Logicals(basis).MinBy(logical => logical.Length);
        var bounds = new SearchBounds(1, best.Length, logical => best = [.. logical.Order()]);
        if (matrix.IsGraph)
        {
            new GraphSearch(matrix, new WorkBudget(long.MaxValue)) { IsBreadthFirst = true }
                .Run(bounds.Wanted, int.MaxValue, long.MaxValue, bounds.Offer);
            return new CodeDistance(best.Length, best.Length, best);
        }

        // Every logical operator is a sum of these, and sums of even vectors are even.
        bool isEven = code.Matrix(basis).Rows.Concat(code.Logicals(basis)).All(row => row.Length % 2 == 0);

        // One reduction of a very large matrix may cost more than all the proofs, so each side has its own budget.
        var proving = new WorkBudget(ProvingWork + (ProvingWorkPerEntry * matrix.Entries), timeLimit);
        var guessing = new WorkBudget(GuessingWork, timeLimit);
        var random = new Random(1);
        long granted = 0;
        new LogicalSearch(matrix, proving).AlternateGuessAndProof(bounds, long.MaxValue, isEven, Guess);
        Guess(guessing.End);
        if (code.N >= LargeCode)
        {
            GuessSparsely(checks, duals, bounds, random);
        }

        return new CodeDistance(bounds.Lower, best.Length, best);

        void Guess(long work)
        {
            granted += work;
            while (bounds.IsOpen && guessing.IsBefore(granted))
            {
                long start = guessing.Used;
                var search = new InformationSetSearch(matrix, guessing, BreadthFirst(checks, random));
                search.Reduce(bounds.Wanted, long.MaxValue, bounds.Offer);
                search.Run(bounds.Wanted, guessing.Used + (WalkPerReduction * (guessing.Used - start)), bounds.Offer);
            }
        }
    }

    private static void GuessSparsely(SparseMatrix checks, SparseMatrix duals, SearchBounds bounds, Random random)
    {
        var budget = new WorkBudget(GuessingWork);
        int[] order = [.. Enumerable.Range(0, checks.ColumnCount)];
        while (bounds.IsOpen && !budget.IsSpent)
        {
            random.Shuffle(order);
            var elimination = new Elimination(checks, order);
            budget.Spend(elimination.Work);
            foreach (List<int> vector in elimination.KernelVectors([.. elimination.FreeColumns.Take(SampledVectors)]))
            {
                budget.Spend(vector.Count + BitRows.Words(checks.Weight));
                if (vector.Count < bounds.Upper && !duals.Times([.. vector]).IsEmpty)
                {
                    bounds.Offer([.. vector]);
                }
            }
        }
    }

    // The qubits by distance from a random one. On a graph, the basis that they give is a tree of shortest paths.
    private static List<int> BreadthFirst(SparseMatrix checks, Random random)
    {
        List<int> order = [random.Next(checks.ColumnCount)];
        HashSet<int> reached = [.. order];
        HashSet<int> crossed = [];
        for (int i = 0; i < order.Count; i++)
        {
            IEnumerable<int> rows = checks.Transposed[order[i]].ToArray().Where(crossed.Add);
            int[] next = [.. rows.SelectMany(row => checks[row].ToArray()).Where(reached.Add)];
            random.Shuffle(next);
            order.AddRange(next);
        }

        return order;
    }
}
