using FpnCompiler.Circuits;
using FpnCompiler.Protocols;

namespace FpnCompiler.Lowering;

/// <summary>
/// A round as the hardware runs it: the first shares its reset with the preparation, and the last its measurement with
/// the readout.
/// </summary>
/// <param name="Round">The round's own segment.</param>
/// <param name="Layers">The layers of the round and of the segments joined to it.</param>
/// <param name="Parities">Their detectors and parts of observables, with outcomes counted from the first layer.</param>
internal sealed record RoundLayers(Segment Round, ImmutableArray<Layer> Layers, ImmutableArray<OutcomeParity> Parities)
{
    /// <exception cref="ArgumentException">The chain is not a preparation, then rounds, then a readout.</exception>
    public static ImmutableArray<RoundLayers> Of(ImmutableArray<ChainedSegment> chain)
    {
        bool IsAtAnEnd(int i) => i == 0 || i == chain.Length - 1;
        if (chain.Length < 3 || chain.Index().Any(run => run.Item.Segment.IsRound == IsAtAnEnd(run.Index)))
        {
            throw new ArgumentException("A protocol is a preparation, then rounds, then a readout.", nameof(chain));
        }

        List<RoundLayers> rounds = [];
        for (int i = 1; i < chain.Length - 1; i++)
        {
            int start = i == 1 ? 0 : i;
            int end = i == chain.Length - 2 ? chain.Length : i + 1;
            rounds.Add(Join(chain[i].Segment, chain[start..end]));
        }

        return [.. rounds];
    }

    private static RoundLayers Join(Segment round, ImmutableArray<ChainedSegment> runs)
    {
        List<Layer> layers = [];
        List<OutcomeParity> parities = [];
        int recorded = 0;
        int time = 0;
        foreach ((Segment segment, ImmutableArray<OutcomeParity> completed) in runs)
        {
            foreach (Layer layer in segment.Layers)
            {
                Append(layers, layer);
            }

            foreach ((Flow flow, ImmutableArray<int> outcomes) in completed)
            {
                DetectorCoordinates? shifted = flow.Detector is { } at ? at with { Round = at.Round + time } : null;
                ImmutableArray<int> fromStart = [.. outcomes.Select(position => position + recorded)];
                parities.Add(new OutcomeParity(flow with { Detector = shifted }, fromStart));
            }

            recorded += segment.MeasurementCount;
            time += segment.IsRound ? 1 : 0;
        }

        return new RoundLayers(round, [.. layers], [.. parities]);
    }

    private static void Append(List<Layer> layers, Layer layer)
    {
        switch (layers.LastOrDefault(), layer)
        {
            case (Preparation first, Preparation second):
                layers[^1] = new Preparation([.. first.Qubits, .. second.Qubits]);
                break;
            case (Measurement first, Measurement second):
                layers[^1] = new Measurement([.. first.Qubits, .. second.Qubits])
                {
                    Discarded = [.. first.Discarded, .. second.Discarded],
                };
                break;
            default:
                layers.Add(layer);
                break;
        }
    }
}
