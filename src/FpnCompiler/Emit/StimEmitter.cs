using FpnCompiler.Circuits;
using FpnCompiler.Geometry;
using FpnCompiler.Lowering;
using FpnCompiler.Noise;
using FpnCompiler.Targets;
using static FpnCompiler.Lowering.Instructions;

namespace FpnCompiler.Emit;

/// <summary>Writes a timed program as a Stim circuit, with one TICK after each hardware step.</summary>
internal static class StimEmitter
{
    private static readonly Instruction Tick = new(Gate.Tick, [], []);
    private static readonly Instruction NextRound = new(Gate.ShiftCoords, [], DetectorCoordinates.NextRound);

    /// <param name="program">What to write.</param>
    /// <param name="noise">Null for none.</param>
    /// <param name="derived">Positions to write in place of the target's own, if any.</param>
    public static Circuit Emit(TimedProgram program, NoisePass? noise, ChipLayout? derived)
    {
        var operations = new List<Operation>();
        foreach (int qubit in program.Qubits)
        {
            if (derived?[qubit] is { } point)
            {
                operations.Add(On(Gate.QubitCoords, [qubit], point.X, point.Y));
            }
            else if (program.Target.Chip?.Qubit(qubit)!.Position is var (first, second))
            {
                operations.Add(On(Gate.QubitCoords, [qubit], first, second));
            }
        }

        foreach ((int index, Round round) in program.Rounds.Index())
        {
            Round? before = program.Rounds.ElementAtOrDefault(index - 1);
            var body = new List<Operation>();
            foreach (Step step in round.Steps)
            {
                AddStep(body, program.Target, step, noise?.Of(step, round, before) ?? StepNoise.None);
            }

            if (index < program.Rounds.Length - 1)
            {
                body.Add(NextRound);
            }

            operations.AddRange(round.Repeats == 1 ? body : [new RepeatBlock(round.Repeats, new Circuit([.. body]))]);
        }

        return new Circuit([.. operations]) { HasDerivedPositions = derived is not null };
    }

    private static void AddStep(List<Operation> body, Target target, Step step, StepNoise noise)
    {
        body.AddRange(Operations(target, step, noise));
        if (!step.Echoed.IsEmpty)
        {
            Instruction[] pulse = [On(Gate.X, step.Echoed), .. noise.EchoPulse];
            body.AddRange([.. pulse, Tick, .. pulse]);
        }

        body.AddRange(noise.After);
        body.AddRange(step.Annotations);
        if (step.Kind != StepKind.Start)
        {
            body.Add(Tick);
        }
    }

    private static IEnumerable<Instruction> Operations(Target target, Step step, StepNoise noise) => step.Kind switch
    {
        _ when step.Qubits.IsEmpty => [],
        StepKind.Reset => [On(Gate.R, step.Qubits)],
        StepKind.OneQubit =>
            step.Qubits.Zip(step.Gates).GroupBy(pair => pair.Second, pair => pair.First).Select(g => On(g.Key.Gate, g)),
        StepKind.TwoQubit when target.TwoQubitGate == TwoQubitGate.Ecr => Ecr(step.Qubits),
        StepKind.TwoQubit => [On(target.TwoQubitGate == TwoQubitGate.Cz ? Gate.CZ : Gate.CX, step.Qubits)],
        StepKind.Measure => Measurements(step.Qubits, noise.WrongOutcomes),
        _ => [],
    };

    /// <summary>The one-qubit gates within an ECR get a noiseless TICK of their own.</summary>
    private static Instruction[] Ecr(ImmutableArray<int> pairs) =>
    [
        On(Clifford.BeforeEcr.First.Gate, pairs.Where((_, i) => i % 2 == 0)),
        On(Clifford.BeforeEcr.Second.Gate, pairs.Where((_, i) => i % 2 == 1)),
        Tick,
        On(Gate.CX, pairs),
    ];

    /// <summary>
    /// One instruction for each run of qubits with the same error, which keeps the order of the record.
    /// </summary>
    private static IEnumerable<Instruction> Measurements(ImmutableArray<int> qubits, ImmutableArray<double> errors)
    {
        double Error(int i) => errors.IsEmpty ? 0 : errors[i];
        for (int start = 0, end = 1; start < qubits.Length; end++)
        {
            if (end == qubits.Length || Error(end) != Error(start))
            {
                yield return On(Gate.M, qubits[start..end], Error(start) > 0 ? [Error(start)] : []);
                start = end;
            }
        }
    }
}
