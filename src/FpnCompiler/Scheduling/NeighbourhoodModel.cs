using Google.OrTools.Sat;

namespace FpnCompiler.Scheduling;

/// <summary>
/// A CP-SAT model of some gates' times. Other scheduled gates stay where they are, and unscheduled ones are ignored.
/// </summary>
internal sealed class NeighbourhoodModel
{
    private readonly PhaseProblem problem;
    private readonly int[] times;
    private readonly Dictionary<int, IntVar> variables = [];
    private readonly Dictionary<(int, int), ILiteral> orders = [];
    private readonly ImmutableArray<int> free;

    /// <param name="problem">The phase.</param>
    /// <param name="times">The present times; those of the free gates must be unscheduled.</param>
    /// <param name="free">The gates to place, each with the first layer it may take.</param>
    /// <param name="horizon">The layers available.</param>
    public NeighbourhoodModel(
        PhaseProblem problem, int[] times, IReadOnlyList<(int Gate, int Earliest)> free, int horizon)
    {
        (this.problem, this.times, this.free) = (problem, times, [.. free.Select(entry => entry.Gate)]);
        foreach ((int gate, int earliest) in free)
        {
            int reach = problem.Gates[gate].Reach, first = Math.Max(earliest, reach);
            long[] open = [.. Enumerable.Range(first, Math.Max(0, horizon - reach - first))
                .Where(t => problem.Fits(gate, t, times)).Select(t => (long)t)];
            if (open.Length == 0)
            {
                Model.AddBoolOr([]);
            }

            variables[gate] =
                Model.NewIntVarFromDomain(Google.OrTools.Util.Domain.FromValues(open.Length == 0 ? [0] : open), "");
        }

        foreach (var holders in this.free.SelectMany(gate => problem.Gates[gate].Holds.Select(hold => (gate, hold)))
            .GroupBy(e => e.hold.Qubit).Where(g => g.Count() > 1))
        {
            if (holders.All(e => e.hold.Reach == 0))
            {
                Model.AddAllDifferent(holders.Select(e => variables[e.gate]));
            }
            else
            {
                Model.AddNoOverlap(holders.Select(
                    e => Model.NewFixedSizeIntervalVar(variables[e.gate] - e.hold.Reach, (2 * e.hold.Reach) + 1, "")));
            }
        }
    }

    public CpModel Model { get; } = new();

    public IntVar this[int gate] => variables[gate];

    /// <summary>Makes these gadgets commute with each other and with those already scheduled.</summary>
    public void RequireCommutation(IEnumerable<int> gadgets)
    {
        bool Placed(int gate) => variables.ContainsKey(gate) || times[gate] != PhaseProblem.Unscheduled;
        foreach (Crossing crossing in gadgets.SelectMany(g => problem.CrossingsOf[g]).Distinct()
            .Select(c => problem.Crossings[c]))
        {
            if (crossing.Gates.All(pair => Placed(pair.X) && Placed(pair.Z)))
            {
                Model.AddBoolXor(crossing.Gates.Select(pair => Before(pair.X, pair.Z)).Append(Model.TrueLiteral()));
            }
        }
    }

    /// <summary>Keeps a gadget, all of whose gates are free, to the gate orders it allows.</summary>
    public void RequireOrder(int gadget)
    {
        foreach (AncillaGates ancilla in problem.Trees[gadget])
        {
            foreach (int gate in ancilla.Open < 0 ? [] : ancilla.Gates)
            {
                Model.Add(variables[ancilla.Open] < variables[gate]);
                Model.Add(variables[gate] < variables[ancilla.Close]);
            }

            IEnumerable<(int A, int B)> pairs = ancilla.Gates.SelectMany(a => ancilla.Gates.Select(b => (a, b)));
            bool IsOrdered((int A, int B) pair) =>
                ancilla.Prefixes is null && problem.Gates[pair.A].Move.Kind < problem.Gates[pair.B].Move.Kind;
            foreach ((int a, int b) in pairs.Where(IsOrdered))
            {
                Model.Add(variables[a] < variables[b]);
            }

            // An order that leaves the allowed prefixes does so by one move, so only those prefixes need forbidding.
            IEnumerable<ulong> beyond = (ancilla.Prefixes ?? ImmutableHashSet<ulong>.Empty).Order()
                .SelectMany(prefix => Enumerable.Range(0, ancilla.Gates.Length).Select(i => prefix | (1UL << i)));
            foreach (ulong cut in beyond.Distinct().Where(cut => !ancilla.Prefixes!.Contains(cut)))
            {
                bool Inside(int gate) => ((cut >> ancilla.Gates.IndexOf(gate)) & 1) != 0;
                Model.AddBoolOr(pairs.Where(p => !Inside(p.A) && Inside(p.B)).Select(p => Before(p.A, p.B)));
            }
        }
    }

    /// <summary>
    /// The free gates' times in the order given, or null. One worker and deterministic time make it repeatable.
    /// </summary>
    /// <param name="budget">In CP-SAT's deterministic seconds; what the search took is subtracted.</param>
    public int[]? Solve(ref double budget)
    {
        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"num_workers:1 max_deterministic_time:{budget:F6} linearization_level:0 symmetry_level:0 ")
                + "cp_model_probing_level:0 catch_sigint_signal:false",
        };
        bool solved = solver.Solve(Model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        budget -= solver.Response!.DeterministicTime;
        return solved ? [.. free.Select(gate => (int)solver.Value(variables[gate]))] : null;
    }

    /// <summary>Whether a comes before b. They hold a common qubit, so they never tie.</summary>
    private ILiteral Before(int a, int b)
    {
        if (orders.TryGetValue((b, a), out ILiteral? reverse))
        {
            return reverse.Not();
        }

        if (!orders.TryGetValue((a, b), out ILiteral? literal))
        {
            LinearExpr Time(int gate) =>
                variables.TryGetValue(gate, out IntVar? time) ? time : LinearExpr.Constant(times[gate]);
            orders[(a, b)] = literal = Model.NewBoolVar("");
            Model.Add(Time(a) < Time(b)).OnlyEnforceIf(literal);
            Model.Add(Time(a) > Time(b)).OnlyEnforceIf(literal.Not());
        }

        return literal;
    }
}
