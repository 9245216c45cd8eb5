using FpnCompiler.Networks;
using Google.OrTools.Sat;
using Google.Protobuf;

namespace FpnCompiler.Scheduling;

/// <summary>
/// Algorithm 1 of Vittal et al. (arXiv:2409.14283): each check in turn gets the shortest schedule of its data CNOTs
/// that fits those before it. As in the paper, flags are opened before and closed after, first fit.
/// </summary>
internal static class GreedyScheduler
{
    public static int[] Run(PhaseProblem problem)
    {
        int[] times = problem.EmptyTimes();
        int[] busyUntil = new int[problem.QubitCount];
        void Place(int gate, int time)
        {
            times[gate] = time;
            foreach (Hold hold in problem.Gates[gate].Holds)
            {
                busyUntil[hold.Qubit] = Math.Max(busyUntil[hold.Qubit], time + 1);
            }
        }

        IEnumerable<int> GatesOf(int gadget, MoveKind kind) =>
            problem.GatesOf[gadget]
                .Where(gate => problem.Gates[gate].Move.Kind == kind && times[gate] == PhaseProblem.Unscheduled);
        int[] gadgets = [.. Enumerable.Range(0, problem.Gadgets.Length)];
        foreach (int gate in gadgets.SelectMany(gadget => GatesOf(gadget, MoveKind.Open)))
        {
            Place(gate, problem.FirstFit(gate, busyUntil[problem.Gates[gate].Move.Near], times));
        }

        int[] opened = [.. busyUntil];
        int weight = problem.Gadgets.Max(gadget => gadget.Contacts.Length);
        Dictionary<ByteString, int[]?> solved = [];
        foreach (int gadget in gadgets)
        {
            (int Gate, int Earliest)[] contacts =
                [.. GatesOf(gadget, MoveKind.Contact).Select(gate => (gate, opened[problem.Gates[gate].Move.Near]))];
            int[]? solution = contacts.Length == 0 ? [] : null;

            // The paper's horizon can be too short for a late check. Going after every other check always commutes.
            for (int span = 2 * weight; solution is null; span *= 2)
            {
                solution = ScheduleCheck(
                    problem, times, gadget, contacts, contacts.Max(c => c.Earliest) + span, solved);
            }

            foreach (((int gate, _), int time) in contacts.Zip(solution))
            {
                Place(gate, time);
            }
        }

        int[] worked = [.. busyUntil];
        foreach (ImmutableArray<AncillaGates> tree in problem.Trees)
        {
            // One fault between closes raises all the flags still open, and so can hide the hooks of several. From four
            // flags on that can cost distance, so they close in the order they opened, which the network chose with
            // care.
            bool inOrder = tree.Length > 4;
            int ready = 0;
            var closes = tree.Skip(1).OrderByDescending(a => Depth(tree, a))
                .ThenBy(a => inOrder ? 0 : worked[problem.Gates[a.Close].Move.Far]).GroupBy(a => a.Close, a => a.Gates);
            foreach (IGrouping<int, ImmutableArray<int>> flags in closes)
            {
                Move close = problem.Gates[flags.Key].Move;
                int earliest = flags.SelectMany(gates => gates).Select(gate => times[gate] + 1)
                    .Append(worked[close.Near]).Append(worked[close.Far]).Append(ready).Max();
                times[flags.Key] = problem.FirstFit(flags.Key, earliest, times);
                ready = inOrder ? times[flags.Key] + 1 : 0;
            }
        }

        return times;
    }

    private static int Depth(ImmutableArray<AncillaGates> tree, AncillaGates ancilla) =>
        ancilla.Open < 0 ? 0 : 1 + Depth(tree, tree.First(parent => parent.Gates.Contains(ancilla.Open)));

    /// <summary>
    /// Most checks pose a problem that an earlier one posed, so solutions are kept by the model's bytes.
    /// </summary>
    private static int[]? ScheduleCheck(
        PhaseProblem problem, int[] times, int gadget, (int Gate, int Earliest)[] contacts, int horizon,
        Dictionary<ByteString, int[]?> solved)
    {
        var local = new NeighbourhoodModel(problem, times, contacts, horizon);
        local.RequireCommutation([gadget]);
        IntVar end = local.Model.NewIntVar(0, horizon, "");
        local.Model.AddMaxEquality(end, contacts.Select(c => local[c.Gate] + problem.Gates[c.Gate].Reach));

        // The paper leaves ties open. Breaking them towards early gates lets flags close sooner.
        local.Model.Minimize((end * contacts.Length * horizon) + LinearExpr.Sum(contacts.Select(c => local[c.Gate])));

        ByteString key = local.Model.Model.ToByteString();
        if (!solved.TryGetValue(key, out int[]? solution))
        {
            double budget = 0.002 * horizon;
            solved[key] = solution = local.Solve(ref budget);
        }

        return solution;
    }
}
