namespace FpnCompiler.Scheduling;

/// <summary>
/// Where a proxy relays the same far qubit twice running, the CNOT that ends one relay and the CNOT that starts the
/// next cancel. The proxy then carries one qubit all along, so no new hook error arises.
/// </summary>
internal static class CancelProxyPairs
{
    /// <summary>The CNOTs that are left of some in time order. The layers are repacked if that saves one.</summary>
    public static TimedCnot[] Run(TimedCnot[] cnots, PhaseProblem problem)
    {
        HashSet<Cnot> relays =
            [.. problem.Gates.SelectMany(gate => gate.Cnots(time: 0)).Where(c => c.Layer != 0).Select(c => c.Cnot)];
        Stack<TimedCnot>[] history = [.. Enumerable.Range(0, problem.QubitCount).Select(_ => new Stack<TimedCnot>())];
        HashSet<TimedCnot> cancelled = [];
        foreach (TimedCnot next in cnots)
        {
            Stack<TimedCnot> control = history[next.Cnot.Control], target = history[next.Cnot.Target];
            if (relays.Contains(next.Cnot) && control.TryPeek(out TimedCnot last) && last.Cnot == next.Cnot
                && target.Peek() == last)
            {
                cancelled.UnionWith([control.Pop(), target.Pop(), next]);
            }
            else
            {
                control.Push(next);
                target.Push(next);
            }
        }

        TimedCnot[] left = [.. cnots.Except(cancelled)], packed = [.. Earliest(left, problem.QubitCount)];
        static int Layers(TimedCnot[] cnots) => cnots.DistinctBy(cnot => cnot.Layer).Count();
        return cancelled.Count > 0 && Layers(packed) < Layers(left) ? packed : left;
    }

    private static IEnumerable<TimedCnot> Earliest(TimedCnot[] cnots, int qubitCount)
    {
        int[] ready = new int[qubitCount];
        foreach ((_, Cnot cnot) in cnots)
        {
            int layer = Math.Max(ready[cnot.Control], ready[cnot.Target]);
            ready[cnot.Control] = ready[cnot.Target] = layer + 1;
            yield return new TimedCnot(layer, cnot);
        }
    }
}
