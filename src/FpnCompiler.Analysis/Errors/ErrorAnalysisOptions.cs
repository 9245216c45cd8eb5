using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis;

/// <summary>How to derive a circuit's error model.</summary>
public sealed class ErrorAnalysisOptions
{
    /// <summary>
    /// Whether detectors may be random without noise. Those that one reset or measurement makes random are then flipped
    /// by a fault of probability 1/2. A random observable is refused all the same.
    /// </summary>
    public bool AllowGaugeDetectors { get; init; }

    /// <summary>
    /// Whether the model takes over the circuit's tags. Faults with different tags are then not merged.
    /// </summary>
    public bool KeepTags { get; init; }

    /// <summary>
    /// Whether a channel's error is written, where it can be, as a product (<c>^</c>) of its graphlike errors.
    /// </summary>
    internal bool DecomposeChannels { get; init; }

    /// <summary>The largest probability that may be taken as independent of others that in truth exclude it.</summary>
    internal double DisjointLimit { get; init; } = 1;

    internal string TagOf(Operation operation) => KeepTags ? operation.Tag : "";
}
