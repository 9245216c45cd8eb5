namespace FpnCompiler.Scheduling;

/// <summary>
/// Where a proxy relays the same far qubit twice running, the CNOT that ends one relay and the CNOT that starts the
/// next cancel. The proxy then carries one qubit all along, so no new hook error arises.
/// </summary>
internal static class CancelProxyPairs
{
    /// <summary>Returns whether any pair cancelled. The layers are repacked if that saves one.</summary>
    public static bool Run(ref List<Cnot>[] layers, PhaseProblem problem)
    {
        HashSet<Cnot> relays =
            [.. problem.Gates.SelectMany(gate => gate.Cnots()).Where(e => e.Offset != 0).Select(e => e.Cnot)];
        if (relays.Count == 0)
        {
            return false;
        }

        Dictionary<int, Stack<(int Layer, Cnot Cnot)>> history = [];
        HashSet<(int Layer, Cnot Cnot)> cancelled = [];
        Stack<(int Layer, Cnot Cnot)> At(int qubit) =>
            history.TryGetValue(qubit, out var cnots) ? cnots : history[qubit] = [];
        foreach ((int layer, Cnot cnot) in layers.SelectMany((cnots, layer) => cnots.Select(cnot => (layer, cnot))))
        {
            if (relays.Contains(cnot) && At(cnot.Control).TryPeek(out var last) && last.Cnot == cnot
                && At(cnot.Target).Peek() == last)
            {
                cancelled.UnionWith([At(cnot.Control).Pop(), At(cnot.Target).Pop(), (layer, cnot)]);
            }
            else
            {
                At(cnot.Control).Push((layer, cnot));
                At(cnot.Target).Push((layer, cnot));
            }
        }

        if (cancelled.Count == 0)
        {
            return false;
        }

        layers = [.. layers.Select((cnots, layer) => cnots.Where(cnot => !cancelled.Contains((layer, cnot))).ToList())];
        List<Cnot>[] packed = Earliest(layers, problem.QubitCount);
        layers = packed.Length < layers.Count(layer => layer.Count > 0) ? packed : layers;
        return true;
    }

    private static List<Cnot>[] Earliest(List<Cnot>[] layers, int qubitCount)
    {
        List<List<Cnot>> packed = [];
        int[] ready = new int[qubitCount];
        foreach (Cnot cnot in layers.SelectMany(layer => layer))
        {
            int layer = Math.Max(ready[cnot.Control], ready[cnot.Target]);
            if (layer == packed.Count)
            {
                packed.Add([]);
            }

            packed[layer].Add(cnot);
            ready[cnot.Control] = ready[cnot.Target] = layer + 1;
        }

        return [.. packed];
    }
}
