namespace FpnCompiler.Experiments.Hardware;

/// <summary>The values of one register in every shot.</summary>
/// <param name="Count">The number of shots.</param>
/// <param name="Width">The register's bits.</param>
/// <param name="OnesOf">The bits that are set in a shot.</param>
internal sealed record RegisterShots(int Count, int Width, Func<int, IEnumerable<int>> OnesOf)
{
    /// <summary>Shots whose bits run on from one to the next, and are looked up by their position among all.</summary>
    public static RegisterShots Flat(int count, int width, Func<long, bool> isSet) =>
        new(count, width, shot => Enumerable.Range(0, width).Where(bit => isSet(((long)shot * width) + bit)));

    /// <summary>Each shot, where this register is the whole record.</summary>
    public IEnumerable<Outcome> Outcomes() => Enumerable.Range(0, Count).Select(shot => new Outcome([.. OnesOf(shot)]));
}
