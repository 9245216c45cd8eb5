using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Verification.Structure;

/// <summary>
/// What makes a circuit a memory of the network's mid-cycle code. While a step is measured, the qubits that wait hold
/// that code as the step folds it: the next detector of each stabilizer, and each observable, stands for exactly its
/// folded operator on them, and no other for anything. A stabilizer has a detector in each step that reads its checks.
/// </summary>
internal sealed class MidCycleRequirement
{
    private readonly Network network;
    private readonly DeclaredStep[] steps;
    private readonly Parities parities;
    private readonly Basis memory;

    // Boundary i comes before the i-th step of the experiment, and the last before the readout.
    private readonly List<Boundary> boundaries = [];
    private readonly ILookup<((int Stabilizer, int Round)? Claim, double? Step), int> detectors;

    private MidCycleRequirement(Network network, Parities parities, Basis memory, int rounds)
    {
        (this.network, steps, this.parities, this.memory) = (network, network.Steps!, parities, memory);
        detectors = Enumerable.Range(0, parities.DetectorCount)
            .ToLookup(index => (parities.Claim(index), DetectorCoordinates.Parse(parities[index].Coordinates)?.Y));
        int[][] waiting = Array.ConvertAll(steps, step => step.Waiting(network.DataQubits));
        int recorded = 0;
        for (int i = 0; i <= rounds * steps.Length; i++)
        {
            (int round, int step) = Math.DivRem(i, steps.Length);
            boundaries.Add(new Boundary(recorded) { Round = round, Step = step, Qubits = waiting[StepBefore(i)] });
            recorded += steps[step].Measured.Length;
        }
    }

    /// <inheritdoc cref="MemoryRequirement.Of"/>
    public static (Boundary[]? Boundaries, string? Fault) Of(
        Network network, Parities parities, Basis memory, int rounds, int measurements)
    {
        long expected = ((long)rounds * network.Steps!.Sum(step => step.Measured.Length)) + network.HeldQubits.Length;
        if (rounds < 1 || measurements != expected)
        {
            return (null, $"it has {measurements} measurements, and {rounds} rounds and a readout have {expected}");
        }

        int[][] logicals = network.Logicals(memory);
        if (logicals.Length != parities.ObservableCount)
        {
            return (null, $"there are {parities.ObservableCount} observables for {logicals.Length} logical qubits");
        }

        var requirement = new MidCycleRequirement(network, parities, memory, rounds);
        foreach ((int index, int[] logical) in logicals.Index())
        {
            NamedOperator[] folded = requirement.Waiting(new Check(memory, [.. logical]) { Name = $"L{index}" });
            requirement.Carry(parities.DetectorCount + index, folded, 0, requirement.boundaries.Count - 1);
        }

        string? fault = requirement.Misread() ?? Enumerable.Range(0, network.Stabilizers.Length)
            .Select(requirement.AddDetectors).FirstOrDefault(missing => missing is not null);
        return (fault is null ? [.. requirement.boundaries] : null, fault);
    }

    private int StepBefore(int boundary) => (boundary + steps.Length - 1) % steps.Length;

    private ImmutableArray<int> Folded(Check check, DeclaredStep step) =>
        step.Folded(check.Basis, check.Qubits.Select(qubit => network.DataQubits[qubit]));

    /// <summary>For each step, an operator's part on the qubits that wait.</summary>
    private NamedOperator[] Waiting(Check check) =>
        Array.ConvertAll(steps, step => new NamedOperator(check.Name, check.Basis, step.Waiting(Folded(check, step))));

    private void Carry(int parity, NamedOperator[] waiting, int first, int last)
    {
        for (int boundary = first; boundary <= last; boundary++)
        {
            boundaries[boundary].Multiply(parity, waiting[StepBefore(boundary)]);
        }
    }

    private string? Misread() => (
        from step in steps.Index()
        from reading in step.Item.Readings
        let check = network.Checks[reading.Key]
        where !Folded(check, step.Item).SequenceEqual(reading.Value.Folded.Order())
        select $"phase {step.Index} does not fold check {check.Name} onto the qubits that it is read from"
    ).FirstOrDefault();

    /// <summary>
    /// Enters a stabilizer's detectors in the boundaries that they span; gives what is wrong, or null.
    /// </summary>
    private string? AddDetectors(int index)
    {
        Check stabilizer = network.Stabilizers[index];
        int[] factors = network.Factors[index];
        NamedOperator[] waiting = Waiting(stabilizer);
        bool[] reads = Array.ConvertAll(steps, step => factors.All(step.Readings.ContainsKey));
        if (!reads.Contains(true))
        {
            return $"no phase reads all the checks of {stabilizer.Name}";
        }

        // The preparation and the readout tell of the memory's basis alone, and a root is prepared in its own.
        bool isAllRoots = waiting[^1].Qubits.Length == 0;
        int since = 0;
        foreach ((int i, Boundary boundary) in boundaries.Index())
        {
            bool isReadout = i == boundaries.Count - 1;
            if (isReadout ? stabilizer.Basis != memory || isAllRoots : !reads[boundary.Step])
            {
                continue;
            }

            int[] found = [.. detectors[((index, boundary.Round), boundary.Step)]];
            int OutcomeOf(int check) => boundary.MeasurementsBefore + steps[boundary.Step].Readings[check].Outcome;
            int[] outcomes = isReadout ? [] : Array.ConvertAll(factors, OutcomeOf);
            bool isRandom = since == 0 && stabilizer.Basis != memory && !isAllRoots;
            if (!isRandom && !found.Any(detector => outcomes.All(parities[detector].Bits.Contains)))
            {
                return $"check {stabilizer.Name} has no detector on its outcomes "
                    + $"in round {boundary.Round}, phase {boundary.Step}";
            }

            Array.ForEach(found, detector => Carry(detector, waiting, since, i));
            since = i + 1;
        }

        return null;
    }
}
