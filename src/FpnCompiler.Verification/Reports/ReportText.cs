namespace FpnCompiler.Verification;

/// <summary>Words a report for people.</summary>
internal static class ReportText
{
    public static string Of(VerificationReport report) => string.Concat(Lines(report).Select(line => line + "\n"));

    private static IEnumerable<string> Lines(VerificationReport report)
    {
        foreach (CheckResult check in report.Checks)
        {
            string outcome = check.Outcome switch
            {
                CheckOutcome.Passed => "ok",
                CheckOutcome.Failed => "FAILED",
                _ => "skipped",
            };
            yield return $"{outcome,-8}{check}";
        }

        foreach ((int index, DistanceReport distance) in report.Distances.Index())
        {
            foreach (string line in Lines(distance).Prepend("").Skip(index == 0 && report.Checks.IsEmpty ? 1 : 0))
            {
                yield return line;
            }
        }

        if (report.Checks.Count(check => check.Outcome == CheckOutcome.Failed) is > 0 and int failures)
        {
            yield return $"\nVerification failed: {failures} of {report.Checks.Length} checks.";
        }
    }

    private static IEnumerable<string> Lines(DistanceReport distance)
    {
        yield return $"{distance.File}: {distance.Bounds}" + distance.Bounds switch
        {
            { IsInfinite: true } => " (no undetected set of its faults flips an observable)",
            { IsExact: true } => " (proven)",
            { Upper: null } => " (a proven bound; no witness was found within the budget)",
            _ => " (the lower bound is proven, and the upper is the lightest set found; "
                + "a longer search may close the gap)",
        };
        foreach (WitnessFault fault in distance.Witness)
        {
            yield return $"  {fault}";
        }

        if (!distance.ReplayedObservables.IsEmpty)
        {
            yield return $"  Replayed in the simulator: no detector fires, "
                + $"and {string.Join(' ', distance.ReplayedObservables.Select(o => $"L{o}"))} flipped.";
        }

        if (distance.Decoder is not { } decoder)
        {
            yield break;
        }

        yield return $"  Decoder {decoder.Name}:"
            + (decoder.Trials.IsEmpty ? " not tried, since below distance 3 no fault is sure to be correctable." : "");
        foreach (WeightTrial trial in decoder.Trials)
        {
            yield return $"    weight {trial.Weight}: {trial.Failures} wrong of "
                + (trial.IsExhaustive
                    ? $"all {trial.Sets} sets"
                    : $"a sample of {trial.Sets} sets, aimed at the lightest logicals");
        }

        foreach ((int index, WitnessFault fault) in decoder.LightestFailure.Index())
        {
            yield return (index == 0 ? "    The lightest set found that it gets wrong:\n" : "") + $"      {fault}";
        }
    }
}
