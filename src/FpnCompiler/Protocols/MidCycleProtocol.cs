using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Protocols;

/// <summary>
/// Builds a memory experiment from a mid-cycle round. The qubits that wait during its last step play the part of data
/// qubits: they are prepared and read in the memory's basis.
/// </summary>
internal sealed class MidCycleProtocol
{
    private readonly MidCycleRound round;
    private readonly Basis memory;
    private readonly ImmutableArray<int> held;
    private readonly HashSet<int>[] roots;

    // For each step, the position in the round's record of each qubit that it measures, and of each check's outcome.
    private readonly Dictionary<int, int>[] outcomeOn;
    private readonly Dictionary<int, Reading>[] readings;

    private readonly List<Flow> prepared = [];
    private readonly List<Flow> closed = [];
    private readonly List<Flow> carried = [];
    private readonly List<Flow> read = [];

    private MidCycleProtocol(MidCycleRound round, Basis memory)
    {
        (this.round, this.memory, held) = (round, memory, round.Held(round.Steps[^1]));
        roots = [.. round.Steps.Select(step => step.Roots.Select(root => root.Qubit).ToHashSet())];
        readings = [.. round.Steps.Select(step => step.Readings.ToDictionary(reading => reading.Check))];
        int recorded = 0;
        outcomeOn = [.. round.Phases.Select(phase => phase.Ancillas.ToDictionary(use => use.Qubit, _ => recorded++))];
    }

    /// <param name="round">The round.</param>
    /// <param name="memory">The basis in which the logical qubits are prepared and read.</param>
    /// <param name="rounds">At least 1.</param>
    /// <param name="hasReset">Without reset a root carries its state on, so it counts as a data qubit too.</param>
    public static Protocol Build(MidCycleRound round, Basis memory, int rounds, bool hasReset)
    {
        var builder = new MidCycleProtocol(round, memory);
        builder.AddFlags();
        foreach (IGrouping<Basis, Stabilizer> ofBasis in round.Code.Stabilizers.GroupBy(s => s.Basis))
        {
            foreach ((int index, Stabilizer stabilizer) in ofBasis.Index())
            {
                builder.AddStabilizer(stabilizer, index);
            }
        }

        foreach ((int index, ImmutableArray<int> logical) in round.Code.Logicals[(int)memory].Index())
        {
            builder.AddLogical(logical, index);
        }

        ImmutableArray<QubitBasis> data = [.. builder.held.Select(qubit => new QubitBasis(qubit, memory))];
        ImmutableArray<Flow> flows = [.. builder.closed.OrderBy(flow => flow.Measurements[^1]), .. builder.carried];
        var repeated = new Segment("round", [.. builder.Layers()], flows)
        {
            Repeats = rounds,
            DataQubits = hasReset ? builder.held : round.Code.Qubits,
        };
        return new Protocol(
        [
            new Segment("prepare", [new Preparation(data)], [.. builder.prepared]),
            repeated,
            new Segment("readout", [new Measurement(data)], [.. builder.read]),
        ]);
    }

    private IEnumerable<Layer> Layers()
    {
        static QubitBasis InItsBasis(AncillaUse use) => new(use.Qubit, use.Basis);
        foreach ((int step, Phase phase) in round.Phases.Index())
        {
            yield return new Preparation([.. round.Prepared(step).Select(InItsBasis)]);
            foreach (ImmutableArray<Cnot> gates in phase.Layers)
            {
                yield return new CnotLayer(gates);
            }

            yield return new Measurement([.. phase.Ancillas.Select(InItsBasis)]);
        }
    }

    private void AddFlags()
    {
        foreach ((int step, Phase phase) in round.Phases.Index())
        {
            foreach (AncillaUse use in phase.Ancillas.Where(use => use.Role == Role.Flag))
            {
                var flag = DetectorCoordinates.Flag(use.Qubit, step, round: 0, isZ: use.Basis == Basis.Z);
                closed.Add(new Flow([], null, [outcomeOn[step][use.Qubit]]) { Detector = flag });
            }
        }
    }

    /// <summary>
    /// A root is reset once it is measured, so an operator that acts on it takes in its outcome. That is all that a
    /// folded check is; only where a bridge measured a pair does an outcome also open the next detector.
    /// </summary>
    private void AddStabilizer(Stabilizer stabilizer, int index)
    {
        int colour = round.Code.Checks[stabilizer.Checks[0]].Colour ?? 0;
        var at = DetectorCoordinates.Check(index, round: 0, isZ: stabilizer.Basis == Basis.Z, colour);
        PauliOperator? between = AtBoundary(stabilizer.Name, stabilizer.Basis, stabilizer.Qubits);
        ImmutableArray<PauliOperator> inputs = between is null ? [] : [between];
        List<int> outcomes = [];
        for (int step = 0; step < round.Steps.Length; step++)
        {
            outcomes.AddRange(RootOutcomes(step, stabilizer.Basis, stabilizer.Qubits));
            if (stabilizer.Checks.All(readings[step].ContainsKey))
            {
                int[] ofBridges =
                [
                    .. stabilizer.Checks.Select(check => readings[step][check])
                        .Where(reading => reading.Pair is not null).Select(reading => outcomeOn[step][reading.Qubit]),
                ];
                outcomes.AddRange(ofBridges);
                closed.Add(new Flow(inputs, null, [.. outcomes.Order()]) { Detector = at with { Y = step } });
                (inputs, outcomes) = ([], [.. ofBridges]);
            }
        }

        if (between is null)
        {
            return;
        }

        carried.Add(new Flow([], between, [.. outcomes.Order()]));
        if (stabilizer.Basis == memory)
        {
            prepared.Add(new Flow([], between, []));
            read.Add(new Flow([between], null, Readout(between)) { Detector = at });
        }
    }

    private void AddLogical(ImmutableArray<int> qubits, int index)
    {
        PauliOperator logical = AtBoundary($"logical {memory}{index}", memory, qubits)!;
        IEnumerable<int> outcomes =
            Enumerable.Range(0, round.Steps.Length).SelectMany(step => RootOutcomes(step, memory, qubits));
        prepared.Add(new Flow([], logical, []) { Observable = index });
        carried.Add(new Flow([logical], logical, [.. outcomes.Order()]) { Observable = index });
        read.Add(new Flow([logical], null, Readout(logical)) { Observable = index });
    }

    /// <summary>An operator's part on the qubits that wait between rounds; null if it has none.</summary>
    private PauliOperator? AtBoundary(string name, Basis basis, ImmutableArray<int> qubits)
    {
        int[] waiting = [.. round.Steps[^1].Folded(basis, qubits).Except(roots[^1])];
        return waiting.Length == 0 ? null : new PauliOperator(name, basis, waiting);
    }

    private IEnumerable<int> RootOutcomes(int step, Basis basis, ImmutableArray<int> qubits) =>
        round.Steps[step].Folded(basis, qubits).Where(roots[step].Contains).Select(root => outcomeOn[step][root]);

    private ImmutableArray<int> Readout(PauliOperator pauli) => [.. pauli.Qubits.Select(q => held.BinarySearch(q))];
}
