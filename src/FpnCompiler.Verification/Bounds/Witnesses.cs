using FpnCompiler.Analysis;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Bounds;

/// <summary>Puts a model's faults back on the gates of its circuit.</summary>
internal static class Witnesses
{
    /// <summary>The faults in time order, and what they flip together when the frame simulator runs them.</summary>
    public static (ImmutableArray<WitnessFault> Faults, Symptoms Replayed) Place(
        Circuit? circuit, DetectorErrorModel dem, ImmutableArray<int> set)
    {
        WitnessFault[] faults = [.. set.Select(index => new WitnessFault(index, dem.Faults[index]))];
        if (circuit is null || set.IsEmpty)
        {
            return ([.. faults], new Symptoms([], []));
        }

        ImmutableArray<FaultLocation> locations = ErrorAnalysis.Locate(circuit, faults.Select(fault => fault.Fault));
        ILookup<long, int> inStep = Enumerable.Range(0, faults.Length).ToLookup(i => locations[i].Tick);
        var gates = new List<Instruction>();
        var awaitingRound = new List<int>();
        long step = 0;
        double time = 0;
        foreach (Instruction instruction in circuit.Flattened().Append(new Instruction(Gate.Tick, [], [])))
        {
            if (instruction.Gate == Gate.ShiftCoords && !instruction.Arguments.IsEmpty)
            {
                time += instruction.Arguments[Math.Min(2, instruction.Arguments.Length - 1)];
            }
            else if (instruction.Gate == Gate.Tick)
            {
                foreach (int i in inStep[step])
                {
                    faults[i] = OnGate(faults[i], locations[i], gates);
                    awaitingRound.Add(i);
                }

                // Some circuits shift time as a round opens and some just before its detectors; both have by the end of
                // its measurements.
                if (gates.Exists(gate => gate.Gate.Measures))
                {
                    awaitingRound.ForEach(i => faults[i] = faults[i] with { Round = (long)time });
                    awaitingRound.Clear();
                }

                gates.Clear();
                step++;
            }
            else if (!instruction.Gate.IsNoise && instruction.Gate.Kind != GateKind.Annotation
                && (inStep.Contains(step) || instruction.Gate.Measures))
            {
                gates.Add(instruction);
            }
        }

        return (
            [.. faults.Select(fault => time == 0 ? fault with { Round = null } : fault).OrderBy(fault => fault.Step)],
            ErrorAnalysis.Replay(circuit, locations));
    }

    private static WitnessFault OnGate(WitnessFault fault, FaultLocation location, List<Instruction> gates)
    {
        int[] qubits =
            [.. location.Targets.Where(target => target.Kind == TargetKind.Qubit).Select(target => target.Value)];
        fault = fault with { Step = location.Tick, Line = location.Line, Qubits = [.. qubits] };

        // A heralded error flips a result too, and is shown by its Pauli.
        if (location.FlippedMeasurement is not null && location.Paulis.IsEmpty)
        {
            return fault with { Gate = location.Gate.Name };
        }

        // A step of OpenQASM may hold many gates on a qubit. There the noise is given its gate's line.
        var match = gates.Where(gate => gate.Gate.Arity > 0).OrderBy(gate => gate.Line == location.Line)
            .SelectMany(
                gate => gate.Targets.Chunk(gate.Gate.Arity),
                (gate, targets) => (gate.Gate, Qubits: targets.Select(target => target.Value)))
            .LastOrDefault(application => qubits.All(application.Qubits.Contains));
        return fault with
        {
            Pauli = string.Join('*', location.Paulis.Select(term => $"{term.Pauli}{term.Value}")),
            Gate = match.Gate?.Name,
            Qubits = [.. match.Qubits ?? qubits],
        };
    }
}
