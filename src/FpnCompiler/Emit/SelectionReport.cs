using FpnCompiler.Algorithms;
using FpnCompiler.Codes;

namespace FpnCompiler.Emit;

/// <summary>How a design was chosen among candidates. docs/best.md explains the figures.</summary>
/// <param name="Rounds">The rounds of the memories that were sampled.</param>
/// <param name="P">The physical error rate that the choice is for.</param>
/// <param name="RaceP">The rate at which the candidates were sampled: higher, if failures were too rare.</param>
/// <param name="Candidates">The winner, and then the others from the best down.</param>
/// <param name="Fresh">Shots of the winner at <paramref name="P"/> that played no part in the choice.</param>
internal sealed record SelectionReport(
    int Rounds, double P, double RaceP, ImmutableArray<CandidateReport> Candidates, MemoryCounts Fresh)
{
    /// <summary>The most qubits that the winner could have; null for no limit.</summary>
    public int? MaxQubits { get; init; }

    /// <summary>On a calibrated chip, how long the memory lasts, and the error rate of k bare qubits over it.</summary>
    public (double Ns, double Rate)? BareQubits { get; init; }

    /// <summary>The sampled candidates that beat all with as few qubits, by ascending qubits.</summary>
    public ImmutableArray<CandidateReport> Front { get; init; } = [];
}

/// <summary>One candidate and its figures.</summary>
/// <param name="Name">Its construction, and how it uses the hardware.</param>
/// <param name="Qubits">Its physical qubits.</param>
/// <param name="RoundNs">The length of its round.</param>
/// <param name="Distance">The lightest logical error known in each memory: an upper bound on its distance.</param>
/// <param name="Counts">Its shots in the race, which may be none.</param>
/// <param name="Note">Why it could not win, or lost in spite of its counts; otherwise null.</param>
internal sealed record CandidateReport(
    string Name, int Qubits, double RoundNs, (int X, int Z) Distance, MemoryCounts Counts, string? Note);

/// <summary>The failed shots of both memories.</summary>
/// <param name="Shots">The shots of each memory.</param>
/// <param name="FailuresX">Those of memory X in which any logical qubit was lost.</param>
/// <param name="FailuresZ">The same in memory Z.</param>
internal readonly record struct MemoryCounts(long Shots, long FailuresX, long FailuresZ)
{
    /// <summary>The one memory that counts, if the code protects no other.</summary>
    public Basis? Only { get; init; }

    public long Failures => Only switch
    {
        Basis.X => FailuresX,
        Basis.Z => FailuresZ,
        _ => FailuresX + FailuresZ,
    };

    /// <summary>The mean block error rate of the memories that count.</summary>
    public SampledRate Mean => new(Failures, Only is null ? 2 * Shots : Shots);

    public SampledRate Worse => Only is null ? new(Math.Max(FailuresX, FailuresZ), Shots) : Mean;

    public static MemoryCounts operator +(MemoryCounts a, MemoryCounts b) =>
        new(a.Shots + b.Shots, a.FailuresX + b.FailuresX, a.FailuresZ + b.FailuresZ) { Only = a.Only };
}

/// <summary>Failures among shots.</summary>
internal readonly record struct SampledRate(long Failures, long Shots)
{
    public double Value => Shots == 0 ? 0 : (double)Failures / Shots;

    /// <inheritdoc cref="Binomial.Interval"/>
    public (double Low, double High) Interval => Binomial.Interval(Failures, Shots);
}
