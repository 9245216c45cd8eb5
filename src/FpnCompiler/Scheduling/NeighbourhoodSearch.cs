using Google.OrTools.Sat;

namespace FpnCompiler.Scheduling;

/// <summary>Large-neighbourhood search: frees the gadgets around one, and has CP-SAT time them together.</summary>
internal static class NeighbourhoodSearch
{
    // What building and loading a model is charged for each gate, in CP-SAT's deterministic seconds.
    private const double SetupPerGate = 2e-5;

    // What a deterministic second of budget is worth trying: the gates of a whole phase, or clashes one by one.
    private const int GatesPerSecond = 10_000;
    private const int SuspectsPerSecond = 300;

    // The most that one gadget's neighbourhood may take, so that the budget reaches several.
    private const double SecondsPerCatState = 0.005;

    /// <summary>Tries to settle the clashes that local search left, in ever wider neighbourhoods.</summary>
    /// <param name="problem">The phase.</param>
    /// <param name="times">Times in which only the suspects clash or are missing; made valid on success.</param>
    /// <param name="suspects">Every broken constraint involves one of these gadgets.</param>
    /// <param name="depth">The layers available.</param>
    /// <param name="budget">In CP-SAT's deterministic seconds.</param>
    public static bool Settle(PhaseProblem problem, int[] times, IReadOnlyList<int> suspects, int depth, double budget)
    {
        // A small phase is solved whole, which finds the regular schedules of planar codes that local search misses.
        if (problem.Gates.Count <= GatesPerSecond * budget)
        {
            return Retime(problem, times, [.. Enumerable.Range(0, problem.Gadgets.Length)], depth, ref budget);
        }

        // Many clashes mean that the depth is out of reach.
        if (suspects.Count > SuspectsPerSecond * budget)
        {
            return false;
        }

        Clear(problem, times, suspects);
        foreach (int gadget in suspects)
        {
            for (int size = 16; times[problem.GatesOf[gadget][0]] == PhaseProblem.Unscheduled; size *= 4)
            {
                List<int> near = Around(problem, gadget, size);
                if (budget <= 0 || (!Retime(problem, times, near, depth, ref budget) && near.Count < size))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Lowers the idle exposure of a valid schedule: the layers for which its cat states live.</summary>
    public static void ShortenCatStates(PhaseProblem problem, int[] times, int depth, double budget)
    {
        int Exposure(int gadget) => problem.Trees[gadget].Skip(1).Sum(flag => times[flag.Close] - times[flag.Open]);
        int Slack(int gadget) => Exposure(gadget) - problem.Trees[gadget].Skip(1).Sum(flag => flag.LeastSpan + 1);
        foreach (int gadget in Enumerable.Range(0, problem.Gadgets.Length).OrderByDescending(Slack)
            .Where(g => budget > 0 && Slack(g) > 0))
        {
            List<int> near = Around(problem, gadget, 4);
            double share = Math.Min(budget, SecondsPerCatState);
            budget -= share;
            Retime(problem, times, near, depth, ref share, near.Sum(Exposure));
            budget += share;
        }
    }

    /// <summary>Leaves the times as they were if it finds no solution.</summary>
    private static bool Retime(
        PhaseProblem problem, int[] times, List<int> gadgets, int depth, ref double budget, int? exposureBelow = null)
    {
        int[] gates = [.. gadgets.SelectMany(gadget => problem.GatesOf[gadget])];
        int[] before = [.. gates.Select(gate => times[gate])];
        Clear(problem, times, gadgets);
        var local = new NeighbourhoodModel(problem, times, [.. gates.Select(gate => (gate, 0))], depth);
        gadgets.ForEach(local.RequireOrder);
        local.RequireCommutation(gadgets);
        if (exposureBelow is int present)
        {
            LinearExpr exposure = LinearExpr.Sum(
                gadgets.SelectMany(g => problem.Trees[g].Skip(1)).Select(flag => local[flag.Close] - local[flag.Open]));
            local.Model.Add(exposure < present);
            local.Model.Minimize(exposure);
        }

        int[]? solution = local.Solve(ref budget);
        budget -= SetupPerGate * gates.Length;
        foreach ((int gate, int time) in gates.Zip(solution ?? before))
        {
            times[gate] = time;
        }

        return solution is not null;
    }

    private static void Clear(PhaseProblem problem, int[] times, IEnumerable<int> gadgets)
    {
        foreach (int gate in gadgets.SelectMany(gadget => problem.GatesOf[gadget]))
        {
            times[gate] = PhaseProblem.Unscheduled;
        }
    }

    /// <summary>The nearest gadgets, by breadth-first search over common qubits.</summary>
    private static List<int> Around(PhaseProblem problem, int centre, int size)
    {
        List<int> near = [centre];
        HashSet<int> seen = [centre];
        for (int i = 0; i < near.Count && near.Count < size; i++)
        {
            IEnumerable<int> touching = problem.GatesOf[near[i]].SelectMany(gate => problem.Gates[gate].Holds)
                .SelectMany(hold => problem.GatesAt[hold.Qubit]).Select(holder => problem.GadgetOf[holder.Gate]);
            near.AddRange([.. touching.Where(seen.Add).Take(size - near.Count)]);
        }

        return near;
    }
}
