using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary>When in a round something happens, and how long that round is, both in ns.</summary>
internal sealed record RoundTime(double Ns, double RoundNs);

/// <summary>The times of the TICKs that <see cref="StimEmitter"/> writes.</summary>
internal static class TickTimes
{
    /// <summary>
    /// The ns that pass before each TICK of a round. A step with decoupling pulses has two TICKs, and its time goes to
    /// the first.
    /// </summary>
    public static IEnumerable<double> Of(Round round, Target target)
    {
        foreach (Step step in round.Steps)
        {
            if (step is { Kind: StepKind.TwoQubit, Qubits.IsEmpty: false } && target.TwoQubitGate == TwoQubitGate.Ecr)
            {
                yield return 0;
            }

            if (step.Kind != StepKind.Start)
            {
                yield return Math.Round(step.Ns, 3);
            }

            if (!step.Echoed.IsEmpty)
            {
                yield return 0;
            }
        }
    }

    /// <summary>The end of the step that follows so many TICKs of a program.</summary>
    public static RoundTime After(long ticks, TimedProgram program)
    {
        foreach (Round round in program.Rounds)
        {
            double[] lengths = [.. Of(round, program.Target)];
            if (ticks < (long)lengths.Length * round.Repeats)
            {
                double ns = lengths.Take((int)(ticks % lengths.Length) + 1).Sum();
                return new RoundTime(Math.Round(ns, 3), Math.Round(round.Ns, 3));
            }

            ticks -= (long)lengths.Length * round.Repeats;
        }

        throw new ArgumentOutOfRangeException(nameof(ticks), "The program has ended by then.");
    }
}
