using FpnCompiler.Algorithms;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>
/// How likely a set of edges and flags is under the model itself: the sum, over the ways of sharing them out among faults, of
/// the product of those faults' odds. Matching treats a fault's edges as independent; this does not. An instance serves one thread.
/// </summary>
/// <remarks>
/// An item is a flag, by its detector, or an edge, numbered after the detectors. A fault is listed under its highest.
/// </remarks>
internal sealed class JointLikelihood(Groups<JointLikelihood.Choice> choicesOf, bool[] isFlag)
{
    // Steps allowed for one cluster before only its likeliest choices are followed, and the most items in a cluster.
    private const int Budget = 2000;
    private const int MaxCluster = 24;

    // Positive for an item that is yet to be covered; while clusters form, one more than its index in the shot's items.
    private readonly int[] positions = new int[choicesOf.Count];
    private readonly DisjointSets clusters = new(choicesOf.Count);
    private Scratch<int> items = new(), following = new(), heads = new(), sizes = new();
    private int steps;

    public static JointLikelihood Of(Decomposition model) => new(Choices(model), model.Roles.Flags);

    public JointLikelihood Fork() => new(choicesOf, isFlag);

    /// <summary>The logarithm of the likelihood, up to a constant, of a shot's flags together with two disjoint sets of edges.</summary>
    public double Log(ReadOnlySpan<int> detectors, ReadOnlySpan<int> edges, ReadOnlySpan<int> otherEdges)
    {
        items.Clear();
        foreach (int d in detectors)
        {
            if (isFlag[d])
            {
                items.Add(d);
            }
        }

        AddEdges(edges);
        AddEdges(otherEdges);
        items.Span.Sort();
        FormClusters();
        double log = 0;
        foreach (int head in heads.Span)
        {
            steps = 0;
            Mark(head, 1);
            log += Math.Log(Sum(head));
            Mark(head, 0);
        }

        return log;
    }

    private static Groups<Choice> Choices(Decomposition model)
    {
        int firstEdge = model.Dem.DetectorCount;
        Choice[] faults = [.. model.Dem.Faults
            .Select((fault, f) => new Choice(
                [.. model.FlagsOf(f), .. model.EdgesOf(f).Select(e => firstEdge + e)],
                Probabilities.Odds(fault.Probability)))
            .Where(choice => choice.Items.Length > 0)];
        double[] mass = new double[firstEdge + model.Edges.Count], alone = new double[mass.Length];
        foreach ((int[] members, double odds) in faults)
        {
            Array.ForEach(members, item => mass[item] += odds);
        }

        // An item can also stand alone because further faults cancel the rest of its own.
        foreach ((int[] members, double odds) in faults)
        {
            double cancelled = members.Aggregate(odds, (product, item) => product * Math.Min(mass[item], 1));
            Array.ForEach(members, item => alone[item] += cancelled / Math.Min(mass[item], 1));
        }

        return new Groups<Choice>(mass.Length, faults.Where(choice => choice.Items.Length > 1).OrderByDescending(choice => choice.Items.Length)
            .Concat(alone.Select((odds, item) => new Choice([item], odds))).Select(choice => (choice.Items[^1], choice)));
    }

    private void AddEdges(ReadOnlySpan<int> edges)
    {
        foreach (int edge in edges)
        {
            items.Add(isFlag.Length + edge);
        }
    }

    /// <summary>Chains, highest first, the items that some fault joins. Each chain starts at one of <c>heads</c>.</summary>
    private void FormClusters()
    {
        following.Resize(items.Count);
        heads.Resize(items.Count);
        heads.Span.Fill(-1);
        sizes.Resize(items.Count);
        for (int i = 0; i < items.Count; i++)
        {
            positions[items[i]] = i + 1;
            clusters.Reset(i);
            sizes[i] = 1;
            foreach (Choice choice in choicesOf[items[i]])
            {
                foreach (int item in IsOpen(choice) ? choice.Items : [])
                {
                    JoinIfSmall(i, positions[item] - 1);
                }
            }
        }

        for (int i = 0; i < items.Count; i++)
        {
            int cluster = clusters.Find(i);
            following[i] = heads[cluster];
            heads[cluster] = i;
            positions[items[i]] = 0;
        }
    }

    private void Mark(int head, int position)
    {
        for (int i = head; i >= 0; i = following[i])
        {
            positions[items[i]] = position;
        }
    }

    private void JoinIfSmall(int a, int b)
    {
        int first = clusters.Find(a), second = clusters.Find(b);
        int size = sizes[first] + sizes[second];
        if (first != second && size <= MaxCluster)
        {
            clusters.Join(first, second);
            sizes[clusters.Find(first)] = size;
        }
    }

    private bool IsOpen(Choice choice)
    {
        foreach (int item in choice.Items)
        {
            if (positions[item] <= 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Covers the open items of a chain. The first must be the highest item of its fault.</summary>
    private double Sum(int i)
    {
        while (i >= 0 && positions[items[i]] < 0)
        {
            i = following[i];
        }

        if (i < 0)
        {
            return 1;
        }

        double sum = 0;
        foreach (Choice choice in choicesOf[items[i]])
        {
            if (IsOpen(choice) && (sum == 0 || steps < Budget))
            {
                steps++;
                Toggle(choice);
                sum += (choice.Odds * Sum(i)) + double.Epsilon;
                Toggle(choice);
            }
        }

        return sum;
    }

    private void Toggle(Choice choice)
    {
        foreach (int item in choice.Items)
        {
            positions[item] = -positions[item];
        }
    }

    /// <summary>A fault's items, ascending.</summary>
    internal readonly record struct Choice(int[] Items, double Odds);
}
