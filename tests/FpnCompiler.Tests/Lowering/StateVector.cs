using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace FpnCompiler.Tests.Lowering;

/// <summary>Runs emitted OpenQASM with the gates' matrices, sharing nothing with the Clifford tables under test.</summary>
internal sealed partial class StateVector(int qubits, int seed)
{
    private static readonly Complex I = Complex.ImaginaryOne;
    private readonly Random random = new(seed);
    private Complex[] state = [1, .. new Complex[(1 << qubits) - 1]];

    public static Complex[] X { get; } = [0, 1, 1, 0];

    public static Complex[] Y { get; } = [0, -I, I, 0];

    public static Complex[] Z { get; } = [1, 0, 0, -1];

    public static Complex[] Sx { get; } = [(1 + I) / 2, (1 - I) / 2, (1 - I) / 2, (1 + I) / 2];

    public static Complex[] Rz(double angle) => [Complex.Exp(-I * angle / 2), 0, 0, Complex.Exp(I * angle / 2)];

    /// <summary>The measured bits, in time order.</summary>
    public List<bool> Run(string qasm)
    {
        List<bool> record = [];
        foreach (Match line in Statement().Matches(qasm))
        {
            int[] on = [.. line.Groups["qubit"].Captures.Select(qubit => int.Parse(qubit.Value, CultureInfo.InvariantCulture))];
            double[] angles = [.. line.Groups["angle"].Captures.Select(angle => double.Parse(angle.Value, CultureInfo.InvariantCulture))];
            string name = line.Groups["name"].Value;
            if (name == "measure")
            {
                record.Add(Measure(on[0]));
            }
            else
            {
                state = Apply(name, on, angles);
            }
        }

        return record;
    }

    private static Complex[] Turn(Complex[] v, Complex[] m, int qubit) =>
        [.. v.Select((_, i) => (m[2 * (i >> qubit & 1)] * v[i & ~(1 << qubit)]) + (m[(2 * (i >> qubit & 1)) + 1] * v[i | (1 << qubit)]))];

    private static Complex[] Prx(double theta, double phi) =>
    [
        Math.Cos(theta / 2), -I * Complex.Exp(-I * phi) * Math.Sin(theta / 2),
        -I * Complex.Exp(I * phi) * Math.Sin(theta / 2), Math.Cos(theta / 2),
    ];

    private Complex[] Apply(string name, int[] on, double[] angles) => name switch
    {
        "barrier" or "delay" => state,
        "reset" => Measure(on[0]) ? Turn(state, X, on[0]) : state,
        "x" => Turn(state, X, on[0]),
        "h" => Turn(state, [.. X.Zip(Z, (x, z) => (x + z) / Math.Sqrt(2))], on[0]),
        "sx" => Turn(state, Sx, on[0]),
        "rz" => Turn(state, Rz(angles[0]), on[0]),
        "rx" => Turn(state, Prx(angles[0], 0), on[0]),
        "prx" => Turn(state, Prx(angles[0], angles[1]), on[0]),
        "cx" => Controlled(on[0], Turn(state, X, on[1])),
        "cz" => Controlled(on[0], Turn(state, Z, on[1])),

        // (X⊗I − Y⊗X) / √2, with the first qubit on the left.
        "ecr" => [.. Turn(state, X, on[0]).Zip(Turn(Turn(state, Y, on[0]), X, on[1]), (a, b) => (a - b) / Math.Sqrt(2))],
        _ => throw new InvalidOperationException($"Unexpected gate {name}."),
    };

    private Complex[] Controlled(int control, Complex[] turned) => [.. state.Select((kept, i) => (i >> control & 1) == 1 ? turned[i] : kept)];

    private bool Measure(int qubit)
    {
        double one = state.Select((amplitude, i) => (i >> qubit & 1) * amplitude.Magnitude * amplitude.Magnitude).Sum();
        int outcome = random.NextDouble() < one ? 1 : 0;
        state = [.. state.Select((amplitude, i) => (i >> qubit & 1) == outcome ? amplitude / Math.Sqrt(outcome == 1 ? one : 1 - one) : 0)];
        return outcome == 1;
    }

    [GeneratedRegex(
        @"^(?:\S+ = )?(?<name>\w+)(?:\[\w+\]|\((?:(?<angle>[-.\d]+)(?:, )?)+\))?(?:,? (?:\$|q\[)(?<qubit>\d+)\]?)+;$",
        RegexOptions.Multiline)]
    private static partial Regex Statement();
}
