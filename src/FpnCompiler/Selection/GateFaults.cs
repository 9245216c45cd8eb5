using System.Runtime.InteropServices;
using FpnCompiler.Algorithms;
using FpnCompiler.Codes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Selection;

/// <summary>What a fault does in one memory.</summary>
/// <param name="Edge">A linear hash of the check detectors and the observables that it flips.</param>
/// <param name="Flags">The flags of its gadget that it raises, as a mask.</param>
internal readonly record struct Symptom(ulong Edge, ulong Flags = 0)
{
    /// <summary>A stabilizer's detector, by its index in its basis, in this round or the next.</summary>
    public static Symptom Of(int stabilizer, bool isNext) =>
        new(SplitMix.At(~(ulong)((2 * stabilizer) + (isNext ? 1 : 0))));

    public static Symptom operator ^(Symptom a, Symptom b) => new(a.Edge ^ b.Edge, a.Flags ^ b.Flags);
}

/// <summary>
/// The symptoms of the faults of one gadget's CNOTs in a round of one phase.
/// They depend on the times of that gadget and of those that it crosses, and on no others.
/// </summary>
internal sealed class GateFaults
{
    private readonly PhaseProblem problem;
    private readonly Basis memory;
    private readonly Dictionary<int, int> stabilizerOf;
    private readonly TimedCnot[][] cnotsOf;

    // For each data qubit, the gates by which checks of the memory's basis read it. Null for an ancilla.
    private readonly List<(int Gate, int Stabilizer)>?[] readers;

    // For a data qubit, the observables that an error on it flips; for an ancilla, all its symptom.
    private readonly Symptom[] symptoms;
    private readonly List<TimedCnot> cnots = [];

    public GateFaults(Network network, PhaseProblem problem, Basis memory)
    {
        (this.problem, this.memory) = (problem, memory);
        stabilizerOf = network.Code.Stabilizers.Where(stabilizer => stabilizer.Basis == memory).Index()
            .ToDictionary(stabilizer => stabilizer.Item.Checks[0], stabilizer => stabilizer.Index);
        cnotsOf = [.. problem.Gates.Select(gate => gate.Cnots(0).ToArray())];
        symptoms = new Symptom[network.Qubits()[^1] + 1];
        readers = new List<(int, int)>?[symptoms.Length];
        foreach (int qubit in network.DataQubits)
        {
            readers[qubit] = [];
        }

        foreach ((int gate, RoutedCnot what) in problem.Gates.Index())
        {
            if (what.Basis == memory && what.Move.Kind == MoveKind.Contact)
            {
                readers[what.Move.Far]!.Add((gate, stabilizerOf[problem.Gadgets[problem.GadgetOf[gate]].Check]));
            }
        }

        foreach ((int observable, ImmutableArray<int> logical) in network.Code.Logicals(memory).Index())
        {
            foreach (int qubit in logical)
            {
                symptoms[network.DataQubits[qubit]] ^= new Symptom(SplitMix.At((ulong)observable));
            }
        }
    }

    /// <summary>Three for each CNOT: an error on its control, on its target, and on both.</summary>
    public Symptom[] Of(int gadget, int[] times)
    {
        cnots.Clear();
        foreach (int gate in problem.GatesOf[gadget])
        {
            foreach (TimedCnot part in cnotsOf[gate])
            {
                cnots.Add(part with { Layer = part.Layer + times[gate] });
            }
        }

        // The ancillas' symptoms are carried back from their measurement.
        cnots.Sort((a, b) => b.Layer - a.Layer);
        SetFinalSymptoms(problem.Gadgets[gadget]);
        var faults = new Symptom[3 * cnots.Count];
        for (int i = 0; i < cnots.Count; i++)
        {
            (int layer, (int control, int target)) = cnots[i];
            Symptom onControl = After(layer, control, times);
            Symptom onTarget = After(layer, target, times);
            (faults[3 * i], faults[(3 * i) + 1], faults[(3 * i) + 2]) = (onControl, onTarget, onControl ^ onTarget);
            int spreading = memory == Basis.X ? target : control;
            if (readers[spreading] is null)
            {
                symptoms[spreading] = onControl ^ onTarget;
            }
        }

        return faults;
    }

    private void SetFinalSymptoms(Gadget gadget)
    {
        foreach ((_, (int control, int target)) in cnots)
        {
            symptoms[control] = readers[control] is null ? default : symptoms[control];
            symptoms[target] = readers[target] is null ? default : symptoms[target];
        }

        if (stabilizerOf.TryGetValue(gadget.Check, out int own))
        {
            symptoms[gadget.Root] = Symptom.Of(own, isNext: false) ^ Symptom.Of(own, isNext: true);
            return;
        }

        foreach ((int index, Link link) in gadget.Links.Index())
        {
            symptoms[link.Child] = new Symptom(Edge: 0, Flags: 1UL << index);
        }
    }

    private Symptom After(int layer, int qubit, int[] times)
    {
        Symptom symptom = symptoms[qubit];
        foreach ((int gate, int stabilizer) in CollectionsMarshal.AsSpan(readers[qubit]))
        {
            symptom ^= Symptom.Of(stabilizer, isNext: times[gate] <= layer);
        }

        return symptom;
    }
}
