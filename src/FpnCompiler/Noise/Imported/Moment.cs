using FpnCompiler.Circuits;
using FpnCompiler.Lowering;

namespace FpnCompiler.Noise.Imported;

/// <summary>Some of an instruction's targets.</summary>
/// <param name="Source">The instruction.</param>
/// <param name="Targets">Those of one application of a gate; all of any other instruction.</param>
/// <param name="Action">What the device does for it; null for an annotation, a channel or feedback.</param>
internal sealed record Piece(Instruction Source, ImmutableArray<GateTarget> Targets, Application? Action = null);

/// <summary>One gate, measurement or reset.</summary>
/// <param name="source">The instruction that it is part of.</param>
/// <param name="kind">The kind of native operation that it is charged as.</param>
/// <param name="qubits">Its qubits, by the circuit's numbers.</param>
internal sealed class Application(Instruction source, StepKind kind, int[] qubits)
{
    public Instruction Source => source;

    public Gate Gate => source.Gate;

    public StepKind Kind { get; set; } = kind;

    public int[] Qubits => qubits;

    /// <summary>Whether it takes no time and has no error.</summary>
    public bool IsFree { get; set; }

    public bool Resets => Kind is StepKind.Reset or StepKind.Start;
}

/// <summary>
/// Operations of a user's circuit that run together, each qubit's once; or the start or end of a repeat block.
/// </summary>
internal sealed class Moment
{
    /// <summary>The circuit's text from the last operation of the moment before to the last of this one.</summary>
    public List<Piece> Pieces { get; } = [];

    public List<Application> Actions { get; } = [];

    /// <summary>The block whose body begins after it.</summary>
    public RepeatBlock? Opens { get; init; }

    /// <summary>Whether a block's body ends with it.</summary>
    public bool Closes { get; init; }

    /// <summary>Whether it stands for two TICKs with no operation between them.</summary>
    public bool IsPause { get; set; }

    /// <summary>Whether a SHIFT_COORDS stands between it and the operations before it.</summary>
    public bool FollowsShift { get; set; }

    /// <summary>Whether its X gates are the second pulses of an echo, within the time of the moment before.</summary>
    public bool EndsEcho { get; set; }

    /// <summary>The qubits that have no reset before their first use, and are taken to be in 0 from here.</summary>
    public List<int> Starting { get; } = [];

    /// <summary>Its kind and length, and the qubits whose state at its end is used later.</summary>
    public Step Step { get; set; } = new(StepKind.Start, [], [], 0);

    public bool IsBlockEdge => Opens is not null || Closes;

    public bool Has(StepKind kind) => Actions.Any(action => action.Kind == kind && !action.IsFree);

    public bool HasOnly(StepKind kind) => Actions.All(action => action.Kind == kind);

    public IEnumerable<int> QubitsOf(StepKind kind) =>
        Actions.Where(action => action.Kind == kind).SelectMany(action => action.Qubits);

    public IEnumerable<int> QubitsOf(Gate gate) =>
        Actions.Where(action => action.Gate == gate).SelectMany(action => action.Qubits);
}
