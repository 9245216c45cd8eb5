using FpnCompiler.Lowering;
using FpnCompiler.Noise;

namespace FpnCompiler.Selection;

/// <summary>What a memory must beat: qubits of the same chip that are left alone.</summary>
internal static class BareQubits
{
    /// <summary>
    /// The time from a memory's start to its last measurement, and the chance that any of k bare qubits is misread
    /// after waiting that long. Each has the median of the working qubits' rates, scored as the memories are.
    /// </summary>
    public static (double Ns, double Rate) Beside(TimedProgram memory, Judge judge)
    {
        Target target = judge.Options.Target;
        double ns = memory.Unrolled.Sum(round => round.Ns) - memory.Rounds[^1].Steps[^1].Ns;
        var noise = NoiseModel.Of(target, judge.P);
        double Rate(int qubit)
        {
            Decoherence decay = noise.Waiting(qubit, ns);
            double flip = judge.Score(x: decay.Y + decay.Z, z: decay.Y + decay.X);
            double misread = noise.Readout(qubit, isFinal: true);
            return flip + misread - (2 * flip * misread);
        }

        double[] rates = [.. target.Chip!.Qubits.Select(qubit => Rate(qubit.Index)).Order()];
        return (ns, 1 - Math.Pow(1 - rates[rates.Length / 2], judge.Code.K));
    }
}
