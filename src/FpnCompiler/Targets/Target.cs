using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler;

/// <summary>The hardware to compile for: a degree limit or an existing chip, with its gates, timing and noise.</summary>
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

    /// <summary>Whether qubits can be reset. If not, each ancilla starts from its last outcome, and proxies are measured too.</summary>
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

    internal OneQubitGates OneQubitGates { get; init; }

    internal TwoQubitGate TwoQubitGate { get; init; }

    internal Durations Durations { get; init; }

    internal TimeGrid? TimeGrid { get; init; }

    /// <summary>The noise as multiples of p, or null for the chip's calibration.</summary>
    internal NoiseRatios? Noise { get; init; }

    /// <summary>The built-in target of this name, or else the YAML file at this path.</summary>
    /// <exception cref="InputException">There is neither, or the file is malformed.</exception>
    public static Target Load(string nameOrPath) => TargetCatalog.Find(nameOrPath) ?? TargetCatalog.LoadFile(nameOrPath);

    /// <summary>Reads a target from YAML text.</summary>
    /// <param name="text">The YAML.</param>
    /// <param name="source">Its name in messages.</param>
    /// <exception cref="InputException">It is malformed.</exception>
    public static Target Parse(string text, string source = "target") => TargetReader.Read(text, source);

    /// <summary>Its chip, gates, timing and noise in a few lines.</summary>
    internal string Summary() => TargetSummary.Of(this);

    /// <summary>Its name.</summary>
    public override string ToString() => Name;

    /// <summary>Refuses an experiment that needs results from the middle of the circuit, if the device gives none.</summary>
    internal void CheckReadout(int rounds, int phases = 1)
    {
        if (!MidCircuitResults && (rounds > 1 || phases > 1))
        {
            throw new InputException($"{Name} cannot return the results of mid-circuit measurements, " + (phases > 1
                ? $"and this code needs {phases} phases of measurement a round on it; only a code that fits in one phase can run there"
                : $"so it cannot run {rounds} rounds; use --rounds 1, which measures everything at the end"));
        }
    }
}
