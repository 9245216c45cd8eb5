using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>
/// Matches a subgraph with weights conditioned on a shot's flags and, optionally, on the edges that an earlier pass chose.
/// Edges go in and out by their numbers in the whole model. An instance serves one thread.
/// </summary>
internal sealed class MatchingPass(Subgraph part, FlagTable table, MatchingGraph graph)
{
    private readonly FlagConditioner conditioner = new(table);
    private readonly Matcher matcher = new(graph);
    private readonly int[] nodes = new int[part.NodeCount + 1];
    private Scratch<int> evidence = new();
    private Scratch<int> matched = new();
    private int nodeCount;

    public Decomposition Model => part.Model;

    /// <summary>The edges of the latest matching; none if it failed.</summary>
    public ReadOnlySpan<int> Edges => matched.Span;

    /// <summary>A pass that uses the flags of its own basis.</summary>
    public static MatchingPass WithFlags(Subgraph part) => Create(part, Flagged(part));

    /// <summary>
    /// A pass that uses all flags, and a matching of <paramref name="earlier"/>, which may overlap its own subgraph.
    /// </summary>
    public static MatchingPass WithHints(Subgraph part, Subgraph earlier) => Create(part, Hinted(part, earlier));

    public MatchingPass Fork() => new(part, table, graph);

    public bool TryMatch(ReadOnlySpan<int> detectors, ReadOnlySpan<int> hints = default)
    {
        matcher.ResetWeights();
        if (table.HasFlags)
        {
            evidence.Clear();
            evidence.AddRange(detectors);
            foreach (int edge in hints)
            {
                evidence.Add(part.NodeOfDetector.Length + edge);
            }

            foreach (int edge in conditioner.Condition(evidence.Span))
            {
                matcher.SetWeight(edge, Probabilities.Weight(conditioner.Odds[edge]));
            }
        }

        nodeCount = part.Nodes(detectors, nodes).Length;
        return Match();
    }

    /// <summary>How many edges of the latest matching were lighter, by some margin, than when there is no flag or hint.</summary>
    public int CountLighterThanUsual(double by)
    {
        int count = 0;
        foreach (int edge in matched.Span)
        {
            int local = part.LocalEdges[edge];
            count += matcher.Weight(local) + by < MatchingGraph.Dequantise(graph.Weights[local]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Makes the edges of the latest matching heavier and matches the same shot again, to find its close alternatives.
    /// </summary>
    public void MatchAgain(double penalty)
    {
        foreach (int edge in matched.Span)
        {
            matcher.SetWeight(part.LocalEdges[edge], matcher.Weight(part.LocalEdges[edge]) + penalty);
        }

        Match();
    }

    private static MatchingPass Create(Subgraph part, IEnumerable<FlaggedFault> faults)
    {
        int detectors = part.NodeOfDetector.Length;
        var table = new FlagTable(detectors + part.LocalEdges.Length, part.Edges.Length, faults, firstHint: detectors);
        return new MatchingPass(part, table, part.Graph(table.QuietOdds));
    }

    /// <summary>
    /// A fault without flags counts for each edge apart, so that those on one edge combine exactly, however likely.
    /// </summary>
    private static IEnumerable<FlaggedFault> Flagged(Subgraph part)
    {
        Decomposition model = part.Model;
        Func<int, bool> isOwn = part.SeesSameErrors;
        var ownFlags = new IndexSets();
        for (int f = 0; f < model.Dem.Faults.Length; f++)
        {
            ImmutableArray<int> flags = ownFlags[ownFlags.NumberOf(model.FlagsOf(f), isOwn)];
            var fault = new FlaggedFault(model.Dem.Faults[f].Probability, flags, part.EdgesOf(f));
            if (!fault.Flags.IsEmpty || fault.Targets.Length == 1)
            {
                yield return fault;
                continue;
            }

            foreach (int edge in fault.Targets)
            {
                yield return fault with { Targets = [edge] };
            }
        }
    }

    /// <summary>Each edge of a fault takes the fault's other edges as hints, numbered after the detectors.</summary>
    private static IEnumerable<FlaggedFault> Hinted(Subgraph part, Subgraph earlier)
    {
        Decomposition model = part.Model;
        int firstHint = model.Dem.DetectorCount;
        for (int f = 0; f < model.Dem.Faults.Length; f++)
        {
            double p = model.Dem.Faults[f].Probability;
            ImmutableArray<int> own = part.EdgesOf(f);
            ImmutableArray<int> evidence =
                [.. model.FlagsOf(f), .. model.EdgesOf(f).Where(earlier.Contains).Select(e => firstHint + e)];
            foreach (int edge in own)
            {
                yield return new FlaggedFault(p, evidence.Remove(firstHint + part.Edges[edge]), [edge]);
            }

            // A hint's worth depends on every fault that can cause it, including those that have no other edge here.
            if (own.IsEmpty || (own.Length == 1 && earlier.Contains(part.Edges[own[0]])))
            {
                yield return new FlaggedFault(p, own.IsEmpty ? evidence : [firstHint + part.Edges[own[0]]], []);
            }
        }
    }

    private bool Match()
    {
        bool found = matcher.TryMatch(nodes.AsSpan(0, nodeCount), out ReadOnlySpan<int> edges);
        matched.Resize(edges.Length);
        for (int i = 0; i < edges.Length; i++)
        {
            matched[i] = part.Edges[edges[i]];
        }

        return found;
    }
}
