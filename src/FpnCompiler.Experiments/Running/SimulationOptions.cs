namespace FpnCompiler.Experiments;

/// <summary>How a simulation runs.</summary>
public sealed record SimulationOptions
{
    /// <summary>When to stop.</summary>
    public Limits Limits { get; init; } = new();

    /// <summary>Fixes the counts, on any number of threads. Drawn afresh by default.</summary>
    public ulong Seed { get; init; } = (ulong)Random.Shared.NextInt64(1L << 48);

    /// <summary>The threads to sample and decode on; by default, one for each processor.</summary>
    public int? Threads { get; init; }

    /// <summary>The file that results are appended to, in sinter's CSV. What it holds already counts towards the limits.</summary>
    public string? Csv { get; init; }

    /// <summary>The part of the work to do, if other processes do the rest.</summary>
    internal Shard? Shard { get; init; }

    /// <summary>Called about five times a second.</summary>
    public Action<SimulationProgress>? Progress { get; init; }

    /// <summary>Told of events worth a line: which decoder <c>auto</c> took, a task that cannot run, a job submitted.</summary>
    public Action<string>? Notify { get; init; }

    /// <summary>A file whose rows count towards the limits but which is not written.</summary>
    internal string? AlsoCounted { get; init; }

    /// <summary>
    /// How many of each task's failed shots, the first of this run, go to <see cref="DescribeFailure"/>.
    /// </summary>
    internal int FailuresToDescribe { get; init; }

    /// <summary>Given the text that lists a failed shot's faults.</summary>
    internal Action<string>? DescribeFailure { get; init; }
}

/// <summary>How far a simulation has come.</summary>
/// <param name="Task">The running task's number, from 1.</param>
/// <param name="TaskCount">The number of tasks.</param>
/// <param name="Label">The running task's name.</param>
/// <param name="Shots">Its shots so far.</param>
/// <param name="Errors">Its errors so far.</param>
/// <param name="SecondsLeft">An estimate for the whole run, if there is a basis for one.</param>
public sealed record SimulationProgress(int Task, int TaskCount, string Label, long Shots, long Errors, double? SecondsLeft)
{
    /// <summary>The progress in one line.</summary>
    public override string ToString() => $"[{Task}/{TaskCount}] {Label}: {Wording.Count(Errors)} errors in {Wording.Count(Shots)} shots"
        + (SecondsLeft is { } left ? $", about {Wording.Duration(left)} left" : "");
}

/// <summary>What a simulation found.</summary>
/// <param name="Results">Each task's totals, earlier runs included. A task that was never reached is absent.</param>
/// <param name="Problems">Why tasks could not run or be finished, one message each.</param>
public sealed record SimulationOutcome(ImmutableArray<TaskResult> Results, ImmutableArray<string> Problems);
