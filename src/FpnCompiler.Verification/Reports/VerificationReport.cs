using FpnCompiler.Analysis;

namespace FpnCompiler.Verification;

/// <summary>How a check ended.</summary>
public enum CheckOutcome
{
    /// <summary>It holds.</summary>
    Passed,

    /// <summary>It does not hold.</summary>
    Failed,

    /// <summary>
    /// It could not be made: a file is absent, an earlier check failed, or a search could not settle it.
    /// </summary>
    Skipped,
}

/// <summary>The result of one check on one file.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Name">The check's fixed name, such as <c>couplers</c>.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Detail">What holds, what is wrong and where, or why it was skipped.</param>
public sealed record CheckResult(string File, string Name, CheckOutcome Outcome, string Detail)
{
    /// <summary>The file, then the detail.</summary>
    public override string ToString() => $"{File}: {Detail}";
}

/// <summary>The distance of one circuit or error model.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Bounds">The proven lower bound, and the upper bound.</param>
/// <param name="Witness">The faults that give the upper bound, in time order where that is known.</param>
public sealed record DistanceReport(string File, DistanceBounds Bounds, ImmutableArray<WitnessFault> Witness)
{
    /// <summary>
    /// What the witness flipped when it was run through the circuit; empty if there is no circuit or no witness.
    /// </summary>
    public ImmutableArray<int> ReplayedObservables { get; init; } = [];

    /// <summary>How a decoder fared on light sets of faults, if one was asked for.</summary>
    public DecoderReport? Decoder { get; init; }
}

/// <summary>Everything that a verification found.</summary>
/// <param name="Checks">The checks, in the order they were made.</param>
/// <param name="Distances">The distance of each circuit or model that has one.</param>
public sealed record VerificationReport(ImmutableArray<CheckResult> Checks, ImmutableArray<DistanceReport> Distances)
{
    /// <summary>
    /// Whether no check failed. A low distance, or a decoder's mistake, is a finding and not a failure.
    /// </summary>
    public bool Passed => Checks.All(check => check.Outcome != CheckOutcome.Failed);

    /// <summary>The report as JSON.</summary>
    public string ToJson() => ReportJson.Of(this);

    /// <summary>The report as lines of text.</summary>
    public override string ToString() => ReportText.Of(this);
}
