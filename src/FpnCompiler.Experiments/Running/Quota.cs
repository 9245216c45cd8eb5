using FpnCompiler.Experiments.Results;

namespace FpnCompiler.Experiments.Running;

/// <summary>What a process still has to do for a task. It is done when either count is reached.</summary>
internal readonly record struct Quota(long Shots, long Errors)
{
    public bool Met => Shots <= 0 || Errors <= 0;

    /// <summary>The limits, or a shard's part of them, less what the totals hold.</summary>
    public static Quota Of(TaskTotals totals, string id, Limits limits, Shard? shard)
    {
        TaskResult? total = totals.Total(id);
        var left = new Quota(
            (limits.MaxShots ?? TaskResult.MostShots) - (total?.Shots ?? 0),
            (limits.MaxErrors ?? TaskResult.MostShots) - (total?.Errors ?? 0));
        if (shard is null || left.Met)
        {
            return left;
        }

        // A share must not depend on how far the other shards have come, so their work is added back.
        string count = $"/{shard.Count}", own = $" shard={shard}";
        (long shots, long errors) = totals.Sum(id, stream => stream.EndsWith(count, StringComparison.Ordinal));
        (long ownShots, long ownErrors) = totals.Sum(id, stream => stream.EndsWith(own, StringComparison.Ordinal));
        (shots, errors) = (left.Shots + shots, left.Errors + errors);

        // With more shards than errors to find, some sit a task out. The id spreads that over the shards.
        long sharers = Math.Min(shard.Count, Math.Min(shots, errors));
        long rank = (shard.Index + Convert.ToInt64(id[..8], 16)) % shard.Count;
        return new Quota(Share(shots) - ownShots, Share(errors) - ownErrors);

        long Share(long whole) => rank >= sharers ? 0 : (whole / sharers) + (rank < whole % sharers ? 1 : 0);
    }
}
