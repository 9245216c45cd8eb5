using Google.OrTools.Sat;

namespace FpnCompiler.Design.Fused;

/// <summary>The times of a fused circuit's gates within a number of layers, as a problem for CP-SAT.</summary>
internal sealed class GateOrderModel
{
    private readonly CpModel model = new();
    private readonly FusedCircuit circuit;
    private readonly int depth;
    private readonly IntVar[] times;
    private readonly Dictionary<(int, int), ILiteral> isBefore = [];

    public GateOrderModel(FusedCircuit circuit, int depth)
    {
        (this.circuit, this.depth) = (circuit, depth);
        times = [.. circuit.Gates.Select(_ => model.NewIntVar(0, depth - 1, ""))];
        foreach (ImmutableArray<GateRun> runs in circuit.RunsOf.Values)
        {
            foreach ((GateRun earlier, GateRun later) in runs.Zip(runs.Skip(1)))
            {
                RequireInTurn(earlier, later);
            }
        }

        foreach (GateRun run in circuit.Runs)
        {
            RequireSomeOrder(run);
        }
    }

    /// <summary>Requires that not all of these prefixes occur.</summary>
    public void Forbid(IEnumerable<RunPrefix> prefixes) => model.AddBoolOr(
        from prefix in prefixes
        from done in prefix.Run.Gates.Where((_, position) => prefix.Holds(position))
        from toCome in prefix.Run.Gates.Where((_, position) => !prefix.Holds(position))
        select isBefore[(toCome, done)]);

    /// <summary>Requires that the H gates fit in this many steps.</summary>
    public void LimitHadamardSteps(int count)
    {
        // Each step is named by the layer that follows it.
        IntVar[] steps = [.. Enumerable.Range(0, count).Select(_ => model.NewIntVar(0, depth, ""))];
        foreach ((IntVar earlier, IntVar later) in steps.Zip(steps.Skip(1)))
        {
            model.Add(earlier < later);
        }

        foreach ((GateRun before, GateRun after) in circuit.Hadamards)
        {
            model.AddBoolOr([.. steps.Select(step => StandsBetween(step, before, after))]);
        }
    }

    /// <summary>The layer of each gate, with no layer empty; null if there is no solution, or none was found.</summary>
    /// <param name="near">Times whose gate order the search tries first.</param>
    /// <param name="budget">In the solver's deterministic seconds.</param>
    public int[]? Solve(int[] near, double budget)
    {
        foreach (((int first, int second), ILiteral literal) in isBefore.Where(pair => pair.Value is BoolVar))
        {
            model.AddHint(literal, near[first] < near[second]);
        }

        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"num_workers:1 max_deterministic_time:{budget:F6} linearization_level:0 symmetry_level:0 ")
                + "cp_model_probing_level:0 max_presolve_iterations:1 catch_sigint_signal:false",
        };
        if (solver.Solve(model) is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
        {
            return null;
        }

        long[] found = Array.ConvertAll(times, time => solver.Value(time));
        long[] used = [.. found.Distinct().Order()];
        return Array.ConvertAll(found, time => Array.BinarySearch(used, time));
    }

    private BoolVar StandsBetween(IntVar step, GateRun before, GateRun after)
    {
        BoolVar between = model.NewBoolVar("");
        foreach (int gate in before.Gates)
        {
            model.Add(times[gate] < step).OnlyEnforceIf(between);
        }

        foreach (int gate in after.Gates)
        {
            model.Add(times[gate] >= step).OnlyEnforceIf(between);
        }

        return between;
    }

    private void RequireInTurn(GateRun earlier, GateRun later)
    {
        foreach (int first in earlier.Gates)
        {
            foreach (int second in later.Gates)
            {
                model.Add(times[first] < times[second]);
            }
        }
    }

    private void RequireSomeOrder(GateRun run)
    {
        foreach (int first in run.Gates)
        {
            foreach (int second in run.Gates.Where(gate => gate > first && !isBefore.ContainsKey((first, gate))))
            {
                BoolVar before = model.NewBoolVar("");
                model.Add(times[first] < times[second]).OnlyEnforceIf(before);
                model.Add(times[second] < times[first]).OnlyEnforceIf(before.Not());
                isBefore[(first, second)] = before;
                isBefore[(second, first)] = before.Not();
            }
        }
    }
}
