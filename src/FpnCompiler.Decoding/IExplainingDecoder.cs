using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding;

/// <summary>
/// A decoder that can say what it chose. One that cannot is given a correction that agrees with its prediction.
/// </summary>
internal interface IExplainingDecoder : IDecoder
{
    /// <summary>
    /// The edges, flags or faults behind the prediction. Valid only for the shot that was last decoded, with success.
    /// </summary>
    List<Symptoms> Explain(ReadOnlySpan<int> detectors);
}
