namespace FpnCompiler.Targets;

/// <summary>How a device turns one qubit.</summary>
internal enum OneQubitGates
{
    /// <summary>The Hadamard gate, which is all that CSS extraction needs.</summary>
    H,

    /// <summary>Pulses sx and x, between rz turns that take no time and have no error.</summary>
    Sx,

    /// <summary>The phased pulse prx, written in Amazon Braket's dialect.</summary>
    Prx,

    /// <summary>As <see cref="Sx"/>, with the pulses written as rx in Amazon Braket's dialect.</summary>
    Rx,
}

/// <summary>A device's entangling gate.</summary>
internal enum TwoQubitGate
{
    Cx,
    Cz,
    Ecr,
}

/// <summary>The words for native gates in targets and programs.</summary>
internal static class GateWords
{
    public static string Word(this OneQubitGates gates) => gates.ToString().ToLowerInvariant();

    public static string Word(this TwoQubitGate gate) => gate.ToString().ToLowerInvariant();
}

/// <summary>The errors at which an operation leaves nothing of the state.</summary>
internal static class MaxError
{
    public const double OneQubit = 0.75, TwoQubit = 15.0 / 16, Flip = 0.5;
}

/// <summary>The length of each kind of operation, in ns. A chip's qubits and couplers may have their own.</summary>
internal readonly record struct Durations(double OneQubit, double TwoQubit, double Measure, double Reset);

/// <summary>A shorter measurement or reset that a device offers for the middle of a circuit.</summary>
/// <param name="Name">The device's name for it, such as <c>measure_2</c>.</param>
/// <param name="Ns">Its usual length.</param>
internal sealed record FastInstruction(string Name, double Ns);

/// <summary>The clock of the control electronics.</summary>
/// <param name="DtNs">One sample, in ns.</param>
/// <param name="Alignment">Operations start on multiples of this many samples.</param>
/// <param name="MinLength">No delay is shorter than this many samples.</param>
internal sealed record TimeGrid(double DtNs, int Alignment, int MinLength = 1)
{
    // Vendors print lengths such as 533.3333 ns for a whole number of samples.
    private const double Slack = 0.01;

    /// <summary>The samples that an operation of this length takes.</summary>
    public long Samples(double ns) => (long)Math.Ceiling((ns / DtNs) - Slack);

    /// <summary>Whether the time between two moments is too short for a delay, and yet not nothing.</summary>
    public bool IsTooShort(double fromNs, double toNs) =>
        Samples(toNs) - Samples(fromNs) is > 0 and var samples && samples < MinLength;

    public double RoundUp(double ns) => (Samples(ns) + Alignment - 1) / Alignment * Alignment * DtNs;

    public double RoundDown(double ns) => Math.Floor(((ns / DtNs) + Slack) / Alignment) * Alignment * DtNs;
}
