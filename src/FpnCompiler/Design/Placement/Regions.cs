using FpnCompiler.Codes;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.Placement;

/// <summary>Connected sets of a chip's qubits.</summary>
internal static class Regions
{
    // Routing keeps a table of all distances, so it takes only a part of a very large chip.
    private const int MostNodes = 4096;

    /// <summary>The largest set that working couplers join.</summary>
    public static List<int> Largest(Chip chip)
    {
        List<int> largest = [];
        HashSet<int> seen = [];
        foreach (List<int> part in chip.Qubits.Where(qubit => !seen.Contains(qubit.Index))
            .Select(qubit => Around(qubit.Index, other => chip.Neighbours(other))))
        {
            seen.UnionWith(part);
            largest = part.Count > largest.Count ? part : largest;
        }

        return largest;
    }

    /// <summary>As much of the middle of a connected set as a code may need.</summary>
    public static ChipGraph ForRouting(Chip chip, List<int> connected, CssCode code) =>
        Middle(chip, connected, Math.Min(MostNodes, 400 + (16 * code.N)));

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

        int middle = whole.Qubits[nodes.MinBy(node => outliers.Max(hops => hops[node]))];
        return new ChipGraph(chip, Around(middle, qubit => chip.Neighbours(qubit)).Take(count));
    }

    /// <summary>The qubits that can be reached from one, nearest first.</summary>
    public static List<int> Around(int qubit, Func<int, IEnumerable<int>> neighbours)
    {
        List<int> reached = [qubit];
        HashSet<int> seen = [qubit];
        for (int next = 0; next < reached.Count; next++)
        {
            reached.AddRange(neighbours(reached[next]).Where(seen.Add));
        }

        return reached;
    }
}
