using FpnCompiler.Circuits.StimText;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Reads Stim's circuit format.</summary>
internal sealed class CircuitReader(Scanner scanner, string source)
{
    private readonly List<GateTarget> targets = [];

    public static Circuit Read(string text, string source) =>
        new CircuitReader(new Scanner(text, source, "REPEAT"), source).Block(measuredBefore: 0);

    // The first pass of a block has the shortest record behind it, so that is the one to check lookbacks against.
    private Circuit Block(long measuredBefore)
    {
        var operations = ImmutableArray.CreateBuilder<Operation>();
        var size = new CircuitSize();
        while (scanner.NextStatement())
        {
            Place place = scanner.Here;
            ReadOnlySpan<char> name = scanner.Name();
            string tag = scanner.Tag();
            long measured = measuredBefore + size.Measurements;
            Operation operation = name.Equals("REPEAT", StringComparison.OrdinalIgnoreCase)
                ? Repeat(measured, tag, place)
                : Instruction(name, measured, tag, place);
            size.Add(operation, source);
            operations.Add(operation);
        }

        return new Circuit(operations.DrainToImmutable()) { Source = source };
    }

    private RepeatBlock Repeat(long measured, string tag, Place place)
    {
        long count = scanner.BlockHeader(place, StimLimits.UnrolledCircuit);
        return count == 0
            ? throw new InputException(place, "a REPEAT must run at least once")
            : new RepeatBlock(count, Block(measured)) { Tag = tag, Line = place.Line };
    }

    private Instruction Instruction(ReadOnlySpan<char> name, long measured, string tag, Place place)
    {
        Gate gate = Gate.Find(name) ?? throw new InputException(
            place, $"{name} is not supported: only Clifford gates, resets, measurements, Pauli noise and annotations are");

        // Stim reads any blank argument as 0. That is harmless in coordinates, but would hide a forgotten probability.
        bool takesCoordinates = gate.Kind == GateKind.Annotation && gate != Gate.ObservableInclude;
        ImmutableArray<double> arguments = [.. scanner.Arguments(blankIsZero: takesCoordinates)];
        targets.Clear();
        while (scanner.NextTarget())
        {
            targets.Add(Target(measured));
        }

        var instruction = new Instruction(gate, [.. targets], arguments) { Tag = tag, Line = place.Line };
        return InstructionRules.Broken(instruction) is { } rule ? throw new InputException(place, $"{gate} {rule}") : instruction;
    }

    private GateTarget Target(long measured)
    {
        if (scanner.Take('*'))
        {
            return new GateTarget(TargetKind.Combiner, 0);
        }

        Place place = scanner.Here;
        if (scanner.Take("rec["))
        {
            scanner.Require('-');
            long back = scanner.Integer("a lookback", StimLimits.Records);
            scanner.Require(']');
            return back >= 1 && back <= measured
                ? GateTarget.Record((int)-back)
                : throw new InputException(
                    place, $"rec[-{back}] names no measurement: there are {measured} so far, and rec[-1] is the latest");
        }

        if (scanner.Take("sweep["))
        {
            int index = (int)scanner.Integer("a sweep bit's index", StimLimits.SweepBits - 1);
            scanner.Require(']');
            return new GateTarget(TargetKind.Sweep, index);
        }

        bool inverted = scanner.Take('!');
        Pauli pauli = scanner.Take('X') ? Pauli.X : scanner.Take('Y') ? Pauli.Y : scanner.Take('Z') ? Pauli.Z : Pauli.I;
        return new GateTarget(TargetKind.Qubit, (int)scanner.Integer("a qubit index", StimLimits.Qubits - 1), pauli, inverted);
    }
}
