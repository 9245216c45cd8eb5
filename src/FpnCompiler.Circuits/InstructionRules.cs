namespace FpnCompiler.Circuits;

/// <summary>Which arguments and targets each gate takes.</summary>
internal static class InstructionRules
{
    // Probabilities printed to a few digits may sum to just over 1.
    private const double SumTolerance = 1e-7;

    /// <summary>The rule that an instruction breaks, worded to follow the gate's name, or null.</summary>
    public static string? Broken(Instruction instruction) => Arguments(instruction) ?? Targets(instruction);

    private static string? Arguments(Instruction instruction)
    {
        (Gate gate, _, ImmutableArray<double> arguments) = instruction;
        (int least, int most) = gate.ArgumentCount;
        if (arguments.Length < least || arguments.Length > most)
        {
            return $"takes {(least == most ? "" : "at most ")}{most} argument{(most == 1 ? "" : "s")} in parentheses, not {arguments.Length}";
        }

        if (gate.Kind != GateKind.Annotation)
        {
            double sum = 0;
            foreach (double probability in arguments)
            {
                if (probability is < 0 or > 1)
                {
                    return "takes probabilities from 0 to 1";
                }

                sum += probability;
            }

            return sum > 1 + SumTolerance ? "has probabilities that sum to more than 1" : null;
        }

        return gate == Gate.ObservableInclude && !(double.IsInteger(arguments[0]) && arguments[0] is >= 0 and < StimLimits.Observables)
            ? $"takes a whole observable index from 0 to the limit of {StimLimits.Observables - 1}"
            : null;
    }

    private static string? Targets(Instruction instruction)
    {
        (Gate gate, ImmutableArray<GateTarget> targets, _) = instruction;
        return gate.Kind switch
        {
            GateKind.MeasureProduct or GateKind.RotateProduct => Products(instruction),
            GateKind.CorrelatedNoise =>
                targets.All(t => IsTerm(t) || t.Kind == TargetKind.Combiner) ? null : "takes Pauli targets such as X1",
            GateKind.Pad => targets.All(t => IsQubit(t) && t.Value < 2) ? null : "takes the targets 0 and 1",
            _ when gate == Gate.Detector => targets.All(IsRecord) ? null : "takes targets such as rec[-1]",
            _ when gate == Gate.ObservableInclude =>
                targets.All(t => IsRecord(t) || IsTerm(t)) ? null : "takes targets such as rec[-1] or X1",
            _ when gate == Gate.Tick || gate == Gate.ShiftCoords => targets.IsEmpty ? null : "takes no targets",
            _ => Qubits(gate, targets),
        };
    }

    private static string? Qubits(Gate gate, ImmutableArray<GateTarget> targets)
    {
        if (gate.Arity == 2 && targets.Length % 2 == 1)
        {
            return $"takes pairs of qubits, and has {targets.Length} target{(targets.Length == 1 ? "" : "s")}";
        }

        for (int i = 0; i < targets.Length; i++)
        {
            GateTarget target = targets[i];
            bool feedback = target.IsBit && (i % 2 == 0 ? gate.Controls.First : gate.Controls.Second) == Pauli.Z;
            if (!feedback && !IsQubit(gate.Measures ? target with { Inverted = false } : target))
            {
                return target.IsBit && gate.Controls.First != Pauli.I
                    ? $"takes {BitName(target)} only as a Z-basis control"
                    : "takes plain qubit indices";
            }

            if (gate.Arity == 2 && i % 2 == 1 && target with { Inverted = targets[i - 1].Inverted } == targets[i - 1])
            {
                return $"has {(feedback ? BitName(target) : $"qubit {target.Value}")} twice in one pair";
            }
        }

        return null;
    }

    private static string? Products(Instruction instruction)
    {
        ImmutableArray<GateTarget> targets = instruction.Targets;
        for (int i = 0; i < targets.Length; i++)
        {
            bool joins = targets[i].Kind == TargetKind.Combiner && i > 0 && i + 1 < targets.Length && IsTerm(targets[i + 1]);
            if (!joins && !IsTerm(targets[i]))
            {
                return "takes Pauli products such as X1*Z2";
            }
        }

        for (ReadOnlySpan<GateTarget> rest = targets.AsSpan(); !rest.IsEmpty;)
        {
            if (!IsHermitian(instruction.Gate.TakeFirst(ref rest)))
            {
                return "has a product that is not Hermitian";
            }
        }

        return null;
    }

    /// <summary>Each term that anticommutes with the product so far brings a factor of ±i.</summary>
    private static bool IsHermitian(ReadOnlySpan<GateTarget> product)
    {
        Dictionary<int, Pauli> soFar = [];
        bool hermitian = true;
        foreach (GateTarget term in product)
        {
            Pauli before = soFar.GetValueOrDefault(term.Value);
            hermitian ^= IsTerm(term) && before != Pauli.I && before != term.Pauli;
            soFar[term.Value] = before ^ term.Pauli;
        }

        return hermitian;
    }

    private static string BitName(GateTarget bit) => IsRecord(bit) ? "a measurement record" : "a sweep bit";

    private static bool IsQubit(GateTarget target) => target is { Kind: TargetKind.Qubit, Pauli: Pauli.I, Inverted: false };

    private static bool IsTerm(GateTarget target) => target is { Kind: TargetKind.Qubit, Pauli: not Pauli.I };

    private static bool IsRecord(GateTarget target) => target.Kind == TargetKind.Record;
}
