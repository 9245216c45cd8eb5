using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Structure;

/// <summary>One gate, reset or measurement.</summary>
/// <param name="Gate">What is applied.</param>
/// <param name="A">Its first qubit.</param>
/// <param name="B">Its second qubit, or -1.</param>
/// <param name="Step">The number of ticks or barriers before it.</param>
/// <param name="Line">Its line in the file, or 0.</param>
/// <param name="Inverted">Whether a measurement's result is negated.</param>
internal readonly record struct Op(Gate Gate, int A, int B, int Step, int Line, bool Inverted)
{
    public bool IsPair => B >= 0;

    public bool Resets => Gate.Kind is GateKind.Reset or GateKind.MeasureReset;

    public string Name => IsPair ? $"{Gate} {A} {B}" : $"{Gate} {A}";

    public string Place => Line > 0 ? $"step {Step} (line {Line})" : $"step {Step}";
}

/// <summary>A circuit's operations in time order, one application each, without noise or annotations.</summary>
internal sealed class GateList
{
    private const int MaxOps = 30_000_000;

    public GateList(Circuit circuit)
    {
        QubitCount = circuit.QubitCount;
        int step = 0;
        foreach (Instruction instruction in circuit.WithoutNoise().Flattened())
        {
            (Gate gate, ImmutableArray<GateTarget> targets) = (instruction.Gate, instruction.Targets);
            bool isAnnotation = gate.Kind == GateKind.Annotation;
            step += gate == Gate.Tick ? 1 : 0;
            if (!IsCheckable(instruction))
            {
                throw new InputException(new Place(circuit.Source, instruction.Line),
                    $"this use of {gate} cannot be checked against a chip; verify the file by itself for its distance");
            }

            for (int i = 0; !isAnnotation && i < targets.Length; i += gate.Arity)
            {
                if (gate.Measures)
                {
                    Measurements.Add(Ops.Count);
                }

                int second = gate.Arity == 2 ? targets[i + 1].Value : -1;
                Ops.Add(new Op(gate, targets[i].Value, second, step, instruction.Line, targets[i].Inverted));
            }

            if (Ops.Count > MaxOps)
            {
                throw new InputException(
                    new Place(circuit.Source, instruction.Line),
                    $"unrolled, the circuit passes the limit of {MaxOps} gates");
            }
        }
    }

    public int QubitCount { get; }

    public List<Op> Ops { get; } = [];

    /// <summary>For each measurement, its index in <see cref="Ops"/>.</summary>
    public List<int> Measurements { get; } = [];

    /// <summary>
    /// For each qubit, the index of its first two-qubit gate or measurement; <see cref="int.MaxValue"/> if it has none.
    /// </summary>
    public int[] FirstEntangledOrMeasured()
    {
        int[] first = [.. Enumerable.Repeat(int.MaxValue, QubitCount)];
        for (int index = Ops.Count - 1; index >= 0; index--)
        {
            Op op = Ops[index];
            if (op.IsPair || op.Gate.Measures)
            {
                first[op.A] = index;
                first[op.IsPair ? op.B : op.A] = index;
            }
        }

        return first;
    }

    /// <summary>Whether it acts on plain qubits, one or two at a time, or is an annotation of the record.</summary>
    private static bool IsCheckable(Instruction instruction) => instruction.Gate switch
    {
        { Kind: GateKind.Annotation } gate =>
            gate != Gate.ObservableInclude || instruction.Targets.All(target => target.Kind == TargetKind.Record),
        { Arity: 0 } or { Measures: true, Arity: 2 } => false,
        _ => instruction.Targets.All(target => target.Kind == TargetKind.Qubit),
    };
}
