using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>The errors of a noise channel on one or two qubits.</summary>
/// <param name="ByMask">
/// The probability of each Pauli error, indexed as <see cref="SignedPauli.Mask"/>; entry 0 is unused. A herald counts
/// as X on a second qubit.
/// </param>
/// <param name="Disjoint">Whether at most one of the errors happens. If not, each happens independently.</param>
internal readonly record struct NoiseCases(double[] ByMask, bool Disjoint)
{
    // A solution that is negative by no more than this is rounding error around 0.
    private const double Rounding = 1e-15;

    private const int Herald = (int)Pauli.X << 2;

    // Arguments run through I, X, Y, Z, the last qubit fastest.
    private static ReadOnlySpan<int> ArgumentOrder => [(int)Pauli.I, (int)Pauli.X, (int)Pauli.Y, (int)Pauli.Z];

    /// <summary>The channel as the instruction defines it: disjoint errors.</summary>
    public static NoiseCases Of(Instruction noise)
    {
        (Gate gate, _, ImmutableArray<double> arguments) = noise;
        double[] probabilities = new double[gate.Measures ? 2 * Herald : 1 << (2 * gate.Arity)];
        ReadOnlySpan<int> order = ArgumentOrder;
        if (gate.Measures)
        {
            for (int i = 0; i < order.Length; i++)
            {
                probabilities[Herald | order[i]] =
                    gate == Gate.HeraldedErase ? arguments[0] / order.Length : arguments[i];
            }
        }
        else if (gate.Basis != Pauli.I)
        {
            probabilities[(int)gate.Basis] = arguments[0];
        }
        else if (gate == Gate.Depolarize1 || gate == Gate.Depolarize2)
        {
            probabilities.AsSpan(1).Fill(arguments[0] / (probabilities.Length - 1));
        }
        else if (gate.ArgumentCount.Least > 0)
        {
            for (int i = 1; i < probabilities.Length; i++)
            {
                probabilities[gate.Arity == 1 ? order[i] : order[i >> 2] | (order[i & 3] << 2)] = arguments[i - 1];
            }
        }

        return new NoiseCases(probabilities, Disjoint: true);
    }

    /// <summary>Whether it depolarizes beyond the fully mixed state, which independent errors cannot do.</summary>
    public static bool Overmixes(Instruction noise) =>
        (noise.Gate == Gate.Depolarize1 && noise.Arguments[0] > 3.0 / 4)
            || (noise.Gate == Gate.Depolarize2 && noise.Arguments[0] > 15.0 / 16);

    /// <summary>The same channel as independent errors, in the cases where Stim finds them too; else as it is defined.</summary>
    public static NoiseCases Independent(Instruction noise)
    {
        NoiseCases channel = Of(noise);
        double[] p = channel.ByMask;
        if ((noise.Gate == Gate.Depolarize1 || noise.Gate == Gate.Depolarize2) && !Overmixes(noise))
        {
            // Each Pauli observable anticommutes with half of all errors, and must shrink by the same factor as before.
            double shrink = Math.Min(1, noise.Arguments[0] * p.Length / (p.Length - 1));
            p.AsSpan(1).Fill(Probabilities.FromLogBias(Probabilities.LogBias(shrink / 2) / (p.Length / 2)));
            return new NoiseCases(p, Disjoint: false);
        }

        return noise.Gate == Gate.PauliChannel1 && SolveOneQubit(p) is { } solved
            ? new NoiseCases(solved, Disjoint: false)
            : channel with { Disjoint = noise.Gate.Basis == Pauli.I };
    }

    private static double[]? SolveOneQubit(double[] disjoint)
    {
        // If an error is likelier than none, take it as certain and solve for what is left.
        double[] p = [1 - disjoint[1] - disjoint[2] - disjoint[3], disjoint[1], disjoint[2], disjoint[3]];
        int likeliest = 0;
        for (int pauli = 1; pauli < 4; pauli++)
        {
            likeliest = p[pauli] > p[likeliest] ? pauli : likeliest;
        }

        double[] solved = new double[4];
        for (int pauli = 1; pauli < 4; pauli++)
        {
            int second = (pauli % 3) + 1;
            double own = p[pauli ^ likeliest], a = p[second ^ likeliest], b = p[pauli ^ second ^ likeliest];
            double x = Probabilities.LogBias(own + a), y = Probabilities.LogBias(own + b);
            double z = Probabilities.LogBias(a + b);

            // Where another error is a fair coin, the infinite terms cancel, and the other two errors share what is left.
            bool mixed = double.IsNegativeInfinity(z) && double.IsNegativeInfinity(x + y);
            double q = Probabilities.FromLogBias((mixed ? Math.Max(x, y) : x + y - z) / 2);
            if (!(q >= -Rounding))
            {
                return null;
            }

            q = own == 0 || q < Rounding * (own + a + b) ? 0 : q;
            solved[pauli] = pauli == likeliest ? 1 - q : q;
        }

        return solved;
    }
}
