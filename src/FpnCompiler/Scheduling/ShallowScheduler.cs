using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Networks;

namespace FpnCompiler.Scheduling;

/// <summary>
/// Minimises a phase's depth, and then its idle exposure. Work is counted, never timed, so the result repeats.
/// </summary>
internal static class ShallowScheduler
{
    /// <param name="problem">A phase in which no two gadgets use one flag.</param>
    /// <param name="effort">Scales every budget.</param>
    public static int[] Run(PhaseProblem problem, int effort)
    {
        int[] times = FirstFit(problem);
        int depth = problem.Depth(times), bound = problem.DepthLowerBound;
        if (!ConflictSearch.Supports(problem, depth))
        {
            return times;
        }

        long patience = effort * (Math.Min(600_000L, 5000L * problem.Gadgets.Length) + (300L * problem.Gadgets.Length));
        while (depth > bound)
        {
            Progress.Current?.Say($"{depth} layers, at least {bound}");
            var search = new ConflictSearch(problem, times, depth - 1);
            if (!search.Run(patience)
                && !NeighbourhoodSearch.Settle(problem, search.Times, search.Suspects, depth - 1, 0.1 * effort))
            {
                break;
            }

            times = search.Times;
            depth = problem.Depth(times);
        }

        var polish = new ConflictSearch(problem, times, depth);
        polish.ShortenCatStates();
        NeighbourhoodSearch.ShortenCatStates(problem, polish.Times, depth, 0.02 * effort);
        return polish.Times;
    }

    /// <summary>
    /// Each gate as early as it fits. Every data qubit meets its X checks before its Z checks, which always commutes.
    /// </summary>
    private static int[] FirstFit(PhaseProblem problem)
    {
        int[] times = problem.EmptyTimes();
        int[] ready = new int[problem.QubitCount];
        foreach (int gadget in Enumerable.Range(0, problem.Gadgets.Length).OrderBy(g => problem.Gadgets[g].Basis))
        {
            foreach (int gate in problem.InOrder(gadget))
            {
                (Move move, Basis basis, _, _) = problem.Gates[gate];
                bool contact = move.Kind == MoveKind.Contact;
                times[gate] = problem.FirstFit(
                    gate, Math.Max(ready[move.Near], contact && basis == Basis.X ? 0 : ready[move.Far]), times);
                ready[move.Near] = times[gate] + 1;
                ready[move.Far] =
                    contact && basis == Basis.Z ? ready[move.Far] : Math.Max(ready[move.Far], times[gate] + 1);
            }
        }

        return times;
    }
}
