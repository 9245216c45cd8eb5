using FpnCompiler.Scheduling;

namespace FpnCompiler.Selection;

/// <summary>
/// Exchanges two layers along a chain of gates that share qubits, as in recolouring the edges of a graph. It changes a
/// schedule that is too full for any one gadget to move.
/// </summary>
internal static class KempeChain
{
    // A longer chain almost never keeps every gate order.
    private const int MostGates = 12;

    /// <summary>
    /// Moves a gate to another layer, and gives the gates that moved with it. If the schedule would be invalid, nothing
    /// moves.
    /// </summary>
    public static List<int> Exchange(PhaseProblem problem, int[] times, int depth, int first, int layer)
    {
        int sum = times[first] + layer;
        List<int> chain = layer == times[first] ? [] : [first];
        for (int next = 0; next < chain.Count && chain.Count <= MostGates; next++)
        {
            foreach (Hold hold in problem.Gates[chain[next]].Holds)
            {
                foreach ((int other, _) in problem.GatesAt[hold.Qubit])
                {
                    if (times[other] == sum - times[chain[next]] && !chain.Contains(other))
                    {
                        chain.Add(other);
                    }
                }
            }
        }

        bool IsValid(int gate) =>
            times[gate] >= problem.Gates[gate].Reach && problem.End(gate, times) <= depth
            && problem.Fits(gate, times[gate], times)
            && problem.Trees[problem.GadgetOf[gate]].All(ancilla => IsInOrder(problem, ancilla, times))
            && problem.CrossingsOf[problem.GadgetOf[gate]].All(index => problem.Crossings[index].Commutes(times));

        chain.ForEach(gate => times[gate] = sum - times[gate]);
        if (chain.TrueForAll(IsValid))
        {
            return chain;
        }

        chain.ForEach(gate => times[gate] = sum - times[gate]);
        return [];
    }

    private static bool IsInOrder(PhaseProblem problem, AncillaGates ancilla, int[] times)
    {
        foreach (int gate in ancilla.Gates)
        {
            ulong prefix = 0;
            bool byKind = true;
            foreach ((int position, int other) in ancilla.Gates.Index())
            {
                prefix |= times[other] <= times[gate] ? 1UL << position : 0;
                byKind &= times[other] > times[gate] || problem.Gates[other].Move.Kind <= problem.Gates[gate].Move.Kind;
            }

            bool isOpen = ancilla.Open < 0 || (times[ancilla.Open] < times[gate] && times[gate] < times[ancilla.Close]);
            if (!isOpen || !(ancilla.Prefixes?.Contains(prefix) ?? byKind))
            {
                return false;
            }
        }

        return true;
    }
}
