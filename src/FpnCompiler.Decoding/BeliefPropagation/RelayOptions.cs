namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>The settings of <see cref="RelayBpDecoder"/>. Lengths are in iterations, each over all lanes.</summary>
internal sealed record RelayOptions
{
    public int LegLength { get; init; } = 12;

    public int MaxLegs { get; init; } = 60;

    /// <summary>Decoding also stops once the best correction has explained the shot with the same observables for this many legs.</summary>
    public int SteadyLegs { get; init; } = 8;

    /// <summary>The length of the one leg on the other basis, which only has to suggest faults.</summary>
    public int OtherBasisLength { get; init; } = 8;

    /// <summary>Decoding stops once this many lanes have found a correction with the best one's observables.</summary>
    public int Confirmations { get; init; } = 8;

    /// <summary>
    /// While a search has updated fewer edges than this, it wants two legs' worth of confirmations instead. On a small graph
    /// all lanes can reach the same wrong answer before their memories have set them apart, and a second leg is cheap.
    /// </summary>
    public int CheapWork { get; init; } = 30_000;

    /// <summary>How many more confirmations each lane that finds other observables calls for.</summary>
    public int ConfirmationsPerDissent { get; init; } = 6;

    /// <summary>The range of memory strengths in the first leg.</summary>
    public (double Least, double Most) FirstMemory { get; init; } = (0, 0.35);

    /// <summary>The range of memory strengths in later legs.</summary>
    public (double Least, double Most) Memory { get; init; } = (-0.3, 0.9);

    /// <summary>Check messages are scaled by 1 - 2^-this.</summary>
    public int DampingShift { get; init; } = 4;

    /// <summary>The factor on the odds of a fault on both bases when the other basis' decoding did not find its part.</summary>
    public double UnseenShare { get; init; } = 0.1;

    /// <summary>How many dependent columns the fallback tries after it has a solution. Clamped to those there are.</summary>
    public int StatisticsOrder { get; init; } = 200;
}
