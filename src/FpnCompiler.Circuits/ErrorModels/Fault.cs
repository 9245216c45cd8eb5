namespace FpnCompiler.Circuits;

/// <summary>An independent error mechanism.</summary>
/// <param name="Probability">From 0 to 1.</param>
/// <param name="Detectors">The detectors it flips, ascending, each once.</param>
/// <param name="Observables">The observables it flips, ascending, each once.</param>
public sealed record Fault(double Probability, ImmutableArray<int> Detectors, ImmutableArray<int> Observables)
{
    /// <summary>A suggested decomposition (Stim's <c>^</c>) whose parts sum to the fault; empty if there is none.</summary>
    public ImmutableArray<Symptoms> Components { get; init; } = [];

    /// <summary>Stim's <c>[tag]</c>, unescaped; empty if there is none.</summary>
    public string Tag { get; init; } = "";

    /// <summary>The same fault with a number added to each detector.</summary>
    internal Fault Shifted(int by) => this with
    {
        Detectors = Shifted(Detectors, by),
        Components = ImmutableArray.CreateRange(
            Components, static (part, by) => part with { Detectors = Shifted(part.Detectors, by) }, by),
    };

    private static ImmutableArray<int> Shifted(ImmutableArray<int> detectors, int by) =>
        ImmutableArray.CreateRange(detectors, static (detector, by) => detector + by, by);
}

/// <summary>What one part of a decomposed fault flips.</summary>
/// <param name="Detectors">Ascending, each once.</param>
/// <param name="Observables">Ascending, each once.</param>
public readonly record struct Symptoms(ImmutableArray<int> Detectors, ImmutableArray<int> Observables)
{
    /// <summary>As a model lists them: <c>D1 D5 L0</c>.</summary>
    internal string Text =>
        string.Join(' ', Detectors.Select(index => $"D{index}").Concat(Observables.Select(index => $"L{index}")));
}
