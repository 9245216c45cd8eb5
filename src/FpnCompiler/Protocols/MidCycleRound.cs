using FpnCompiler.Codes;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Protocols;

/// <summary>
/// A round of contractions (McEwen, Bacon and Gidney, arXiv:2302.02192). Each step folds some checks onto single
/// qubits, measures those, and unfolds them again.
/// </summary>
/// <param name="Code">The code that the qubits hold between two steps.</param>
/// <param name="Steps">Together they measure every check. The round begins and ends with the last one folded.</param>
/// <param name="Phases">For each step, the physical gates that unfold the step before and fold this one.</param>
internal sealed record MidCycleRound(
    MidCycleCode Code, ImmutableArray<ContractionStep> Steps, ImmutableArray<Phase> Phases)
{
    /// <summary>The qubits of the code that wait while a step is measured, ascending.</summary>
    public ImmutableArray<int> Held(ContractionStep step) => [.. Code.Qubits.Except(step.Roots.Select(r => r.Qubit))];

    /// <summary>The qubits that a step starts afresh: the roots of the step before, and its own bridges.</summary>
    public IEnumerable<AncillaUse> Prepared(int step)
    {
        bool IsOfCode(AncillaUse use) => Code.Qubits.BinarySearch(use.Qubit) >= 0;
        IEnumerable<AncillaUse> oldRoots = Phases[step > 0 ? step - 1 : ^1].Ancillas.Where(IsOfCode);
        return oldRoots.Concat(Phases[step].Ancillas.Where(use => !IsOfCode(use)));
    }

    /// <summary>The same round with its qubits numbered from 0 without gaps. It must have no bridges.</summary>
    public MidCycleRound Renumbered()
    {
        int Number(int qubit) => Code.Qubits.BinarySearch(qubit);
        Cnot OfGate(Cnot gate) => new(Number(gate.Control), Number(gate.Target));
        ImmutableArray<ImmutableArray<Cnot>> Moved(ImmutableArray<ImmutableArray<Cnot>> layers) =>
            [.. layers.Select(layer => layer.Select(OfGate).ToImmutableArray())];
        ContractionStep OfStep(ContractionStep step) =>
            new(Moved(step.Layers), [.. step.Readings.Select(read => read with { Qubit = Number(read.Qubit) })]);
        Phase OfPhase(Phase phase) =>
            new([.. phase.Ancillas.Select(use => use with { Qubit = Number(use.Qubit) })], Moved(phase.Layers));
        return new MidCycleRound(Code.Renamed(Number), [.. Steps.Select(OfStep)], [.. Phases.Select(OfPhase)]);
    }
}

/// <summary>A CSS code or subsystem code whose operators list physical qubits, ascending.</summary>
/// <param name="Qubits">All its qubits.</param>
/// <param name="Checks">The operators that are measured.</param>
/// <param name="Stabilizers">The products of checks that have detectors.</param>
/// <param name="Logicals">The bare logical operators, by basis.</param>
internal sealed record MidCycleCode(
    ImmutableArray<int> Qubits,
    ImmutableArray<Check> Checks,
    ImmutableArray<Stabilizer> Stabilizers,
    ImmutableArray<ImmutableArray<ImmutableArray<int>>> Logicals)
{
    /// <summary>A code, with each of its qubits on the given physical one.</summary>
    public static MidCycleCode Of(CssCode code, Func<int, int> physical) => new MidCycleCode(
        [.. Enumerable.Range(0, code.N)],
        [.. code.Checks.Select(check => check with { Steps = [] })],
        code.Stabilizers,
        [code.Logicals(Basis.X), code.Logicals(Basis.Z)]).Renamed(physical);

    public MidCycleCode Renamed(Func<int, int> name)
    {
        ImmutableArray<int> Moved(ImmutableArray<int> qubits) => [.. qubits.Select(name).Order()];
        return new MidCycleCode(
            Moved(Qubits),
            [.. Checks.Select(check => check with { Qubits = Moved(check.Qubits) })],
            [.. Stabilizers.Select(stabilizer => stabilizer with { Qubits = Moved(stabilizer.Qubits) })],
            [.. Logicals.Select(ofBasis => ofBasis.Select(Moved).ToImmutableArray())]);
    }

    /// <summary>The same code with one more qubit, which joins a check and has a last check of weight 1.</summary>
    public MidCycleCode Extended(int check, int qubit)
    {
        var own = new Check(Checks[check].Basis, [qubit]) { Name = $"{Checks[check].Name}'" };
        ImmutableArray<int> Joined(ImmutableArray<int> qubits) => qubits.Add(qubit).Sort();
        IEnumerable<Stabilizer> stabilizers =
            Stabilizers.Select(s => s.Checks.Contains(check) ? s with { Qubits = Joined(s.Qubits) } : s);
        return this with
        {
            Qubits = Joined(Qubits),
            Checks = Checks.SetItem(check, Checks[check] with { Qubits = Joined(Checks[check].Qubits) }).Add(own),
            Stabilizers = [.. stabilizers, new Stabilizer(own.Basis, own.Qubits, [Checks.Length]) { Name = own.Name }],
        };
    }
}

/// <summary>One step of a mid-cycle round.</summary>
/// <param name="Layers">The CNOTs that fold its checks, on the qubits of the code and so without bridges.</param>
/// <param name="Readings">The checks that it measures.</param>
internal sealed record ContractionStep(ImmutableArray<ImmutableArray<Cnot>> Layers, ImmutableArray<Reading> Readings)
{
    private readonly Dictionary<int, Cnot>[] gateAt =
    [
        .. Layers.Select(layer => layer.SelectMany(gate => new[] { (gate.Control, gate), (gate.Target, gate) })
            .ToDictionary()),
    ];

    /// <summary>The readings of checks that are folded onto a qubit of the code.</summary>
    public IEnumerable<Reading> Roots => Readings.Where(reading => reading.Pair is null);

    /// <summary>The qubits on which an operator of the code acts once the layers have run, ascending.</summary>
    public ImmutableArray<int> Folded(Basis basis, ImmutableArray<int> qubits)
    {
        HashSet<int> support = [.. qubits];
        foreach (Dictionary<int, Cnot> layer in gateAt)
        {
            foreach (int qubit in support.ToArray())
            {
                if (layer.TryGetValue(qubit, out Cnot gate) && Spread(gate, basis) is var (from, to)
                    && from == qubit && !support.Remove(to))
                {
                    support.Add(to);
                }
            }
        }

        return [.. support.Order()];
    }

    /// <summary>A CNOT copies X from its control to its target, and Z the other way.</summary>
    public static (int From, int To) Spread(Cnot gate, Basis basis) =>
        basis == Basis.X ? (gate.Control, gate.Target) : (gate.Target, gate.Control);
}

/// <summary>The measurement of a folded check.</summary>
/// <param name="Check">Its index into the code's checks.</param>
/// <param name="Qubit">Its root; or the bridge that measures it, if it is folded only as far as a pair.</param>
/// <param name="Pair">That pair, or null.</param>
internal readonly record struct Reading(int Check, int Qubit, (int A, int B)? Pair = null);
