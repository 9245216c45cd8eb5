namespace FpnCompiler.Verification;

/// <summary>Collects the results of checks.</summary>
internal sealed class CheckLog
{
    private readonly List<CheckResult> results = [];

    public ImmutableArray<CheckResult> Results => [.. results];

    /// <summary>
    /// Records that <paramref name="claim"/> holds if there is no <paramref name="fault"/>, and returns whether it
    /// does.
    /// </summary>
    public bool Add(string file, string name, string claim, string? fault)
    {
        CheckOutcome outcome = fault is null ? CheckOutcome.Passed : CheckOutcome.Failed;
        results.Add(new CheckResult(file, name, outcome, fault ?? claim));
        return fault is null;
    }

    public void Skip(string file, string name, string reason) =>
        results.Add(new CheckResult(file, name, CheckOutcome.Skipped, reason));
}
