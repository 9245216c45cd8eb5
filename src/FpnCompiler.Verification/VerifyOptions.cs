using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;
using FpnCompiler.Verification.Injection;

namespace FpnCompiler.Verification;

/// <summary>What a verification does beyond its checks.</summary>
public sealed record VerifyOptions
{
    /// <summary>The budget of the distance search. Work is for each circuit; a time limit is for all of them.</summary>
    public DistanceOptions Distance { get; init; } = new();

    /// <summary>The name of a built-in decoder to try on light sets of faults, or null for none.</summary>
    public string? Decoder { get; init; }

    /// <summary>
    /// Builds a decoder of your own for each model, to try in place of a built-in <see cref="Decoder"/>.
    /// </summary>
    public Func<DetectorErrorModel, IDecoder>? CreateDecoder { get; init; }

    /// <summary>The most sets of each weight to decode. If there are more, this many are sampled.</summary>
    public long MaxFaultSets { get; init; } = DecoderDistance.DefaultMaxSets;
}
