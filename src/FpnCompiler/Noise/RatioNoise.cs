using FpnCompiler.Geometry;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Noise;

/// <summary>The noise of a designed chip.</summary>
internal sealed class RatioNoise(NoiseRatios ratios, double p, ChipLayout? layout) : NoiseModel
{
    public override double Pulse(int qubit) => ratios.OneQubit * p;

    public override double Entangler(int first, int second)
    {
        // Rounding makes a coupler of one pitch exactly that, and couplers of one length share an instruction.
        double pitches = Math.Round(layout?.Length(first, second) ?? 1, 3);
        return (ratios.TwoQubit + (ratios.TwoQubitPerPitch * Math.Max(0, pitches - 1))) * p;
    }

    public override double Readout(int qubit, bool isFinal) => ratios.Measure * p;

    public override double Reset(int qubit) => ratios.Reset * p;

    public override double Start(int qubit) => Reset(qubit);

    public override double Idle(StepKind kind) => p * kind switch
    {
        StepKind.OneQubit => ratios.IdleInOneQubit,
        StepKind.TwoQubit => ratios.IdleInTwoQubit,
        StepKind.Measure => ratios.IdleInMeasure,
        StepKind.Reset => ratios.IdleInReset,
        _ => 0,
    };

    public override Decoherence EachRound(double ns) =>
        Decoherence.Twirled(ns * p / ratios.T1NsTimesP, ns * p / ratios.T2NsTimesP);
}
