using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Protocols;

namespace FpnCompiler.Lowering;

/// <summary>
/// Places detectors and observables after measurement steps. A detector follows its latest outcome. An observable takes
/// in an outcome after the phase that starts from it, which is where it flips the Pauli frame, or else when the round
/// ends.
/// </summary>
internal sealed class Annotator
{
    // Positions in the record count each distinct round once.
    private readonly Dictionary<int, int> lastOutcome = [];
    private readonly HashSet<int> startedFrom = [];
    private readonly Queue<(DetectorCoordinates At, ImmutableArray<int> Outcomes)> detectors = [];
    private readonly SortedDictionary<int, ImmutableArray<int>> observables = [];
    private int recorded;

    public void BeginRound(ImmutableArray<OutcomeParity> parities)
    {
        foreach ((Flow flow, ImmutableArray<int> relative) in parities)
        {
            ImmutableArray<int> outcomes = [.. relative.Select(position => recorded + position)];
            if (flow.Observable is { } index)
            {
                observables[index] = SparseMatrix.Sum([.. observables.GetValueOrDefault(index, []), .. outcomes]);
            }
            else
            {
                detectors.Enqueue((flow.Detector!.Value, outcomes));
            }
        }
    }

    public void Prepared(IEnumerable<int> qubits) =>
        startedFrom.UnionWith(qubits.Where(lastOutcome.ContainsKey).Select(qubit => lastOutcome[qubit]));

    /// <summary>The annotations after a step that measures these qubits.</summary>
    public ImmutableArray<Instruction> Measured(IEnumerable<int> qubits, bool endsRound)
    {
        foreach (int qubit in qubits)
        {
            lastOutcome[qubit] = recorded++;
        }

        List<Instruction> annotations = [];
        while (detectors.TryPeek(out var detector) && detector.Outcomes.All(position => position < recorded))
        {
            annotations.Add(Annotation(Gate.Detector, detector.Outcomes, detector.At.ToArguments()));
            detectors.Dequeue();
        }

        foreach ((int index, ImmutableArray<int> pending) in observables.ToArray())
        {
            ImmutableArray<int> due = endsRound ? pending : [.. pending.Where(startedFrom.Contains)];
            if (!due.IsEmpty)
            {
                annotations.Add(Annotation(Gate.ObservableInclude, due, [index]));
                observables[index] = [.. pending.Except(due)];
            }
        }

        startedFrom.Clear();
        return [.. annotations];
    }

    private Instruction Annotation(Gate gate, ImmutableArray<int> outcomes, ImmutableArray<double> arguments) =>
        new(gate, [.. outcomes.Select(position => GateTarget.Record(position - recorded))], arguments);
}
