using System.Runtime.InteropServices;
using FpnCompiler.Algorithms;
using FpnCompiler.Codes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Selection;

/// <summary>
/// The symptoms, as <see cref="EdgeValues"/> knows them, of the faults of one gadget's CNOTs in a round of one phase.
/// They depend on the times of that gadget and of those that it crosses, and on no others.
/// </summary>
internal sealed class GateFaults
{
    private static readonly ulong AnyFlag = SplitMix.At(ulong.MaxValue / 2);

    private readonly PhaseProblem problem;
    private readonly Basis memory;
    private readonly Dictionary<int, int> stabilizerOf;
    private readonly TimedCnot[][] cnotsOf;

    // For each data qubit, the gates by which checks of the memory's basis read it. Null for an ancilla.
    private readonly List<(int Gate, int Stabilizer)>?[] readers;

    // For a data qubit, the observables that an error on it flips; for an ancilla, all its symptom.
    private readonly ulong[] symptoms;
    private readonly List<TimedCnot> cnots = [];

    public GateFaults(Network network, PhaseProblem problem, Basis memory)
    {
        (this.problem, this.memory) = (problem, memory);
        stabilizerOf = network.Code.Stabilizers.Where(stabilizer => stabilizer.Basis == memory).Index()
            .ToDictionary(stabilizer => stabilizer.Item.Checks[0], stabilizer => stabilizer.Index);
        cnotsOf = [.. problem.Gates.Select(gate => gate.Cnots(0).ToArray())];
        symptoms = new ulong[network.Qubits()[^1] + 1];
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
                symptoms[network.DataQubits[qubit]] ^= SplitMix.At((ulong)observable);
            }
        }
    }

    /// <summary>Three for each CNOT: an error on its control, on its target, and on both.</summary>
    public ulong[] Of(int gadget, int[] times)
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
        ulong[] faults = new ulong[3 * cnots.Count];
        for (int i = 0; i < cnots.Count; i++)
        {
            (int layer, (int control, int target)) = cnots[i];
            (ulong onControl, ulong onTarget) = (After(layer, control, times), After(layer, target, times));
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
            symptoms[control] = readers[control] is null ? 0 : symptoms[control];
            symptoms[target] = readers[target] is null ? 0 : symptoms[target];
        }

        if (stabilizerOf.TryGetValue(gadget.Check, out int own))
        {
            symptoms[gadget.Root] = EdgeValues.Detector(own, isNext: false) ^ EdgeValues.Detector(own, isNext: true);
            return;
        }

        foreach (Link link in gadget.Links)
        {
            symptoms[link.Child] = AnyFlag + (ulong)link.Child;
        }
    }

    private ulong After(int layer, int qubit, int[] times)
    {
        ulong symptom = symptoms[qubit];
        foreach ((int gate, int stabilizer) in CollectionsMarshal.AsSpan(readers[qubit]))
        {
            symptom ^= EdgeValues.Detector(stabilizer, isNext: times[gate] <= layer);
        }

        return symptom;
    }
}
