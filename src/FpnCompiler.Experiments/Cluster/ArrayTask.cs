namespace FpnCompiler.Experiments.Cluster;

/// <summary>An array task as squeue lists it. Slurm lists an ended one for a few minutes more.</summary>
/// <param name="Id">The job's id, an underscore and the task's index.</param>
/// <param name="State">Slurm's name for its state, such as <c>PENDING</c>.</param>
/// <param name="Reason">Why it is pending.</param>
/// <param name="Partitions">Where it may run, between commas.</param>
internal sealed record ArrayTask(string Id, string State, string Reason, string Partitions)
{
    private static readonly string[] EndStates =
    [
        "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED",
        "TIMEOUT",
    ];

    // Reasons that no other job's end can lift. PartitionNodeLimit is not among them, since nodes that are down cause
    // it too.
    private static readonly string[] LastingReasons =
    [
        "PartitionTimeLimit", "PartitionConfig", "BadConstraints", "DependencyNeverSatisfied", "InvalidAccount",
        "InvalidQOS",
    ];

    public string Job => Id.Split('_')[0];

    /// <summary>
    /// Whether it is queued or running. A state that is new to us counts as that, so no second copy is submitted.
    /// </summary>
    public bool IsActive => !EndStates.Contains(State);

    public bool IsCancelled => State == "CANCELLED";

    public bool IsPending => State == "PENDING";

    /// <summary>
    /// Whether it will wait until someone changes it or the cluster, as under QOSMaxWallDurationPerJobLimit.
    /// </summary>
    /// <remarks>Of several partitions, the reason speaks of only one.</remarks>
    public bool CannotStart => IsPending && !Partitions.Contains(',')
        && (LastingReasons.Contains(Reason) || Reason.Contains("PerJob", StringComparison.Ordinal));

    /// <summary>Whether the reason is the one given at submission, which the scheduler soon makes exact.</summary>
    public bool HasFirstReason => Reason == "PartitionConfig";

    private string Description => State.ToLowerInvariant() + (IsPending && Reason != "None" ? $" ({Reason})" : "");

    /// <summary>How many of the tasks are in each state, with Slurm's reasons for those that wait.</summary>
    public static string Summary(IEnumerable<ArrayTask> tasks) => Wording.Printable(string.Join(", ", tasks
        .CountBy(task => task.Description)
        .OrderBy(state => state.Key, StringComparer.Ordinal)
        .Select(state => $"{Wording.Count(state.Value)} {state.Key}")));
}
