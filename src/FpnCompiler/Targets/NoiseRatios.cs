namespace FpnCompiler.Targets;

/// <summary>Noise that is the same on every qubit. Probabilities are multiples of p.</summary>
internal sealed record NoiseRatios
{
    public double OneQubit { get; init; }

    public double TwoQubit { get; init; }

    /// <summary>What each pitch of a coupler's length beyond the first adds to <see cref="TwoQubit"/>.</summary>
    public double TwoQubitPerPitch { get; init; }

    public double Measure { get; init; }

    public double Reset { get; init; }

    public double IdleInOneQubit { get; init; }

    public double IdleInTwoQubit { get; init; }

    public double IdleInMeasure { get; init; }

    public double IdleInReset { get; init; }

    /// <summary>T1 is this many ns divided by p.</summary>
    public double T1NsTimesP { get; init; } = double.PositiveInfinity;

    /// <summary>T2 is this many ns divided by p.</summary>
    public double T2NsTimesP { get; init; } = double.PositiveInfinity;
}
