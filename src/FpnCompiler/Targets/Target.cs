using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler;

/// <summary>
/// The hardware to compile for: a degree limit or an existing chip, with its gates, timing and noise.
/// </summary>
public sealed record Target
{
    /// <summary>The p at which a calibrated target has exactly its calibrated noise.</summary>
    internal const double CalibratedP = 1e-3;

    internal Target()
    {
    }

    /// <summary>The error model of arXiv:2409.14283 on a chip of degree 4.</summary>
    public static Target Default => field ??= TargetCatalog.Find("paper")!;

    /// <summary>The names of the built-in targets.</summary>
    public static ImmutableArray<string> Names => TargetCatalog.Names;

    /// <summary>Its name in reports.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>One line on what it is.</summary>
    public string Description { get; internal init; } = "";

    /// <summary>The most couplers that a qubit may have; for an existing chip, the most that one has.</summary>
    public int MaxDegree { get; internal init; }

    /// <summary>The existing chip, or null if the compiler designs one.</summary>
    internal Chip? Chip { get; init; }

    /// <summary>
    /// Whether qubits can be reset. If not, each ancilla starts from its last outcome, and proxies are measured too.
    /// </summary>
    internal bool HasReset { get; init; } = true;

    /// <summary>Whether data qubits get two X pulses while they wait for a measurement or a reset.</summary>
    internal bool Decoupling { get; init; }

    /// <summary>Whether the noise is the chip's own calibration, scaled by p / <see cref="CalibratedP"/>.</summary>
    internal bool IsCalibrated => Noise is null;

    /// <summary>The YAML that it was read from.</summary>
    internal string Yaml { get; init; } = "";

    /// <summary>What had to be guessed in reading its file, for the user; null if nothing.</summary>
    internal string? Warning { get; init; }

    /// <summary>Whether the outcome of a measurement before the end of the circuit comes back to the user.</summary>
    internal bool MidCircuitResults { get; init; } = true;

    /// <summary>The device's fast measurement, if it has one. Only <see cref="WithFastMeasure"/> runs it.</summary>
    internal FastInstruction? FastMeasure { get; init; }

    /// <summary>The device's fast reset, if it has one. Only <see cref="WithFastReset"/> runs it.</summary>
    internal FastInstruction? FastReset { get; init; }

    /// <summary>The instruction that runs in every measurement step but the last.</summary>
    internal string MeasureInstruction { get; private init; } = "measure";

    /// <summary>The instruction that runs in every reset step.</summary>
    internal string ResetInstruction { get; private init; } = "reset";

    /// <summary>What the user must know before running a program for this target; null if nothing.</summary>
    internal string? RunNote => Substitutions is { Length: > 0 } all
        ? $"the .qasm is timed for {string.Join(" and ", all.Select(pair => pair.Fast))}, "
            + "and runs only after the few lines of Python at its top"
        : null;

    /// <summary>Each standard instruction that stands for a fast one before the last step.</summary>
    internal (string Standard, string Fast)[] Substitutions =>
    [
        .. new[] { (Standard: "measure", Fast: MeasureInstruction), (Standard: "reset", Fast: ResetInstruction) }
            .Where(pair => pair.Fast != pair.Standard && (HasReset || pair.Standard != "reset")),
    ];

    /// <summary>
    /// The qubits that wait out measurement and reset steps between two H gates, which exchanges their X and Z errors.
    /// </summary>
    internal ImmutableHashSet<int> RotatedQubits { get; init; } = [];

    internal OneQubitGates OneQubitGates { get; init; }

    /// <summary>Whether programs are written for Amazon Braket.</summary>
    internal bool IsBraket => OneQubitGates is OneQubitGates.Prx or OneQubitGates.Rx;

    /// <summary>Whether the device takes a barrier. Without one it need not keep to the steps.</summary>
    internal bool HasBarrier { get; init; } = true;

    internal TwoQubitGate TwoQubitGate { get; init; }

    internal Durations Durations { get; init; }

    internal TimeGrid? TimeGrid { get; init; }

    /// <summary>The noise as multiples of p, or null for the chip's calibration.</summary>
    internal NoiseRatios? Noise { get; init; }

    /// <summary>The built-in target of this name, or else the YAML file at this path.</summary>
    /// <exception cref="InputException">There is neither, or the file is malformed.</exception>
    public static Target Load(string nameOrPath) =>
        TargetCatalog.Find(nameOrPath) ?? TargetCatalog.LoadFile(nameOrPath);

    /// <summary>Reads a target from YAML text.</summary>
    /// <param name="text">The YAML.</param>
    /// <param name="source">Its name in messages.</param>
    /// <exception cref="InputException">It is malformed.</exception>
    public static Target Parse(string text, string source = "target") => TargetReader.Read(text, source);

    /// <summary>Its chip, gates, timing and noise in a few lines.</summary>
    internal string Summary() => TargetSummary.Of(this);

    /// <summary>Its name.</summary>
    public override string ToString() => Name;

    /// <summary>The target as it runs with its fast measurement, if it has one, in every step but the last.</summary>
    internal Target WithFastMeasure() => FastMeasure is not { } fast || MeasureInstruction == fast.Name
        ? this
        : this with
        {
            MeasureInstruction = fast.Name,
            Durations = Durations with { Measure = fast.Ns },
            Chip = Chip!.With(qubit => qubit with
            {
                FinalReadout = qubit.Readout(isFinal: true),
                ReadoutError = qubit.FastReadout.Error,
                ReadoutNs = qubit.FastReadout.Ns,
            }),
        };

    /// <summary>The target as it runs with its fast reset, if it has one.</summary>
    internal Target WithFastReset() => FastReset is not { } fast || ResetInstruction == fast.Name
        ? this
        : this with
        {
            ResetInstruction = fast.Name,
            Durations = Durations with { Reset = fast.Ns },
            Chip = Chip!.With(qubit => qubit with { ResetError = qubit.FastReset.Error, ResetNs = qubit.FastReset.Ns }),
        };

    /// <summary>
    /// Refuses an experiment that needs results from the middle of the circuit, if the device gives none.
    /// </summary>
    internal void CheckReadout(int rounds, int phases = 1)
    {
        if (!MidCircuitResults && (rounds > 1 || phases > 1))
        {
            throw new InputException($"{Name} cannot return the results of mid-circuit measurements, " + (phases > 1
                ? $"and this code needs {phases} phases of measurement a round on it; "
                    + "only a code that fits in one phase can run there"
                : $"so it cannot run {rounds} rounds; use --rounds 1, which measures everything at the end"));
        }
    }
}
