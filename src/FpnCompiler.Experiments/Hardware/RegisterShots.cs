using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>The values of one register in every shot.</summary>
/// <param name="Count">The number of shots.</param>
/// <param name="Width">The register's bits.</param>
/// <param name="OnesOf">The bits that are set in a shot.</param>
internal sealed record RegisterShots(int Count, int Width, Func<int, IEnumerable<int>> OnesOf)
{
    /// <summary>Shots whose bits are looked up by shot and bit.</summary>
    public static RegisterShots Dense(int count, int width, Func<int, int, bool> isSet) =>
        new(count, width, shot => Enumerable.Range(0, width).Where(bit => isSet(shot, bit)));

    /// <summary>These shots, if they have the width that <paramref name="owner"/> has in the circuit.</summary>
    public RegisterShots OfWidth(int width, string owner, Place place) =>
        Width == width ? this : throw WrongWidth(Width, width, owner, place);

    public static InputException WrongWidth(int found, int compiled, string owner, Place place) =>
        new(place, $"{owner} has {found} bits here, and {compiled} as compiled: {ShotContext.OtherCircuit}");

    /// <summary>Each shot, where this register is the whole record.</summary>
    public IEnumerable<Outcome> Outcomes() => Enumerable.Range(0, Count).Select(shot => new Outcome([.. OnesOf(shot)]));
}
