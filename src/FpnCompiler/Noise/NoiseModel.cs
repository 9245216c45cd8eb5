using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;

namespace FpnCompiler.Noise;

/// <summary>The probabilities of X, Y and Z errors on a qubit that waits.</summary>
internal readonly record struct Decoherence(double X, double Y, double Z)
{
    /// <summary>
    /// Relaxation and dephasing over a time, Pauli-twirled (equations 3 and 4 of arXiv:2409.14283). Needs T2 ≤ 2·T1.
    /// </summary>
    public static Decoherence Twirled(double timeOverT1, double timeOverT2)
    {
        double flip = (1 - Math.Exp(-timeOverT1)) / 4;
        double phase = ((1 - Math.Exp(-timeOverT2)) / 2) - flip;
        return new Decoherence(flip, flip, Math.Max(0, phase));
    }

    /// <summary>The same channel as it appears on the other side of an H gate.</summary>
    public Decoherence AcrossHadamard() => new(Z, Y, X);
}

/// <summary>A target's error probabilities at one value of p.</summary>
internal abstract class NoiseModel
{
    /// <param name="target">The hardware.</param>
    /// <param name="p">The error rate.</param>
    /// <param name="layout">Where the qubits are. Without it, every coupler counts as one pitch long.</param>
    /// <exception cref="InputException">p is not a probability.</exception>
    public static NoiseModel Of(Target target, double p, ChipLayout? layout = null) => target.Noise switch
    {
        _ when p is not (>= 0 and <= 1) =>
            throw new InputException(FormattableString.Invariant($"p must be from 0 to 1, and is {p}")),
        { } ratios => new RatioNoise(ratios, p, layout),
        null => new CalibratedNoise(target.Chip!, p / Target.CalibratedP),
    };

    /// <summary>The depolarizing probability of a one-qubit pulse.</summary>
    public abstract double Pulse(int qubit);

    /// <summary>The depolarizing probability of a two-qubit gate.</summary>
    public abstract double Entangler(int first, int second);

    /// <summary>The probability of a wrong outcome, in the last step of a circuit or before it.</summary>
    public abstract double Readout(int qubit, bool isFinal);

    /// <summary>The probability that a reset leaves 1.</summary>
    public abstract double Reset(int qubit);

    /// <summary>The probability that a qubit starts the shot in 1.</summary>
    public virtual double Start(int qubit) => 0;

    /// <summary>The depolarizing probability of a qubit that is unused in a step.</summary>
    public virtual double Idle(StepKind kind) => 0;

    /// <summary>The decoherence of a qubit that waits this long within a step.</summary>
    public virtual Decoherence Waiting(int qubit, double ns) => default;

    /// <summary>The decoherence that every data qubit takes once in a round of this length.</summary>
    public virtual Decoherence EachRound(double ns) => default;
}
