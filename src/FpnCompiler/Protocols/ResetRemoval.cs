using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes;

namespace FpnCompiler.Protocols;

/// <summary>
/// Rewrites a protocol's flows for a device that cannot reset. There a preparation only changes the basis, so a qubit
/// starts flipped if its last outcome was 1. That flip is followed through the gates as a Pauli frame, and each flow
/// that it reaches takes in the old outcome: as a measurement, or from an earlier segment as the input Z on that qubit.
/// </summary>
internal sealed class ResetRemoval
{
    // The operator Z of each qubit that rests in |outcome⟩ between segments.
    private readonly SortedDictionary<int, PauliOperator> resting = [];

    public static Protocol Run(Protocol protocol)
    {
        var removal = new ResetRemoval();
        List<Segment> segments = [];
        foreach (Segment segment in protocol.Segments)
        {
            // Later runs of a segment find its qubits measured by the first.
            segments.Add(removal.Rewrite(segment with { Repeats = 1 }));
            if (segment.Repeats > 1)
            {
                segments.Add(removal.Rewrite(segment with { Repeats = segment.Repeats - 1 }));
            }
        }

        return new Protocol([.. segments]);
    }

    private Segment Rewrite(Segment segment)
    {
        var frame = new Frame(resting.Keys);
        foreach (Layer layer in segment.Layers)
        {
            frame.Apply(layer);
        }

        List<Flow> flows = [.. segment.Flows.Select(flow => WithTerms(flow, frame.FlipsOf(flow)))];
        foreach ((int qubit, int term) in frame.LastOutcomes.OrderBy(last => last.Key))
        {
            resting.TryAdd(qubit, new PauliOperator($"outcome on {qubit}", Basis.Z, [qubit]));
            flows.Add(WithTerms(new Flow([], resting[qubit], []), [term]));
        }

        foreach (int qubit in resting.Keys.Except(frame.LastOutcomes.Keys).ToArray())
        {
            resting.Remove(qubit);
        }

        return segment with { Flows = [.. flows] };
    }

    private Flow WithTerms(Flow flow, ImmutableArray<int> terms) => flow with
    {
        Inputs = [.. flow.Inputs, .. terms.Where(term => term < 0).Select(term => resting[~term]).Reverse()],
        Measurements = SparseMatrix.Sum(flow.Measurements.Concat(terms.Where(term => term >= 0))),
    };

    /// <summary>
    /// What flips each qubit in each basis, as a set of terms. A term is a position in the segment's record, or the
    /// complement (~) of a qubit for the outcome in which it entered the segment.
    /// </summary>
    private sealed class Frame(IEnumerable<int> resting)
    {
        private readonly PauliFrame flips = new();
        private readonly List<ImmutableArray<int>> outcomeFlips = [];

        /// <summary>The term in which each measured qubit now rests.</summary>
        public Dictionary<int, int> LastOutcomes { get; } = resting.ToDictionary(qubit => qubit, qubit => ~qubit);

        public void Apply(Layer layer)
        {
            switch (layer)
            {
                case Preparation preparation:
                    foreach (QubitBasis prepared in preparation.Qubits)
                    {
                        ImmutableArray<int> start = LastOutcomes.Remove(prepared.Qubit, out int term) ? [term] : [];
                        flips.Restart(prepared.Qubit, prepared.Basis, start);
                    }

                    break;
                case CnotLayer cnots:
                    flips.ApplyCnots(cnots.Gates);
                    break;
                case HadamardLayer hadamards:
                    flips.ApplyHadamards(hadamards.Qubits);
                    break;
                case Measurement { Discarded.IsEmpty: true } measurement:
                    foreach (QubitBasis measured in measurement.Qubits)
                    {
                        LastOutcomes[measured.Qubit] = outcomeFlips.Count;
                        outcomeFlips.Add(flips[measured.Qubit, measured.Basis]);
                    }

                    break;
                default:
                    throw new ArgumentException("Without reset, no qubit may be discarded.", nameof(layer));
            }
        }

        /// <summary>The terms that flip a flow, once all the segment's layers are applied.</summary>
        public ImmutableArray<int> FlipsOf(Flow flow)
        {
            ImmutableArray<int> ofOutput = flow.Output is { } output ? flips.Sum(output.Qubits, output.Basis) : [];
            return SparseMatrix.Sum(flow.Measurements.SelectMany(position => outcomeFlips[position]).Concat(ofOutput));
        }
    }
}
