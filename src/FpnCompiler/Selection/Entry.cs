using FpnCompiler.Design.Passes;

namespace FpnCompiler.Selection;

/// <summary>A design that may be chosen.</summary>
/// <param name="Name">Its construction, and then each way in which it departs from the target's defaults.</param>
/// <param name="Design">The design.</param>
internal sealed record Entry(string Name, ChipDesign Design)
{
    /// <summary>Whether this is what <see cref="Strategy.Fast"/> compiles, which is kept unless it is beaten.</summary>
    public bool IsDefault { get; init; }

    /// <summary>The same design on the hardware used in another way.</summary>
    public Entry RunOn(Target target, string change) => new($"{Name}, {change}", Design with { Target = target });
}
