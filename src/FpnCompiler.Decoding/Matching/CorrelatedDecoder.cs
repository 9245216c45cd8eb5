using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>
/// Correlated matching (Fowler, arXiv:1310.0863) with flags. The basis without observables is matched first; its edges and all
/// flags then condition the weights of the other. Where a small penalty on the chosen edges changes the prediction, or matching
/// without hints disagrees, the decision was close, and the candidates are ranked by their joint likelihood.
/// </summary>
internal sealed class CorrelatedDecoder(
    Components components, ObservableFlips flips, CorrelatedDecoder.Passes passes, JointLikelihood likelihood)
    : IExplainingDecoder
{
    public const string DecoderName = "correlated";

    // Added to each chosen edge's weight to test a prediction, and again for each further alternative.
    private const double Penalty = 2;
    private const int Alternatives = 3;

    private readonly ulong[] otherPrediction = new ulong[BitRows.Words(passes.Hinted.Model.Dem.ObservableCount)];
    private Scratch<int> candidates = new(), ends = new(), hints = new();
    private int chosen;

    public string Name => DecoderName;

    public static CorrelatedDecoder For(ModelStructure structure) =>
        For(new Decomposition(structure.Dem, structure.Roles).OrRefuse(DecoderName));

    public static CorrelatedDecoder For(Decomposition model)
    {
        var components = new Components(model);
        Subgraph seen = new(model, components.IsObserved), unseen = new(model, edge => !components.IsObserved(edge));

        // Where the bases do not come apart, most correlations lie within the observed part, so the first pass must take it too.
        Subgraph first = Mass(seen, besides: 1) > Mass(unseen, besides: 0) ? new Subgraph(model, _ => true) : unseen;
        var passes = new Passes(
            First: MatchingPass.WithFlags(first),
            Hinted: MatchingPass.WithHints(seen, first),
            Unhinted: MatchingPass.WithFlags(seen),
            Unobserved: MatchingPass.WithHints(unseen, seen));
        return new CorrelatedDecoder(components, new ObservableFlips(model), passes, JointLikelihood.Of(model));

        double Mass(Subgraph partner, int besides) => model.Dem.Faults
            .Where((_, f) => !seen.EdgesOf(f).IsEmpty && partner.EdgesOf(f).Length > besides).Sum(fault => fault.Probability);
    }

    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        bool found = passes.First.TryMatch(detectors) & passes.Hinted.TryMatch(detectors, passes.First.Edges);
        flips.Predict(passes.Hinted.Edges, observables);
        if (!found || !components.ParitiesHold(detectors))
        {
            return false;
        }

        // A wrong hint makes an edge almost free. One such edge can only tie with the truth, but two can beat it by a whole
        // fault. At low p that is more than the penalty on a wrong matching's three or more edges, and would cost distance.
        bool reliesOnHints = passes.Hinted.CountLighterThanUsual(by: 3 * Penalty) > 1;
        candidates.Clear();
        ends.Clear();
        chosen = 0;
        Keep(passes.Hinted.Edges);
        passes.Hinted.MatchAgain(Penalty);
        if (Disagrees(passes.Hinted, observables)
            || (reliesOnHints && passes.Unhinted.TryMatch(detectors) && Disagrees(passes.Unhinted, observables)))
        {
            RankCandidates(detectors, observables);
        }

        return true;
    }

    public List<Symptoms> Explain(ReadOnlySpan<int> detectors)
    {
        passes.Unobserved.TryMatch(detectors, Candidate(chosen));
        return passes.Hinted.Model.SymptomsOf([.. Candidate(chosen), .. passes.Unobserved.Edges], detectors);
    }

    public IDecoder Fork() => new CorrelatedDecoder(components, flips, passes.Fork(), likelihood.Fork());

    private bool Disagrees(MatchingPass pass, ReadOnlySpan<ulong> observables)
    {
        flips.Predict(pass.Edges, otherPrediction);
        return !observables.StartsWith(otherPrediction);
    }

    private void Keep(ReadOnlySpan<int> candidate)
    {
        candidates.AddRange(candidate);
        ends.Add(candidates.Count);
    }

    private Span<int> Candidate(int index) => candidates.Span[(index == 0 ? 0 : ends[index - 1])..ends[index]];

    /// <summary>Sorts a candidate's edges, and compares them with those of the earlier ones.</summary>
    private bool IsNew(int index)
    {
        Candidate(index).Sort();
        int earlier = 0;
        while (!Candidate(earlier).SequenceEqual(Candidate(index)))
        {
            earlier++;
        }

        return earlier == index;
    }

    private void RankCandidates(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        Keep(passes.Hinted.Edges);
        while (ends.Count <= Alternatives)
        {
            passes.Hinted.MatchAgain(Penalty);
            Keep(passes.Hinted.Edges);
        }

        passes.Unhinted.TryMatch(detectors);
        Keep(passes.Unhinted.Edges);
        double best = double.NegativeInfinity;
        for (int c = 0, firstDerived = ends.Count; c < ends.Count; c++)
        {
            if (!IsNew(c))
            {
                continue;
            }

            passes.Unobserved.TryMatch(detectors, Candidate(c));
            double log = likelihood.Log(detectors, Candidate(c), passes.Unobserved.Edges);
            if (log > best)
            {
                best = log;
                chosen = c;
                flips.Predict(Candidate(c), observables);
            }

            // An alternative may be right in one place and spoilt by the penalty in another. Matching again with its
            // own hints repairs that.
            if (c < firstDerived)
            {
                hints.Clear();
                hints.AddRange(Candidate(c));
                hints.AddRange(passes.Unobserved.Edges);
                passes.Hinted.TryMatch(detectors, hints.Span);
                Keep(passes.Hinted.Edges);
            }
        }
    }

    /// <param name="First">The first pass, whose edges are the hints.</param>
    /// <param name="Hinted">The observed part, given hints.</param>
    /// <param name="Unhinted">The observed part, as <c>mwpm</c> matches it.</param>
    /// <param name="Unobserved">The unobserved part, given a matching of the observed.</param>
    internal sealed record Passes(
        MatchingPass First, MatchingPass Hinted, MatchingPass Unhinted, MatchingPass Unobserved)
    {
        public Passes Fork() => new(First.Fork(), Hinted.Fork(), Unhinted.Fork(), Unobserved.Fork());
    }
}
