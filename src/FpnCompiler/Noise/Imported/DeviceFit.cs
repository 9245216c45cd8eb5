using FpnCompiler.Circuits;
using FpnCompiler.Files;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Noise.Imported;

/// <summary>Says what a target's native operations make of a circuit's, and where they fall short of them.</summary>
internal static class DeviceFit
{
    /// <summary>Marks what costs the device less than it appears to, and returns notes for the user.</summary>
    /// <exception cref="InputException">The circuit resets a used qubit, and the target cannot.</exception>
    public static IEnumerable<string> Mark(List<Moment> moments, Target target, string source)
    {
        if (!target.HasReset)
        {
            MarkFirstResets(moments, target, source);
        }

        foreach (Application action in moments.SelectMany(moment => moment.Actions))
        {
            action.IsFree |= target.OneQubitGates != OneQubitGates.H && IsTurnAboutZ(action.Gate);
        }

        HashSet<Application> ecrs = [];
        foreach ((Moment first, Moment second) in moments.Zip(moments.Skip(1)))
        {
            second.EndsEcho = target.Decoupling && IsEcho(first, second);
            if (target.TwoQubitGate == TwoQubitGate.Ecr && IsEcr(first, second))
            {
                first.Actions.ForEach(action => action.IsFree = true);
                ecrs.UnionWith(second.Actions);
            }
        }

        return Notes(moments, target, ecrs);
    }

    /// <summary>A reset before a qubit's first use is the start of the shot, which every device has.</summary>
    private static void MarkFirstResets(List<Moment> moments, Target target, string source)
    {
        HashSet<int> used = [];
        int depth = 0;
        foreach (Moment moment in moments)
        {
            depth += moment.Opens is null ? 0 : 1;
            depth -= moment.Closes ? 1 : 0;
            foreach (Application action in moment.Actions)
            {
                if (action is { Kind: StepKind.Reset, IsFree: false, Qubits: [int qubit] })
                {
                    action.Kind = depth == 0 && !used.Contains(qubit) ? StepKind.Start : throw new InputException(
                        new Place(source, action.Source.Line),
                        $"{action.Gate} resets qubit {qubit} in the middle of the circuit, "
                            + $"and {target.Name} has no reset");
                }

                used.UnionWith(action.Qubits);
            }
        }
    }

    private static bool IsTurnAboutZ(Gate gate) =>
        gate is { Kind: GateKind.Unitary, Arity: 1 } && Clifford.Of(gate).Pulses.Pulse == Pulse.None;

    /// <summary>Whether two moments are a measurement or reset with decoupling pulses, as it is compiled.</summary>
    private static bool IsEcho(Moment first, Moment second) =>
        (first.Has(StepKind.Measure) || first.Has(StepKind.Reset))
        && second.Actions.Count > 0
        && second.Actions.All(action => action.Gate == Gate.X)
        && first.QubitsOf(Gate.X).SequenceEqual(second.QubitsOf(Gate.X));

    /// <summary>Whether two moments are a layer of ECR gates, as it is compiled.</summary>
    private static bool IsEcr(Moment first, Moment second) =>
        second.Actions.Count > 0
        && second.Actions.All(action => action.Gate == Gate.CX)
        && first.Actions.Count == 2 * second.Actions.Count
        && first.QubitsOf(Clifford.BeforeEcr.First.Gate).SequenceEqual(second.Actions.Select(a => a.Qubits[0]))
        && first.QubitsOf(Clifford.BeforeEcr.Second.Gate).SequenceEqual(second.Actions.Select(a => a.Qubits[1]));

    private static IEnumerable<string> Notes(List<Moment> moments, Target target, HashSet<Application> ecrs)
    {
        Application[] actions = [.. moments.SelectMany(moment => moment.Actions).Where(action => !action.IsFree)];
        bool IsNative(Application action) => action switch
        {
            { Kind: StepKind.OneQubit } => true,
            { Kind: not StepKind.TwoQubit } => action.Gate.Basis == Pauli.Z,
            _ when target.TwoQubitGate == TwoQubitGate.Cz => action.Gate == Gate.CZ,
            { Qubits: [int a, int b] } when target.Chip is { Directed: true } && target.Chip.Between(a, b)!.First != a
                => false,
            _ => target.TwoQubitGate == TwoQubitGate.Cx ? action.Gate == Gate.CX : ecrs.Contains(action),
        };

        string[] foreign =
            [.. actions.Where(action => !IsNative(action)).Select(action => action.Gate.Name).Distinct()];
        if (foreign.Length > 0)
        {
            yield return $"{target.Name} cannot run {string.Join(", ", foreign)} as written. "
                + "Each is charged as one native operation, without the further gates "
                + "that a device would need and that a compiled circuit pays for.";
        }

        int degree = actions.Where(action => action.Kind == StepKind.TwoQubit)
            .Select(action => Chip.Pair(action.Qubits[0], action.Qubits[1]))
            .Distinct()
            .SelectMany(pair => new[] { pair.Low, pair.High })
            .CountBy(qubit => qubit)
            .Max(qubit => (int?)qubit.Value) ?? 0;
        if (degree > target.MaxDegree)
        {
            yield return $"The circuit needs a chip of degree {degree}, and {target.Name} allows {target.MaxDegree}.";
        }

        if (!target.MidCircuitResults && moments.Count(moment => moment.Has(StepKind.Measure)) > 1)
        {
            yield return $"{target.Name} cannot return the results of mid-circuit measurements.";
        }

        if (target.Chip is not null && actions.FirstOrDefault() is { Kind: StepKind.Reset })
        {
            yield return "The first resets are charged as written. A compiled circuit has none, as a chip starts in 0.";
        }
    }
}
