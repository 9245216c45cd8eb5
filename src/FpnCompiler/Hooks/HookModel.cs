using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Distance;
using FpnCompiler.Codes;

namespace FpnCompiler.Hooks;

/// <summary>
/// The errors of one Pauli type with time summed out: a fault on each data qubit, and the hook errors of that basis'
/// gadgets. Any undetected logical error of the circuit sums to one here that is no heavier, whatever the number of
/// rounds. Only stabilizers detect, so those of a subsystem code are its dressed logical errors.
/// </summary>
internal sealed class HookModel(CssCode code, Basis basis) : IErrorModel
{
    private const int MostSets = 2048;

    private readonly List<(GadgetError Hook, int[] Qubits, int[] FlagDetectors)> hooks = [];
    private int detectorCount = code.Stabilizers.Length;

    public int HookCount => hooks.Count;

    /// <summary>The model of an editor's gadgets as they are now.</summary>
    public static HookModel Of(CssCode code, Basis basis, IGadgetEditor editor)
    {
        var model = new HookModel(code, basis);
        foreach (int gadget in editor.Risky(basis))
        {
            model.AddGadget(gadget, editor.Qubits(gadget), [.. editor.SingleFaults(gadget)]);
        }

        return model;
    }

    /// <summary>For each qubit of the code, the stabilizers that detect an error of this type on it.</summary>
    public static ILookup<int, int> DetectorsAt(CssCode code, Basis basis) =>
        Supports.ByQubit(code.Stabilizers.Select(stabilizer => stabilizer.Basis == basis ? [] : stabilizer.Qubits));

    /// <summary>Adds the hook errors of a gadget on these qubits of the code. Each flag is a detector.</summary>
    public void AddGadget(int gadget, ImmutableArray<int> qubits, IReadOnlyList<HookError> own)
    {
        List<int> flags = [.. own.SelectMany(hook => hook.Flags).Distinct()];
        foreach (HookError hook in own)
        {
            int[] raised = [.. hook.Flags.Select(flag => detectorCount + flags.IndexOf(flag)).Order()];
            hooks.Add((new GadgetError(gadget, hook.Data), [.. HookErrors.Select(qubits, hook.Data)], raised));
        }

        detectorCount += flags.Count;
    }

    public (ImmutableArray<LightLogical> Found, bool ProvenNone) LighterThan(int weight, long work)
    {
        ILookup<int, int> detectorsAt = DetectorsAt(code, basis);
        ILookup<int, int> observablesAt = Supports.ByQubit(code.Logicals(basis.Dual()));
        var matrix = new FaultMatrix(detectorCount, code.K);
        void AddFault(int[] qubits, int[] flags) => matrix.Add(
            [.. Supports.Flipped(detectorsAt, qubits), .. flags], Supports.Flipped(observablesAt, qubits).AsSpan());
        for (int qubit = 0; qubit < code.N; qubit++)
        {
            AddFault([qubit], []);
        }

        hooks.ForEach(hook => AddFault(hook.Qubits, hook.FlagDetectors));
        var search = new LightSetSearch(new ProjectionChain(matrix), weight - 1, MostSets, new WorkBudget(work));
        LightLogicals found = search.Run();
        LightLogical Split(ImmutableArray<int> set) =>
            new([.. set.Where(f => f < code.N)], [.. set.Where(f => f >= code.N).Select(f => hooks[f - code.N].Hook)]);
        return ([.. found.Sets.Select(Split)], found.ProvenNone);
    }
}
