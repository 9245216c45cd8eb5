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
            : $"{new Symptoms([], [.. failure.Wrong]).Text} predicted wrongly";
        var text = new StringBuilder(FormattableString.Invariant(
            $"{task.Label}, {stream}, shot {failure.Shot}: {outcome}; faults: {faults.Length}\n"));
        foreach (DrawnFault fault in faults)
        {
            string cause = fault.Location is { } location ? $"{location}: " : "";
            string flips = fault.Symptoms.Text is { Length: > 0 } targets ? targets : "flips nothing";
            text.Append("  ").Append(cause).Append(flips).Append('\n');
        }

        return text.ToString();
    }
}
