using FpnCompiler.Targets;

namespace FpnCompiler.Noise;

/// <summary>
/// A chip's own calibration, with every error probability and decay rate multiplied by a scale. A scaled error stops at
/// the value that leaves nothing of the state, so that one poor qubit does not end a sweep.
/// </summary>
internal sealed class CalibratedNoise(Chip chip, double scale) : NoiseModel
{
    public override double Pulse(int qubit) => Math.Min(chip.Qubit(qubit)!.GateError * scale, MaxError.OneQubit);

    public override double Entangler(int first, int second) =>
        Math.Min(chip.Between(first, second)!.Error * scale, MaxError.TwoQubit);

    public override double Readout(int qubit, bool isFinal) =>
        Math.Min(chip.Qubit(qubit)!.Readout(isFinal).Error * scale, MaxError.Flip);

    public override double Reset(int qubit) => Math.Min(chip.Qubit(qubit)!.ResetError * scale, MaxError.Flip);

    public override Decoherence Waiting(int qubit, double ns)
    {
        ChipQubit calibration = chip.Qubit(qubit)!;
        double us = scale * ns / 1000;
        return Decoherence.Twirled(us / calibration.T1Us, us / calibration.T2Us);
    }
}
