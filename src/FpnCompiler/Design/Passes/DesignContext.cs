using FpnCompiler.Geometry;

namespace FpnCompiler.Design.Passes;

/// <summary>What the passes of one compilation know besides the network.</summary>
/// <param name="Target">The degree limit or the chip.</param>
/// <param name="Effort">Scales the searches; at least 1.</param>
/// <param name="ShareFlags">Whether the paper's strategy shares flags and merges faces.</param>
internal sealed record DesignContext(Target Target, int Effort, bool ShareFlags)
{
    /// <summary>The lattice site of each qubit of the code, if gadgets are to lie flat within their faces.</summary>
    public Point[]? DataSites { get; init; }
}
