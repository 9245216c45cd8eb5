using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Lowering;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary>
/// A memory experiment in a target's native operations: prepare the data qubits, run the rounds, read them out.
/// </summary>
internal sealed class MemoryExperiment : Experiment
{
    private readonly ChipDesign design;

    private MemoryExperiment(ChipDesign design, Basis basis, int rounds, Positions? positions)
        : base(design.Memory(basis, rounds), design.Target, basis, positions) => this.design = design;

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

    /// <summary>Lowers a design to its target's native operations.</summary>
    /// <exception cref="InputException">The device cannot return the results of these rounds.</exception>
    public static MemoryExperiment Lower(ChipDesign design, Basis basis, int rounds, Positions? positions = null)
    {
        design.Target.CheckReadout(rounds, design.Schedule.Phases.Length);
        return new MemoryExperiment(design, basis, rounds, positions);
    }

    /// <summary>Lowers a round of gadgets that is given by its schedule alone.</summary>
    public static MemoryExperiment Lower(CssCode code, RoundSchedule schedule, Target target, Basis basis, int rounds)
    {
        var network = new Network(code, schedule.DataQubits, []);
        return Lower(new GadgetDesign(network, new ScheduledRound(schedule, 0), target), basis, rounds);
    }

    public override MemoryExperiment WithRounds(int rounds) =>
        rounds == Rounds ? this : new(design, Basis, rounds, Positions);
}
