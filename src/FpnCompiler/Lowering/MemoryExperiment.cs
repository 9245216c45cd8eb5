using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Lowering;

/// <summary>A memory experiment in a target's native operations: prepare the data qubits, run the rounds, read them out.</summary>
internal sealed class MemoryExperiment : Experiment
{
    private const int MaxRounds = 1_000_000;

    private MemoryExperiment(CssCode code, RoundSchedule schedule, Target target, Basis basis, int rounds)
        : base(MemoryProtocol.Build(code, schedule, basis, rounds, measureProxies: !target.HasReset), target, basis) =>
        (Code, Schedule) = (code, schedule);

    public CssCode Code { get; }

    public RoundSchedule Schedule { get; }

    /// <summary>The length of a round in the middle of the experiment, in ns.</summary>
    public double RoundNs
    {
        get
        {
            // The first and last rounds may differ in length, as they also prepare and read the data qubits.
            bool allAlike = Program.Target is { Chip: null, TwoQubitGate: TwoQubitGate.Cx, HasReset: true } or { MidCircuitResults: false };
            return Math.Round(allAlike ? Program.Rounds[0].Ns : WithRounds(Math.Max(Rounds, 3)).Program.Rounds[1].Ns, 3);
        }
    }

    /// <summary>Lowers a schedule to a target's native operations.</summary>
    /// <exception cref="InputException">The rounds are out of range, or the device cannot return their results.</exception>
    /// <exception cref="ArgumentException">The schedule does not fit the code or the chip.</exception>
    public static MemoryExperiment Lower(CssCode code, RoundSchedule schedule, Target target, Basis basis, int rounds)
    {
        if (rounds is < 1 or > MaxRounds)
        {
            throw new InputException($"the number of rounds must be from 1 to {MaxRounds}, and is {rounds}");
        }

        if (ScheduleRules.Violation(code, schedule, target.Chip) is { } violation)
        {
            throw new ArgumentException($"The schedule cannot be lowered: {violation}.", nameof(schedule));
        }

        target.CheckReadout(rounds, schedule.Phases.Length);
        return new MemoryExperiment(code, schedule, target, basis, rounds);
    }

    public MemoryExperiment WithRounds(int rounds) => rounds == Rounds ? this : new(Code, Schedule, Program.Target, Basis, rounds);
}
