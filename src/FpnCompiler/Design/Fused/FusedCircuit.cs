using FpnCompiler.Codes;
using FpnCompiler.Networks;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Fused;

/// <summary>A CNOT, and the phase that it came from.</summary>
internal readonly record struct PhasedCnot(Cnot Cnot, int Phase);

/// <summary>
/// Successive gates on a qubit that is the control of all of them or the target of all, so that they commute.
/// </summary>
/// <param name="Qubit">The qubit.</param>
/// <param name="Gates">Indices of the gates, in the order that the phases gave them.</param>
/// <param name="FollowsHadamard">Whether an H stands between the qubit's run before and this one.</param>
internal sealed record GateRun(int Qubit, ImmutableArray<int> Gates, bool FollowsHadamard);

/// <summary>
/// A round without the measurements and resets between its phases, as gates that have no times yet. Any times that keep
/// each qubit's runs in order give the same Clifford circuit, and so the same flows; only the hook errors differ.
/// </summary>
internal sealed class FusedCircuit
{
    private readonly RoundSchedule unfused;
    private readonly Dictionary<(int Phase, int Qubit), Basis> basisOf;
    private readonly Dictionary<(int Gate, int Qubit), GateRun> runOf = [];
    private readonly FusedOutcomes outcomes;
    private readonly ImmutableArray<AncillaUse> ancillas;

    /// <param name="network">Gadgets of which no two have the same root.</param>
    /// <param name="unfused">Their round, phase by phase.</param>
    public FusedCircuit(Network network, RoundSchedule unfused)
    {
        (Network, this.unfused) = (network, unfused);
        outcomes = new FusedOutcomes(network.Code, unfused);
        basisOf = unfused.Phases.SelectMany((phase, index) => phase.Ancillas.Select(use => (Phase: index, Use: use)))
            .ToDictionary(entry => (entry.Phase, entry.Use.Qubit), entry => entry.Use.Basis);
        Gates = UncancelledGates();
        RunsOf = Gates.SelectMany((gate, index) => Ends(gate).Select(qubit => (Qubit: qubit, Gate: index)))
            .GroupBy(end => end.Qubit, end => end.Gate)
            .ToImmutableSortedDictionary(gates => gates.Key, gates => SplitIntoRuns(gates.Key, [.. gates]));
        foreach (GateRun run in Runs)
        {
            foreach (int gate in run.Gates)
            {
                runOf[(gate, run.Qubit)] = run;
            }
        }

        ancillas =
        [
            .. unfused.Phases.SelectMany(phase => phase.Ancillas).GroupBy(use => use.Qubit).OrderBy(uses => uses.Key)
                .Select(uses => uses.MinBy(use => use.Role) with { Basis = FirstBasis(uses.First()) }),
        ];
    }

    public Network Network { get; }

    /// <summary>The gates, in the order that the phases gave them.</summary>
    public ImmutableArray<PhasedCnot> Gates { get; }

    /// <summary>Each qubit's runs, in time order.</summary>
    public ImmutableSortedDictionary<int, ImmutableArray<GateRun>> RunsOf { get; }

    public IEnumerable<GateRun> Runs => RunsOf.Values.SelectMany(runs => runs);

    /// <summary>The runs on either side of each H.</summary>
    public IEnumerable<(GateRun Before, GateRun After)> Hadamards =>
        RunsOf.Values.SelectMany(runs => runs.Zip(runs.Skip(1))).Where(pair => pair.Second.FollowsHadamard);

    /// <summary>The most gates on one qubit.</summary>
    public int DepthLowerBound => RunsOf.Values.Max(runs => runs.Sum(run => run.Gates.Length));

    public static int Depth(int[] times) => times.Max() + 1;

    public GateRun RunOf(int gate, int qubit) => runOf[(gate, qubit)];

    /// <summary>The earliest layer of each gate, if every qubit keeps the order that the phases gave it.</summary>
    public int[] TimesInGivenOrder()
    {
        int[] times = new int[Gates.Length];
        Dictionary<int, int> freeFrom = [];
        foreach ((int index, ((int control, int target), _)) in Gates.Index())
        {
            times[index] = Math.Max(freeFrom.GetValueOrDefault(control), freeFrom.GetValueOrDefault(target));
            freeFrom[control] = freeFrom[target] = times[index] + 1;
        }

        return times;
    }

    /// <param name="times">The layer of each gate. No layer may be empty.</param>
    /// <param name="target">The hardware.</param>
    public FusedDesign ToDesign(int[] times, Target target)
    {
        ImmutableArray<ImmutableArray<Cnot>> layers =
        [
            .. Gates.Zip(times).GroupBy(gate => gate.Second, gate => gate.First.Cnot).OrderBy(layer => layer.Key)
                .Select(layer => layer.OrderBy(cnot => cnot.Control).ToImmutableArray()),
        ];
        var phase = new Phase(ancillas, layers) { Hadamards = HadamardLayers(times) };
        var round = new ScheduledRound(new RoundSchedule(Network.DataQubits, [phase]), DepthLowerBound);
        return new FusedDesign(Network, round, outcomes, target);
    }

    /// <summary>The fewest steps that hold all the H gates.</summary>
    public int HadamardSteps(int[] times) => HadamardLayers(times).Count(qubits => !qubits.IsEmpty);

    private static int[] Ends(PhasedCnot gate) => [gate.Cnot.Control, gate.Cnot.Target];

    /// <summary>
    /// Each H may stand anywhere between two runs. A step of one-qubit gates takes time, so they go into as few as can
    /// be: the H that is due first takes along all that are ready.
    /// </summary>
    private ImmutableArray<ImmutableArray<int>> HadamardLayers(int[] times)
    {
        var windows =
            from pair in Hadamards
            let due = pair.After.Gates.Min(gate => times[gate])
            orderby due
            select (pair.Before.Qubit, Ready: pair.Before.Gates.Max(gate => times[gate]) + 1, Due: due);
        List<(int Layer, int Qubit)> placed = [];
        foreach ((int qubit, int ready, int due) in windows)
        {
            bool joinsLast = placed.Count > 0 && placed[^1].Layer >= ready;
            placed.Add((joinsLast ? placed[^1].Layer : due, qubit));
        }

        ILookup<int, int> before = placed.ToLookup(hadamard => hadamard.Layer, hadamard => hadamard.Qubit);
        int layers = placed.Count == 0 ? 0 : Depth(times);
        return [.. Enumerable.Range(0, layers).Select(layer => before[layer].Order().ToImmutableArray())];
    }

    /// <summary>
    /// The gates of all phases, without the pairs that cancel once no measurement parts them. Where one tree serves
    /// an X and then a Z check, the link between the two roots is such a pair.
    /// </summary>
    private ImmutableArray<PhasedCnot> UncancelledGates()
    {
        PhasedCnot[] gates =
        [
            .. unfused.Phases.SelectMany(
                (phase, index) => phase.Layers.SelectMany(layer => layer).Select(cnot => new PhasedCnot(cnot, index))),
        ];
        Dictionary<int, List<int>> keptOn =
            gates.SelectMany(Ends).Distinct().ToDictionary(q => q, _ => new List<int>());
        foreach ((int index, PhasedCnot gate) in gates.Index())
        {
            IEnumerable<int> Reachable(int qubit) =>
                Enumerable.Reverse(keptOn[qubit]).TakeWhile(earlier => CommuteOn(qubit, gates[earlier], gate));
            int twin = Reachable(gate.Cnot.Control).Intersect(Reachable(gate.Cnot.Target))
                .FirstOrDefault(earlier => gates[earlier].Phase < gate.Phase, -1);
            foreach (int qubit in Ends(gate))
            {
                if (!keptOn[qubit].Remove(twin))
                {
                    keptOn[qubit].Add(index);
                }
            }
        }

        return [.. keptOn.Values.SelectMany(kept => kept).Distinct().Order().Select(index => gates[index])];
    }

    private ImmutableArray<GateRun> SplitIntoRuns(int qubit, int[] gates)
    {
        List<GateRun> runs = [new GateRun(qubit, [gates[0]], FollowsHadamard: false)];
        foreach ((int last, int gate) in gates.Zip(gates.Skip(1)))
        {
            if (CommuteOn(qubit, Gates[last], Gates[gate]))
            {
                runs[^1] = runs[^1] with { Gates = runs[^1].Gates.Add(gate) };
            }
            else
            {
                runs.Add(new GateRun(qubit, [gate], ChangesBasis(qubit, Gates[last], Gates[gate])));
            }
        }

        return [.. runs];
    }

    private bool CommuteOn(int qubit, PhasedCnot first, PhasedCnot second) =>
        (first.Cnot.Control == qubit) == (second.Cnot.Control == qubit) && !ChangesBasis(qubit, first, second);

    /// <summary>Whether the qubit is an ancilla that rests in different bases in the phases of two gates.</summary>
    private bool ChangesBasis(int qubit, PhasedCnot first, PhasedCnot second) =>
        basisOf.GetValueOrDefault((first.Phase, qubit)) != basisOf.GetValueOrDefault((second.Phase, qubit));

    /// <summary>The basis of an ancilla at its first gate. Those of its first use may all have cancelled.</summary>
    private Basis FirstBasis(AncillaUse use) => RunsOf.TryGetValue(use.Qubit, out ImmutableArray<GateRun> runs)
        ? basisOf[(Gates[runs[0].Gates[0]].Phase, use.Qubit)]
        : use.Basis;
}
