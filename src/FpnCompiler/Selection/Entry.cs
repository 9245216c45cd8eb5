using FpnCompiler.Design.MidCycle;
using FpnCompiler.Design.Passes;

namespace FpnCompiler.Selection;

/// <summary>A design that may be chosen. <see cref="Judge.Enter"/> makes one.</summary>
/// <param name="Origin">The strategy or construction that it came from.</param>
/// <param name="Design">The design.</param>
/// <param name="Estimate">The score of both memories' estimates.</param>
/// <param name="Faults">The size of the models behind that, as a measure of what an estimate costs.</param>
internal sealed record Entry(string Origin, ChipDesign Design, RateEstimate Estimate, long Faults)
{
    /// <summary>Whether this is what <see cref="Strategy.Fast"/> compiles, which is kept unless it is beaten.</summary>
    public bool IsDefault { get; init; }

    /// <summary>
    /// Estimates of one kind can be compared. The rough one takes the distance to be the code's, which that of a
    /// mid-cycle circuit is often not.
    /// </summary>
    public (bool HasPaths, bool IsMidCycle) Kind =>
        (Estimate.Paths is not null, Estimate.Paths is null && Design is MidCycleDesign);

    /// <summary>Like designs from the best down, by their paths if most of them have any.</summary>
    public static Entry[] Ranked(IEnumerable<Entry> entries)
    {
        Entry[] all = [.. entries];
        bool byPaths = 2 * all.Count(entry => entry.Estimate.Paths is not null) > all.Length;
        return [.. all.OrderBy(entry => byPaths ? entry.Estimate.Paths ?? double.MaxValue : entry.Estimate.Rough)];
    }

    /// <summary>Whether the estimates are of one kind, and this one's exceeds the other's by a factor.</summary>
    public bool Trails(Entry other, double factor) => Kind == other.Kind
        && (Estimate.Paths ?? Estimate.Rough) > factor * (other.Estimate.Paths ?? other.Estimate.Rough);

    /// <summary>Its origin, and each way in which it uses the hardware otherwise than the target would.</summary>
    public string Name(Target usual)
    {
        Target run = Design.Target;
        string?[] parts =
        [
            Origin,
            usual.HasReset && !run.HasReset ? "no reset" : null,
            .. run.Substitutions.Select(instruction => instruction.Fast),
            run.RotatedQubits.IsEmpty ? null : $"{run.RotatedQubits.Count} rotated",
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
