using FpnCompiler.Circuits.StimText;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>A stabilizer circuit with noise and detectors, with the meaning that Stim gives it.</summary>
/// <param name="operations">The operations, in time order.</param>
public sealed class Circuit(ImmutableArray<Operation> operations)
{
    /// <summary>The operations, in time order.</summary>
    public ImmutableArray<Operation> Operations { get; } = operations;

    /// <summary>The file it was read from, for messages.</summary>
    public string Source { get; init; } = "circuit";

    /// <summary>One more than the highest qubit index.</summary>
    public int QubitCount => Size.Qubits;

    /// <summary>The number of measurement results, with repeats unrolled.</summary>
    public int MeasurementCount => checked((int)Size.Measurements);

    /// <summary>The number of detectors, with repeats unrolled.</summary>
    public int DetectorCount => checked((int)Size.Detectors);

    /// <summary>One more than the highest observable index.</summary>
    public int ObservableCount => Size.Observables;

    /// <summary>Whether its <c>QUBIT_COORDS</c> are the compiler's choice, and so no part of its identity.</summary>
    internal bool HasDerivedPositions { get; init; }

    internal CircuitSize Size => field ??= CircuitSize.Of(this);

    /// <summary>Reads Stim's circuit format.</summary>
    /// <param name="text">The circuit.</param>
    /// <param name="source">Its name in messages.</param>
    /// <exception cref="InputException">It is malformed, unsupported or beyond a limit.</exception>
    public static Circuit Parse(string text, string source = "circuit") => CircuitReader.Read(text, source);

    /// <summary>Reads a <c>.stim</c> file.</summary>
    /// <exception cref="InputException">It is unreadable, malformed, unsupported or beyond a limit.</exception>
    public static Circuit Load(string path) => Parse(InputFile.ReadText(path), path);

    /// <summary>Every instruction in time order, with repeats unrolled as it goes. <c>SHIFT_COORDS</c> stays.</summary>
    public IEnumerable<Instruction> Flattened()
    {
        foreach (Operation operation in Operations)
        {
            if (operation is not RepeatBlock block)
            {
                yield return (Instruction)operation;
                continue;
            }

            for (long i = 0; i < block.Count; i++)
            {
                foreach (Instruction instruction in block.Body.Flattened())
                {
                    yield return instruction;
                }
            }
        }
    }

    /// <summary>Writes Stim's circuit format. Numbers read back exactly.</summary>
    public void WriteTo(TextWriter writer) => CircuitWriter.Write(this, writer);

    /// <summary>The circuit in Stim's format.</summary>
    public override string ToString() => Printer.TextOf(WriteTo);

    /// <summary>
    /// The same circuit and measurement record with no noise: no result is wrong, and every herald is 0.
    /// </summary>
    internal Circuit WithoutNoise() => Rewritten(line => Noiseless(line) is { } kept ? [kept] : []);

    /// <summary>The same loops, with each instruction replaced.</summary>
    internal Circuit Rewritten(Func<Instruction, IEnumerable<Instruction>> replace)
    {
        IEnumerable<Operation> Replace(Operation operation) => operation is RepeatBlock block
            ? [block with { Body = block.Body.Rewritten(replace) }]
            : replace((Instruction)operation);
        return new([.. Operations.SelectMany(Replace)]) { Source = Source };
    }

    private static Instruction? Noiseless(Instruction line) => line switch
    {
        { Gate.Kind: GateKind.HeraldedNoise } => line with
        {
            Gate = Gate.Pad,
            Targets = [.. line.Targets.Select(_ => GateTarget.Qubit(0))],
            Arguments = [],
        },
        { Gate.IsNoise: true } => null,
        { Gate.Measures: true } => line with { Arguments = [] },
        _ => line,
    };
}
