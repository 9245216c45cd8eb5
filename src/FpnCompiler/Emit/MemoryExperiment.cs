using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Lowering;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary>
/// A memory experiment in a target's native operations: prepare the data qubits, run the rounds, read them out.
/// </summary>
internal sealed class MemoryExperiment : Experiment
{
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
            bool allAlike = Program.Target is { Chip: null, TwoQubitGate: TwoQubitGate.Cx, HasReset: true }
                or { MidCircuitResults: false };
            Round middle = allAlike ? Program.Rounds[0] : WithRounds(Math.Max(Rounds, 3)).Program.Rounds[1];
            return Math.Round(middle.Ns, 3);
        }
    }

    /// <summary>Lowers a schedule to a target's native operations.</summary>
    /// <exception cref="InputException">The device cannot return the results of these rounds.</exception>
    public static MemoryExperiment Lower(CssCode code, RoundSchedule schedule, Target target, Basis basis, int rounds)
    {
        target.CheckReadout(rounds, schedule.Phases.Length);
        return new MemoryExperiment(code, schedule, target, basis, rounds);
    }

    public MemoryExperiment WithRounds(int rounds) =>
        rounds == Rounds ? this : new(Code, Schedule, Program.Target, Basis, rounds);
}
