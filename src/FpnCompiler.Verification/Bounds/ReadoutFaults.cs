using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Bounds;

/// <summary>
/// What a wrong result of each qubit's last measurement flips, and which fault of the model has just that effect. On
/// the data qubits of a memory these are the code's own errors, so a logical operator is a set of them.
/// </summary>
internal sealed class ReadoutFaults
{
    private readonly Dictionary<int, Symptoms> symptomsOf;
    private readonly Dictionary<int, int> faultOf = [];

    public ReadoutFaults(Circuit circuit, DetectorErrorModel dem)
    {
        symptomsOf = FindSymptoms(circuit, LastMeasurements(circuit));
        ILookup<ulong, int> qubitsByHash =
            symptomsOf.Keys.ToLookup(qubit => SplitMix.HashOfSet(symptomsOf[qubit].Detectors.AsSpan()));
        foreach ((int index, Fault fault) in dem.Faults.Index().Where(fault => fault.Item.Probability > 0))
        {
            foreach (int qubit in qubitsByHash[SplitMix.HashOfSet(fault.Detectors.AsSpan())])
            {
                Symptoms symptoms = symptomsOf[qubit];
                if (symptoms.Detectors.SequenceEqual(fault.Detectors)
                    && symptoms.Observables.SequenceEqual(fault.Observables))
                {
                    faultOf.TryAdd(qubit, index);
                }
            }
        }
    }

    /// <summary>The indices of all such faults, ascending.</summary>
    public int[] Faults => [.. faultOf.Values.Distinct().Order()];

    public Symptoms SymptomsOf(int qubit) => symptomsOf.GetValueOrDefault(qubit, new Symptoms([], []));

    /// <summary>
    /// The faults that together flip the results of these qubits; null if the noise does not allow one of them.
    /// </summary>
    public ImmutableArray<int>? FaultsOf(IEnumerable<int> qubits)
    {
        int[] noticed = [.. qubits.Where(qubit => SymptomsOf(qubit) is not { Detectors: [], Observables: [] })];
        return Array.TrueForAll(noticed, faultOf.ContainsKey)
            ? SparseMatrix.Sum(noticed.Select(qubit => faultOf[qubit]))
            : null;
    }

    /// <summary>The qubit of each measurement that is the last of that qubit, by its index in the record.</summary>
    private static Dictionary<int, int> LastMeasurements(Circuit circuit)
    {
        Dictionary<int, int> lastOf = [];
        int measured = 0;
        foreach (Instruction instruction in circuit.Flattened())
        {
            bool measuresQubits = instruction.Gate is { Kind: GateKind.Measure or GateKind.MeasureReset, Arity: 1 };
            for (int i = 0; measuresQubits && i < instruction.Targets.Length; i++)
            {
                lastOf[instruction.Targets[i].Value] = measured + i;
            }

            measured += instruction.MeasurementCount;
        }

        return lastOf.ToDictionary(last => last.Value, last => last.Key);
    }

    private static Dictionary<int, Symptoms> FindSymptoms(Circuit circuit, Dictionary<int, int> qubitOfMeasurement)
    {
        var flips = qubitOfMeasurement.Values.ToDictionary(
            qubit => qubit, _ => (Detectors: new List<int>(), Observables: new List<int>()));
        int measured = 0;
        int detector = 0;
        foreach (Instruction instruction in circuit.Flattened())
        {
            measured += instruction.MeasurementCount;
            if (instruction.Gate == Gate.Detector)
            {
                QubitsReadBy(instruction).ForEach(qubit => flips[qubit].Detectors.Add(detector));
                detector++;
            }
            else if (instruction.Gate == Gate.ObservableInclude)
            {
                QubitsReadBy(instruction).ForEach(qubit => flips[qubit].Observables.Add((int)instruction.Arguments[0]));
            }
        }

        return flips.ToDictionary(
            flip => flip.Key,
            flip => new Symptoms(SparseMatrix.Sum(flip.Value.Detectors), SparseMatrix.Sum(flip.Value.Observables)));

        List<int> QubitsReadBy(Instruction parity) => [.. parity.Targets
            .Where(target => target.Kind == TargetKind.Record)
            .Select(target => qubitOfMeasurement.GetValueOrDefault(measured + target.Value, -1))
            .Where(qubit => qubit >= 0)];
    }
}
