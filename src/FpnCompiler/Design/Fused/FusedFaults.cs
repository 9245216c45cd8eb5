using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Algorithms.Distance;
using FpnCompiler.Analysis;
using FpnCompiler.Analysis.Distance;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Protocols;

namespace FpnCompiler.Design.Fused;

/// <summary>An undetected logical error of a memory, which any gate order with all these prefixes has.</summary>
internal sealed record LightError(Basis Memory, int Weight, ImmutableArray<RunPrefix> Prefixes);

/// <summary>
/// The faults of a fused memory, each with the prefixes that it depends on. Time cannot just be summed out, as it
/// is for separate phases: a misread parity qubit that flips the Pauli frame would then pass for a heavy data error.
/// </summary>
internal sealed class FusedFaults
{
    private const int MostErrors = 256;

    private readonly FusedCircuit circuit;
    private readonly int[] times;
    private readonly Basis memory;
    private readonly bool hasReset;
    private readonly bool hasHadamards;
    private readonly ILookup<int, int> gatesIn;
    private readonly List<DetectorCoordinates> detectors = [];
    private readonly Dictionary<ulong, Located> faults = [];

    // A symptom is a set of parities: the observables, and then the detectors.
    private readonly PauliFrame symptoms = new();

    /// <param name="circuit">The gates.</param>
    /// <param name="times">The layer of each.</param>
    /// <param name="target">The hardware; only whether it can reset matters.</param>
    /// <param name="memory">The basis of the memory.</param>
    /// <param name="rounds">Its rounds.</param>
    public FusedFaults(FusedCircuit circuit, int[] times, Target target, Basis memory, int rounds)
    {
        (this.circuit, this.times, this.memory, hasReset) = (circuit, times, memory, target.HasReset);
        hasHadamards = circuit.Hadamards.Any();
        gatesIn = Enumerable.Range(0, times.Length).ToLookup(gate => times[gate]);
        Protocol protocol = circuit.ToDesign(times, target).Memory(memory, rounds);
        ChainedSegment[] runs =
        [
            .. FlowChain.Of(hasReset ? protocol : ResetRemoval.Run(protocol))
                .SelectMany(run => Enumerable.Repeat(run, run.Segment.Repeats)),
        ];
        var outcomes = new Stack<ImmutableArray<int>>(ParitiesOfOutcomes(runs));
        foreach (ChainedSegment run in Enumerable.Reverse(runs))
        {
            Rewind(run.Segment, outcomes);
        }
    }

    private int ObservableCount => circuit.Network.Code.K;

    /// <summary>Logical errors of fewer than <paramref name="weight"/> faults, lightest first.</summary>
    /// <param name="weight">The bound.</param>
    /// <param name="work">The budget, as in <see cref="DistanceOptions.Work"/>.</param>
    public List<LightError> LighterThan(int weight, long work)
    {
        Located[] columns = [.. faults.Values.OrderBy(fault => fault.Prefixes.Length)];
        var matrix = new FaultMatrix(detectors.Count, ObservableCount);
        foreach (ImmutableArray<int> symptom in columns.Select(fault => fault.Symptom))
        {
            matrix.Add(
                [.. symptom.Where(parity => parity >= ObservableCount).Select(parity => parity - ObservableCount)],
                [.. symptom.Where(parity => parity < ObservableCount)]);
        }

        // Errors are sought without the other basis and without time first, and count only if they lift to the whole.
        bool IsKept(DetectorCoordinates at) => at.IsZ is null || at.IsZ == (memory == Basis.Z);
        var chain = new ProjectionChain(
            matrix,
            DetectorGroups.Keeping([.. detectors.Select(IsKept)]),
            DetectorGroups.OverTime(detectors.Where(IsKept).Select(at => at.ToArguments())));
        LightLogicals found = new LightSetSearch(chain, weight - 1, MostErrors, new WorkBudget(work)).Run();
        LightError ToError(ImmutableArray<int> set) =>
            new(memory, set.Length, [.. set.SelectMany(fault => columns[fault].Prefixes).Distinct()]);
        return [.. found.Sets.Select(ToError)];
    }

    /// <summary>Numbers the detectors, and gives the parities that hold each outcome of the experiment.</summary>
    private List<ImmutableArray<int>> ParitiesOfOutcomes(ChainedSegment[] runs)
    {
        List<ImmutableArray<int>> holders = [];
        int round = 0;
        foreach ((Segment segment, ImmutableArray<OutcomeParity> parities) in runs)
        {
            int start = holders.Count;
            holders.AddRange(Enumerable.Repeat(ImmutableArray<int>.Empty, segment.MeasurementCount));
            foreach ((Flow flow, ImmutableArray<int> positions) in parities)
            {
                int parity = flow.Observable ?? ObservableCount + detectors.Count;
                if (flow.Detector is { } at)
                {
                    detectors.Add(at with { Round = round });
                }

                foreach (int position in positions)
                {
                    holders[start + position] = SparseMatrix.Sum([.. holders[start + position], parity]);
                }
            }

            round += segment.IsRound ? 1 : 0;
        }

        return holders;
    }

    /// <summary>Takes the symptoms back through a segment, and adds its faults on the way.</summary>
    private void Rewind(Segment segment, Stack<ImmutableArray<int>> outcomes)
    {
        int time = segment.Layers.OfType<CnotLayer>().Count();
        foreach (Layer layer in segment.Layers.Reverse())
        {
            switch (layer)
            {
                case Measurement measurement:
                    foreach ((int qubit, Basis basis) in measurement.Qubits.Reverse())
                    {
                        ImmutableArray<int> misread = outcomes.Pop();
                        Add(new Located(misread, []));
                        symptoms.Restart(qubit, basis.Dual(), symptoms[qubit, Basis.X]);
                        symptoms.Add(qubit, basis.Dual(), misread);
                    }

                    break;
                case CnotLayer cnots:
                    time--;
                    foreach (int gate in gatesIn[time])
                    {
                        AddFaultsAfter(gate);
                    }

                    symptoms.ApplyCnots(cnots.Gates);
                    break;
                case HadamardLayer hadamards:
                    symptoms.ApplyHadamards(hadamards.Qubits);
                    break;
                case Preparation preparation:
                    foreach ((int qubit, Basis basis) in preparation.Qubits)
                    {
                        ImmutableArray<int> flipped = symptoms[qubit, basis.Dual()];
                        Add(new Located(flipped, []));
                        symptoms.Restart(qubit, Basis.X, hasReset ? [] : flipped);
                    }

                    break;
            }
        }
    }

    private void AddFaultsAfter(int gate)
    {
        (int control, int target) = circuit.Gates[gate].Cnot;
        Located[] xErrors = Errors(gate, Basis.X, spreadsFrom: control, staysOn: target);
        Located[] zErrors = Errors(gate, Basis.Z, spreadsFrom: target, staysOn: control);
        foreach (Located error in xErrors.Concat(zErrors))
        {
            Add(error);
        }

        // Without an H, X and Z errors never meet in a detector, so a fault with both parts adds nothing.
        foreach (Located x in hasHadamards ? xErrors : [])
        {
            foreach (Located z in zErrors)
            {
                ImmutableArray<int> symptom = SparseMatrix.Sum([.. x.Symptom, .. z.Symptom]);
                Add(new Located(symptom, [.. x.Prefixes, .. z.Prefixes]));
            }
        }
    }

    /// <summary>The three errors of one type after a gate. That on both qubits is one on the first before it.</summary>
    private Located[] Errors(int gate, Basis type, int spreadsFrom, int staysOn)
    {
        ImmutableArray<RunPrefix> Before(int layer) =>
            RunPrefix.Before(circuit.RunOf(gate, spreadsFrom), layer, times) is { } prefix ? [prefix] : [];
        return
        [
            new Located(symptoms[staysOn, type], []),
            new Located(symptoms[spreadsFrom, type], Before(times[gate] + 1)),
            new Located(symptoms.Sum([staysOn, spreadsFrom], type), Before(times[gate])),
        ];
    }

    /// <summary>Of the faults with one symptom, keeps that which depends least on the gate order.</summary>
    private void Add(Located fault)
    {
        ulong hash = SplitMix.HashOfSet(fault.Symptom.AsSpan());
        bool isSimplest =
            !faults.TryGetValue(hash, out Located? known) || fault.Prefixes.Length < known.Prefixes.Length;
        if (isSimplest && !fault.Symptom.IsEmpty)
        {
            faults[hash] = fault;
        }
    }

    private sealed record Located(ImmutableArray<int> Symptom, ImmutableArray<RunPrefix> Prefixes);
}
