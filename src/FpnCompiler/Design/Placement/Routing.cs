namespace FpnCompiler.Design.Placement;

/// <summary>A layout without clashes.</summary>
/// <param name="NodeOf">The node of each data qubit.</param>
/// <param name="Trees">The tree of each check.</param>
/// <param name="Cost">Its cost; see <see cref="ChipGraph"/>.</param>
internal sealed record Routing(ImmutableArray<int> NodeOf, ImmutableArray<Tree> Trees, long Cost);
