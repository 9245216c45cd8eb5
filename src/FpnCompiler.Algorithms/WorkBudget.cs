using System.Diagnostics;

namespace FpnCompiler.Algorithms;

/// <summary>Counts a search's inner-loop steps, and says when it must stop.</summary>
/// <param name="work">The steps allowed.</param>
/// <param name="timeLimit">If set, the wall time allowed, in place of <paramref name="work"/>.</param>
internal sealed class WorkBudget(long work, TimeSpan? timeLimit = null)
{
    // Turns time into steps when a time limit is shared out. Only the fairness of the shares depends on it.
    private const double StepsPerSecond = 3e8;
    private const double MostStepsInTime = 1e17;
    private const long StepsPerClockReading = 1 << 20;

    private readonly long started = Stopwatch.GetTimestamp();
    private long checkpoint = timeLimit is null ? work : StepsPerClockReading;

    public long Used { get; private set; }

    public bool IsSpent { get; private set; }

    /// <summary>The value of <see cref="Used"/> at which the whole budget is gone.</summary>
    public long End => Share(1);

    private TimeSpan? TimeLeft => timeLimit - Stopwatch.GetElapsedTime(started);

    private long StepsLeft => Math.Max(0, TimeLeft is { } time
        ? (long)Math.Min(MostStepsInTime, time.TotalSeconds * StepsPerSecond)
        : work - Used);

    /// <summary>The value of <see cref="Used"/> at which a step stops that may take one part of what is left.</summary>
    public long Share(int parts) => Used + (StepsLeft / parts);

    /// <summary>Likewise for a step that must leave one part. Under a time limit the clock alone stops it.</summary>
    public long AllBut(int parts) => timeLimit is null ? work - (StepsLeft / parts) : long.MaxValue;

    /// <summary>A budget of one part of what is left. The caller charges this one with what that has used.</summary>
    public WorkBudget Portion(int parts) => new(StepsLeft / parts, TimeLeft / parts);

    /// <summary>Whether a step that ends at this value of <see cref="Used"/> may go on.</summary>
    public bool IsBefore(long stop) => Used < stop && !IsSpent;

    /// <summary>Records work done, and returns whether more is allowed.</summary>
    public bool Spend(long steps)
    {
        Used += steps;
        if (Used >= checkpoint && !IsSpent)
        {
            IsSpent = timeLimit is null || TimeLeft <= TimeSpan.Zero;
            checkpoint = Used + StepsPerClockReading;
        }

        return !IsSpent;
    }
}
