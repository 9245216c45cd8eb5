using System.Text.Json;
using FpnCompiler.Files;

namespace FpnCompiler.Verification;

/// <summary>Writes a report for programs.</summary>
internal static class ReportJson
{
    private const int FormatVersion = 1;

    public static string Of(VerificationReport report) => JsonText.Of(new
    {
        formatVersion = FormatVersion,
        passed = report.Passed,
        distance = Least(report.Distances),
        distances = report.Distances.Select(Distance),
        checks = report.Checks.Select(check => new
        {
            file = check.File,
            name = check.Name,
            outcome = JsonNamingPolicy.CamelCase.ConvertName(check.Outcome.ToString()),
            detail = check.Detail,
        }),
    });

    /// <summary>Bounds on the least of the distances, with the lightest witness.</summary>
    private static object? Least(ImmutableArray<DistanceReport> all)
    {
        DistanceReport? lightest = all.MinBy(distance => distance.Bounds.Upper ?? int.MaxValue);
        return lightest is null ? null : Distance(lightest with
        {
            Bounds = lightest.Bounds with { Lower = all.Min(distance => distance.Bounds.Lower) },
            Decoder = all.Length == 1 ? lightest.Decoder : null,
        });
    }

    private static object Distance(DistanceReport distance) => new
    {
        file = distance.File,
        lower = distance.Bounds.IsInfinite ? (int?)null : distance.Bounds.Lower,
        upper = distance.Bounds.Upper,
        exact = distance.Bounds.IsExact,
        witness = distance.Witness.Select(Fault),
        replayed = !distance.ReplayedObservables.IsEmpty,
        decoder = distance.Decoder is not { } decoder ? null : new
        {
            name = decoder.Name,
            trials = decoder.Trials.Select(trial => new
            {
                weight = trial.Weight,
                sets = trial.Sets,
                exhaustive = trial.IsExhaustive,
                failures = trial.Failures,
            }),
            lightestFailure = decoder.LightestFailure.Select(Fault),
        },
    };

    private static object Fault(WitnessFault fault) => new
    {
        text = fault.ToString(),
        index = fault.Index,
        detectors = fault.Fault.Detectors,
        observables = fault.Fault.Observables,
        round = fault.Round,
        step = fault.Step,
        gate = fault.Gate,
        qubits = fault.Qubits,
        pauli = fault.Pauli,
    };
}
