namespace FpnCompiler.Experiments;

/// <summary>How a sweep is handed to Slurm. The partition, time and account go to sbatch as they are.</summary>
internal sealed record SlurmOptions
{
    /// <summary>The program and first arguments that start fpnc on a node.</summary>
    public ImmutableArray<string> Command { get; init; } = ["fpnc"];

    /// <summary>The size of the job array, if the user gave one.</summary>
    public int? Tasks { get; init; }

    /// <summary>The size of the job array; each array task is one shard.</summary>
    public int ArraySize => Tasks ?? 16;

    /// <summary>The most array tasks that may run at once.</summary>
    public int? MostAtOnce { get; init; }

    public string? Partition { get; init; }

    public string? Time { get; init; }

    public string? Account { get; init; }

    /// <summary>Further arguments for sbatch, such as <c>--mem=8G</c>.</summary>
    public ImmutableArray<string> SbatchArguments { get; init; } = [];

    /// <summary>Whether to return once the job is queued. The same call later merges its results and submits what is missing.</summary>
    public bool Detach { get; init; }

    /// <summary>How often shards that ended unfinished are submitted again while waiting.</summary>
    public int Resubmissions { get; init; } = 2;
}
