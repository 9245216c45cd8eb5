using FpnCompiler.Circuits;

namespace FpnCompiler.Lowering;

/// <summary>
/// A protocol as steps of native operations. The OpenQASM, the Stim circuit and the detector map all come from it.
/// </summary>
/// <param name="Target">The hardware.</param>
/// <param name="Qubits">Every physical qubit in use, ascending.</param>
/// <param name="Rounds">The distinct rounds, in time order.</param>
/// <param name="Registers">The classical registers, in the order of the measurement record.</param>
internal sealed record TimedProgram(
    Target Target, ImmutableArray<int> Qubits, ImmutableArray<Round> Rounds, ImmutableArray<BitRegister> Registers)
{
    public IEnumerable<Round> Unrolled => Rounds.SelectMany(round => Enumerable.Repeat(round, round.Repeats));
}

/// <summary>A round of extraction, run once or several times over.</summary>
/// <param name="Steps">Its steps, in time order.</param>
/// <param name="Repeats">How many times it runs.</param>
/// <param name="DataQubits">The qubits that carry the encoded state through it.</param>
internal sealed record Round(ImmutableArray<Step> Steps, int Repeats, ImmutableArray<int> DataQubits)
{
    public double Ns { get; } = Steps.Sum(step => step.Ns);
}

internal enum StepKind
{
    /// <summary>
    /// No instruction: these qubits are first used here, and a device starts each shot with them in 0.
    /// </summary>
    Start,
    Reset,
    OneQubit,
    TwoQubit,
    Measure,
}

/// <summary>Operations of one kind that start together. The step lasts as long as the longest of them.</summary>
/// <param name="Kind">What is done.</param>
/// <param name="Qubits">To which qubits, each once; for two-qubit gates, pairs in the native gate's order.</param>
/// <param name="Live">The qubits whose state matters during the step, ascending.</param>
/// <param name="Ns">Its length, on the device's time grid.</param>
internal sealed record Step(StepKind Kind, ImmutableArray<int> Qubits, ImmutableArray<int> Live, double Ns)
{
    /// <summary>In a one-qubit step, the gate on each qubit.</summary>
    public ImmutableArray<Clifford> Gates { get; init; } = [];

    /// <summary>The waiting qubits that get two X pulses, a quarter and three quarters of the way through.</summary>
    public ImmutableArray<int> Echoed { get; init; } = [];

    /// <summary>The qubits that wait out this measurement or reset between two H gates.</summary>
    public ImmutableArray<int> Rotated { get; init; } = [];

    /// <summary>Whether it is the last measurement of the experiment.</summary>
    public bool IsFinal { get; init; }

    /// <summary>After a measurement, the detectors that it completes and what it adds to observables.</summary>
    public ImmutableArray<Instruction> Annotations { get; init; } = [];

    /// <summary>Whether the round's preparation is complete with this step.</summary>
    public bool OpensRound { get; init; }
}
