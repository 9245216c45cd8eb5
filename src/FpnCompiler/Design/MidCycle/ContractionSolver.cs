using FpnCompiler.Codes;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using Google.OrTools.Sat;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// First trees for a patch of any shape, by CP-SAT, an idea from ACID (arXiv:2512.01943). Every check is folded onto a
/// root of its own in some step, by gates that spread no check of that step.
/// </summary>
internal sealed class ContractionSolver
{
    // In CP-SAT's deterministic seconds.
    private const double LeastBudget = 0.5;
    private const double BudgetPerCheck = 0.01;

    // A step that folds every check leaves the logical qubits bare, and one that folds most of them nearly so.
    private const double MostShareInOneStep = 2.0 / 3;

    private readonly CpModel model = new();
    private readonly Patch patch;
    private readonly int layers;
    private readonly ILookup<(int Step, int Layer, int Qubit), (Cnot Gate, BoolVar Runs)> gatesAt;

    // For each step and check, before each layer and after the last: whether it is measured and acts on each qubit.
    private readonly Dictionary<(int Step, int Check), List<Dictionary<int, ILiteral>>> supports = [];

    private ContractionSolver(Patch patch, int steps, int layers)
    {
        (this.patch, this.layers) = (patch, layers);
        gatesAt = (
            from step in Enumerable.Range(0, steps)
            from layer in Enumerable.Range(0, layers)
            from ends in patch.Connections.Keys
            from gate in new Cnot[] { new(ends.Item1, ends.Item2), new(ends.Item2, ends.Item1) }
            let runs = model.NewBoolVar("")
            from qubit in new[] { gate.Control, gate.Target }
            select (At: (step, layer, qubit), Use: (gate, runs))).ToLookup(entry => entry.At, entry => entry.Use);
        foreach (IEnumerable<(Cnot Gate, BoolVar Runs)> atQubit in gatesAt)
        {
            model.AddAtMostOne(atQubit.Select(use => use.Runs));
        }

        AddChecks(steps);
    }

    /// <summary>Trees in the fewest steps and layers for which any are found; null if none are.</summary>
    /// <param name="patch">A patch without spare qubits.</param>
    /// <param name="costs">The costs of the chip's parts.</param>
    /// <param name="maxDegree">The most connections that a qubit may use, or null.</param>
    /// <param name="effort">Scales the solver's budget.</param>
    public static Contraction? Solve(Patch patch, PartCosts costs, int? maxDegree, int effort)
    {
        int least = Math.Max(2, (int)Math.Ceiling(Math.Log2(patch.Code.Checks.Max(check => check.Qubits.Length))));
        (int Steps, int Layers)[] sizes = [(2, least), (2, least + 1), (3, least + 1), (4, least + 2), (8, least + 3)];
        double budget = effort * Math.Max(LeastBudget, BudgetPerCheck * patch.Code.Checks.Length);
        foreach ((int steps, int layers) in sizes)
        {
            var problem = new ContractionSolver(patch, steps, layers);
            problem.LimitDegrees(maxDegree);
            using var solver = new CpSolver
            {
                StringParameters = FormattableString.Invariant($"num_workers:1 max_deterministic_time:{budget:F6} ")
                    + "linearization_level:0 symmetry_level:0 cp_model_probing_level:0 catch_sigint_signal:false",
            };
            if (solver.Solve(problem.model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
            {
                return problem.Read(solver, new Contraction(new TreeCatalog(patch, costs, layers), steps));
            }
        }

        return null;
    }

    private void AddChecks(int steps)
    {
        ImmutableArray<Check> checks = patch.Code.Checks;
        BoolVar[][] measured =
            [.. checks.Select(_ => Enumerable.Range(0, steps).Select(_ => model.NewBoolVar("")).ToArray())];
        Array.ForEach(measured, ofCheck => model.AddBoolOr(ofCheck));

        // Gauge operators are tied together, and those that anticommute take different steps anyway.
        bool hasProducts = patch.Code.Stabilizers.Any(stabilizer => stabilizer.Checks.Length > 1);
        int mostInOneStep = hasProducts ? checks.Length : Math.Max(1, (int)(MostShareInOneStep * checks.Length));
        for (int step = 0; step < steps; step++)
        {
            model.Add(LinearExpr.Sum(measured.Select(ofCheck => ofCheck[step])) <= mostInOneStep);
            foreach ((int index, Check check) in checks.Index())
            {
                supports[(step, index)] = AddTree(step, check, measured[index][step]);
            }

            // A stabilizer's value is known only if its gauge operators are measured together.
            foreach (ImmutableArray<int> factors in patch.Code.Stabilizers.Select(stabilizer => stabilizer.Checks))
            {
                foreach (int other in factors.Skip(1))
                {
                    model.Add(measured[other][step] == measured[factors[0]][step]);
                }
            }

            IEnumerable<KeyValuePair<int, ILiteral>> roots = checks.SelectMany((_, i) => supports[(step, i)][^1]);
            foreach (IEnumerable<ILiteral> onQubit in roots.GroupBy(root => root.Key, root => root.Value))
            {
                model.AddAtMostOne(onQubit);
            }
        }
    }

    /// <summary>
    /// Follows the qubits on which a check acts through a step's layers, down to one if it is measured.
    /// </summary>
    private List<Dictionary<int, ILiteral>> AddTree(int step, Check check, BoolVar isMeasured)
    {
        List<Dictionary<int, ILiteral>> support = [check.Qubits.ToDictionary(qubit => qubit, ILiteral (_) => isMeasured)];
        for (int layer = 0; layer < layers; layer++)
        {
            Dictionary<int, ILiteral> before = support[^1];
            Dictionary<int, ILiteral> after =
                check.Qubits.ToDictionary(qubit => qubit, ILiteral (_) => model.NewBoolVar(""));
            foreach (int qubit in check.Qubits)
            {
                List<ILiteral> foldedBy = [];
                foreach ((Cnot gate, BoolVar runs) in gatesAt[(step, layer, qubit)])
                {
                    (int from, int to) = ContractionStep.Spread(gate, check.Basis);
                    if (from == qubit)
                    {
                        ILiteral isFolded = before.GetValueOrDefault(to, model.FalseLiteral());
                        model.AddBoolOr([runs.Not(), before[qubit].Not(), isFolded]);
                    }
                    else if (before.TryGetValue(from, out ILiteral? source))
                    {
                        foldedBy.Add(runs);
                        model.AddBoolOr([runs.Not(), source.Not(), after[qubit].Not()]);
                        model.AddBoolOr([runs.Not(), source, before[qubit].Not(), after[qubit]]);
                    }
                }

                model.AddImplication(after[qubit], before[qubit]);
                model.AddBoolOr([before[qubit].Not(), after[qubit], .. foldedBy]);
            }

            support.Add(after);
        }

        model.AddExactlyOne(support[^1].Values.Append(isMeasured.Not()));
        return support;
    }

    private void LimitDegrees(int? maxDegree)
    {
        foreach (var atQubit in maxDegree is null ? [] : gatesAt.GroupBy(at => at.Key.Qubit))
        {
            List<BoolVar> partners = [];
            foreach (var withOne in atQubit.SelectMany(uses => uses).GroupBy(use => use.Gate.Control + use.Gate.Target))
            {
                partners.Add(model.NewBoolVar(""));
                model.AddBoolAnd(withOne.Select(use => use.Runs.Not())).OnlyEnforceIf(partners[^1].Not());
            }

            model.Add(LinearExpr.Sum(partners) <= maxDegree!.Value);
        }
    }

    private Contraction Read(CpSolver solver, Contraction trees)
    {
        foreach (((int step, int check), List<Dictionary<int, ILiteral>> support) in supports)
        {
            int[][] left = [.. support.Select(acts => acts.Keys.Where(q => solver.BooleanValue(acts[q])).ToArray())];
            IEnumerable<Fold> folds =
                from layer in Enumerable.Range(0, layers)
                from removed in left[layer].Except(left[layer + 1])
                from use in gatesAt[(step, layer, removed)]
                where solver.BooleanValue(use.Runs)
                select new Fold(layer, use.Gate);
            trees[step, check] = left[^1] is [int root] ? new(patch.Code.Checks[check].Basis, root, [.. folds]) : null;
        }

        return trees;
    }
}
