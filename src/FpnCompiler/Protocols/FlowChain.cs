using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Protocols;

/// <summary>A detector, or a part of an observable.</summary>
/// <param name="Flow">The flow that closes the detector or carries the observable.</param>
/// <param name="Outcomes">
/// Ascending positions in the record, from the segment's start: negative ones lie before it.
/// </param>
internal readonly record struct OutcomeParity(Flow Flow, ImmutableArray<int> Outcomes);

/// <summary>Runs of a segment that are all alike.</summary>
/// <param name="Segment">The segment, with only the flows that lead to a detector or an observable.</param>
/// <param name="Parities">What each run completes, in the order of its flows.</param>
internal sealed record ChainedSegment(Segment Segment, ImmutableArray<OutcomeParity> Parities);

/// <summary>
/// The one place where detectors and observables are derived: each flow's output is joined to the next one's input.
/// </summary>
internal static class FlowChain
{
    /// <summary>
    /// The segments with their detectors. A repeated one is split into its first runs, the steady ones whose detectors
    /// have their full past, and its last run, which may share hardware steps with what follows.
    /// </summary>
    public static ImmutableArray<ChainedSegment> Of(Protocol protocol)
    {
        List<ChainedSegment> chain = [];

        // For each operator whose value is known, the outcomes whose parity it is, counted back from now.
        Dictionary<PauliOperator, ImmutableArray<int>> known = [];
        foreach (Segment segment in protocol.Segments)
        {
            for (int done = 0; done < segment.Repeats; done += chain[^1].Segment.Repeats)
            {
                (ChainedSegment run, Dictionary<PauliOperator, ImmutableArray<int>> after) = RunOnce(segment, known);
                bool steady = done > 0 && AreEqual(known, after);
                int repeats = steady ? Math.Max(1, segment.Repeats - done - 1) : 1;
                chain.Add(run with { Segment = run.Segment with { Repeats = repeats } });
                known = after;
            }
        }

        return WithoutUnusedFlows(chain);
    }

    private static (ChainedSegment Run, Dictionary<PauliOperator, ImmutableArray<int>> After) RunOnce(
        Segment segment, Dictionary<PauliOperator, ImmutableArray<int>> before)
    {
        // A flow with an input of random value, such as an X check in the first round of a Z memory, tells nothing.
        ImmutableArray<Flow> flows = [.. segment.Flows.Where(flow => flow.Inputs.All(before.ContainsKey))];
        int length = segment.MeasurementCount;
        Dictionary<PauliOperator, ImmutableArray<int>> after = [];
        List<OutcomeParity> parities = [];
        foreach (Flow flow in flows)
        {
            ImmutableArray<int> outcomes =
                SparseMatrix.Sum(flow.Inputs.SelectMany(input => before[input]).Concat(flow.Measurements));
            bool ofObservable = flow.Observable is not null;
            if (ofObservable ? !outcomes.IsEmpty : flow.Output is null)
            {
                parities.Add(new OutcomeParity(flow, outcomes));
            }

            // An observable takes in its outcomes as they come, so that a long experiment can stay a repeat block.
            if (flow.Output is { } output)
            {
                after.Add(output, ofObservable ? [] : [.. outcomes.Select(position => position - length)]);
            }
        }

        return (new ChainedSegment(segment with { Flows = flows }, [.. parities]), after);
    }

    private static bool AreEqual(
        Dictionary<PauliOperator, ImmutableArray<int>> a, Dictionary<PauliOperator, ImmutableArray<int>> b) =>
        a.Count == b.Count
        && a.All(entry => b.TryGetValue(entry.Key, out ImmutableArray<int> other) && other.SequenceEqual(entry.Value));

    /// <summary>
    /// Drops flows whose output nothing takes in. No detector rests on them, so a verifier could not confirm them.
    /// </summary>
    private static ImmutableArray<ChainedSegment> WithoutUnusedFlows(List<ChainedSegment> chain)
    {
        HashSet<PauliOperator> needed = [];
        for (int i = chain.Count - 1; i >= 0; i--)
        {
            Segment segment = chain[i].Segment;
            ImmutableArray<Flow> used = Used(segment, needed);

            // A run that is not the last also serves the run after it.
            for (int run = 1; run < segment.Repeats; run++)
            {
                int count = needed.Count;
                needed.UnionWith(used.SelectMany(flow => flow.Inputs));
                if (needed.Count == count)
                {
                    break;
                }

                used = Used(segment, needed);
            }

            chain[i] = chain[i] with { Segment = segment with { Flows = used } };
            needed = [.. used.SelectMany(flow => flow.Inputs)];
        }

        return [.. chain];
    }

    private static ImmutableArray<Flow> Used(Segment segment, HashSet<PauliOperator> needed) =>
        [.. segment.Flows.Where(flow => flow.Output is null || needed.Contains(flow.Output))];
}
