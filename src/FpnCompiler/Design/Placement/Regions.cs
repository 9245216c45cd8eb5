using FpnCompiler.Targets;

namespace FpnCompiler.Design.Placement;

/// <summary>Connected sets of a chip's qubits.</summary>
internal static class Regions
{
    /// <summary>The largest set that working couplers join.</summary>
    public static List<int> Largest(Chip chip)
    {
        List<int> largest = [];
        HashSet<int> seen = [];
        foreach (List<int> part in chip.Qubits.Where(qubit => !seen.Contains(qubit.Index))
            .Select(qubit => Around(chip, qubit.Index)))
        {
            seen.UnionWith(part);
            largest = part.Count > largest.Count ? part : largest;
        }

        return largest;
    }

    /// <summary>At most <paramref name="count"/> qubits from the middle of a connected set.</summary>
    public static ChipGraph Middle(Chip chip, List<int> connected, int count)
    {
        // The middle is the qubit whose farthest of a few outlying qubits is nearest.
        var whole = new ChipGraph(chip, connected);
        List<ushort[]> outliers = [whole.Hops(0)];
        IEnumerable<int> nodes = Enumerable.Range(0, whole.Count);
        while (outliers.Count < 5)
        {
            outliers.Add(whole.Hops(nodes.MaxBy(node => outliers.Min(hops => hops[node]))));
        }

        return new ChipGraph(
            chip, Around(chip, whole.Qubits[nodes.MinBy(node => outliers.Max(hops => hops[node]))]).Take(count));
    }

    /// <summary>The qubits that can be reached from one, nearest first.</summary>
    private static List<int> Around(Chip chip, int qubit)
    {
        List<int> reached = [qubit];
        HashSet<int> seen = [qubit];
        for (int next = 0; next < reached.Count; next++)
        {
            reached.AddRange(chip.Neighbours(reached[next]).Where(seen.Add));
        }

        return reached;
    }
}
