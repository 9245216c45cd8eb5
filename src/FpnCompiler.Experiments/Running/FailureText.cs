using System.Text;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;

namespace FpnCompiler.Experiments.Running;

/// <summary>Describes a failed shot by the faults that happened in it.</summary>
internal static class FailureText
{
    /// <summary>A line for the shot, and an indented one for each fault with what it flips.</summary>
    public static string Of(PreparedTask task, string stream, Failure failure)
    {
        (long block, long index) = Math.DivRem(failure.Shot, ShotWorker.BlockShots);
        ImmutableArray<DrawnFault> faults =
            ShotFaults.Of(task.Sampler, task.Circuit, task.SeedOf(stream), block, (int)index);
        string outcome = failure.GaveUp
            ? "the decoder gave up"
            : $"{Targets(new Symptoms([], [.. failure.Wrong]))} predicted wrongly";
        var text = new StringBuilder(FormattableString.Invariant(
            $"{task.Label}, {stream}, shot {failure.Shot}: {outcome}; faults: {faults.Length}\n"));
        foreach (DrawnFault fault in faults)
        {
            string cause = fault.Location is { } location ? $"{location}: " : "";
            text.Append("  ").Append(cause).Append(Targets(fault.Symptoms)).Append('\n');
        }

        return text.ToString();
    }

    private static string Targets(Symptoms symptoms) =>
        string.Join(' ', symptoms.Detectors.Select(detector => $"D{detector}")
            .Concat(symptoms.Observables.Select(observable => $"L{observable}")).DefaultIfEmpty("flips nothing"));
}
