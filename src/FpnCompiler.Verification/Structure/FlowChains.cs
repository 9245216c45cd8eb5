using FpnCompiler.Algorithms;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Structure;

/// <summary>
/// Follows the declared flows back from each one that closes a detector or an observable. The chains must be just the
/// circuit's parities, with every flow on one; their operators at each boundary can then be compared with the gates.
/// </summary>
internal sealed class FlowChains
{
    private readonly DeclaredFlows declared;
    private readonly List<Chain> detectors = [];
    private readonly SortedDictionary<int, Chain> observables = [];
    private readonly HashSet<DeclaredFlow> used = new(ReferenceEqualityComparer.Instance);

    // For each operator, the chains that need it from the segment before.
    private Dictionary<int, HashSet<Chain>> open = [];

    private FlowChains(DeclaredFlows declared) => this.declared = declared;

    /// <summary>The boundaries between the segments' runs, or else what is wrong.</summary>
    public static (Boundary[]? Boundaries, string? Fault) Of(
        DeclaredFlows declared, Parities parities, int measurements)
    {
        double total = declared.Segments.Sum(segment => (double)segment.Repeats * segment.Measurements);
        if (total != measurements || measurements == 0)
        {
            return (null, $"the segments have {total} measurements, and the circuit has {measurements}");
        }

        DeclaredSegment[] runs =
            [.. declared.Segments.SelectMany(segment => Enumerable.Repeat(segment, segment.Repeats))];
        var boundaries = new Boundary[runs.Length - 1];
        var chains = new FlowChains(declared);
        int start = measurements;
        for (int run = runs.Length - 1; run >= 0; run--)
        {
            start -= runs[run].Measurements;
            if (chains.Rewind(runs[run], start) is { } broken)
            {
                return (null, broken);
            }

            if (run > 0)
            {
                boundaries[run - 1] = new Boundary(start) { Round = run - 1 };
                chains.NoteOperators(boundaries[run - 1]);
            }
        }

        string? fault = chains.LooseEnd() ?? chains.Match(parities);
        return (fault is null ? boundaries : null, fault);
    }

    /// <summary>
    /// Takes the chains back through one run of a segment, whose record begins at <paramref name="start"/>.
    /// </summary>
    private string? Rewind(DeclaredSegment segment, int start)
    {
        Dictionary<int, HashSet<Chain>> before = [];
        foreach (DeclaredFlow flow in segment.Flows)
        {
            HashSet<Chain>? chains;
            if (flow.Output is not { } output)
            {
                chains = [ClosedBy(flow)];
            }
            else if (!open.Remove(output, out chains))
            {
                continue;
            }

            ulong outcomes = SplitMix.HashOfSet(Array.ConvertAll(flow.Measurements, position => start + position));
            foreach (Chain chain in chains)
            {
                used.Add(flow);
                chain.Outcomes ^= outcomes;
            }

            foreach (int input in flow.Inputs)
            {
                before.TryAdd(input, []);
                before[input].SymmetricExceptWith(chains);
            }
        }

        string? fault = Missing($"no flow of the segment {Spelling.Quote(segment.Name)} before it gives");
        open = before;
        return fault;
    }

    private Chain ClosedBy(DeclaredFlow flow)
    {
        var chain = new Chain(flow);
        if (flow.Observable is { } index)
        {
            observables.TryAdd(index, chain);
            return observables[index];
        }

        detectors.Add(chain);
        return chain;
    }

    private void NoteOperators(Boundary boundary)
    {
        foreach ((int index, HashSet<Chain> chains) in open)
        {
            foreach (Chain chain in chains)
            {
                chain.Operators.Add((boundary, declared.Operators[index]));
            }
        }
    }

    private string? Missing(string nothingGives) => open.Where(entry => entry.Value.Count > 0)
        .Select(entry => $"a flow is missing: {declared.Describe(entry.Value.First().Closing)} rests on "
            + $"{declared.Operators[entry.Key].Name}, which {nothingGives}")
        .FirstOrDefault();

    private string? LooseEnd() => Missing("is not known when the circuit starts")
        ?? declared.Segments.SelectMany(segment => segment.Flows).Where(flow => !used.Contains(flow))
            .Select(flow => $"{declared.Describe(flow)} leads to no detector or observable").FirstOrDefault();

    /// <summary>
    /// Pairs each chain with the parity that has its outcomes, and enters its operators in the boundaries.
    /// </summary>
    private string? Match(Parities parities)
    {
        Dictionary<ulong, Queue<Chain>> byOutcomes = detectors.GroupBy(chain => chain.Outcomes)
            .ToDictionary(group => group.Key, group => new Queue<Chain>(group));
        for (int parity = 0; parity < parities.Count; parity++)
        {
            ulong key = SplitMix.HashOfSet(parities[parity].Bits.AsSpan());
            Chain? chain = null;
            bool found = parity < parities.DetectorCount
                ? byOutcomes.TryGetValue(key, out Queue<Chain>? alike) && alike.TryDequeue(out chain)
                : observables.Remove(parity - parities.DetectorCount, out chain) && chain.Outcomes == key;
            if (!found)
            {
                return $"no chain of flows gives the measurements of {parities.Describe(parity)}";
            }

            foreach ((Boundary boundary, NamedOperator pauli) in chain!.Operators)
            {
                boundary.Multiply(parity, pauli);
            }
        }

        return byOutcomes.Values.SelectMany(left => left).Concat(observables.Values)
            .Select(chain => $"{declared.Describe(chain.Closing)} closes a parity that the circuit does not have")
            .FirstOrDefault();
    }

    private sealed class Chain(DeclaredFlow closing)
    {
        public DeclaredFlow Closing => closing;

        /// <summary>Its set of outcomes, as a 64-bit linear hash.</summary>
        public ulong Outcomes { get; set; }

        public List<(Boundary At, NamedOperator Operator)> Operators { get; } = new(capacity: 1);
    }
}
