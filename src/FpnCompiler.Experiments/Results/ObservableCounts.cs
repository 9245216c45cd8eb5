namespace FpnCompiler.Experiments.Results;

/// <summary>How often each observable was predicted wrongly.</summary>
/// <param name="Count">The number of observables.</param>
/// <param name="Shots">The kept shots that the counts cover. Rows of sinter and of older runs add none.</param>
/// <param name="Errors">The errors of each observable that has any.</param>
internal sealed record ObservableCounts(int Count, long Shots, ImmutableDictionary<int, long> Errors)
{
    public ErrorRate Rate(int observable) => ErrorRate.Of(Errors.GetValueOrDefault(observable), Shots);

    public static ObservableCounts? Sum(ObservableCounts? first, ObservableCounts? second)
    {
        if (first is null || second is null)
        {
            return first ?? second;
        }

        var errors = first.Errors.Concat(second.Errors)
            .AggregateBy(entry => entry.Key, 0L, (sum, entry) => sum + entry.Value);
        return new(Math.Max(first.Count, second.Count), first.Shots + second.Shots, errors.ToImmutableDictionary());
    }
}
