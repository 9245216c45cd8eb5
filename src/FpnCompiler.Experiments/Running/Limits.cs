namespace FpnCompiler.Experiments;

/// <summary>When to stop. The first limit reached ends a task; with none set, that is 100 errors or 1,000,000 shots.</summary>
public sealed record Limits
{
    /// <summary>The longest time limit, about three years.</summary>
    internal const double MostSeconds = 1e8;

    /// <summary>Shots per task, those already in the results file included.</summary>
    public long? MaxShots { get; init; }

    /// <summary>Errors per task, those already in the results file included.</summary>
    public long? MaxErrors { get; init; }

    /// <summary>Wall-clock seconds for this whole run, shared among the tasks.</summary>
    public double? MaxSeconds { get; init; }

    internal Limits OrDefault() => this == new Limits() ? new Limits { MaxShots = 1_000_000, MaxErrors = 100 } : this;
}
