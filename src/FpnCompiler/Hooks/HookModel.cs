using FpnCompiler.Algorithms.Distance;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Hooks;

/// <summary>An undetected logical error: data errors, and hook errors by the order in which they were added.</summary>
internal sealed record LightLogical(ImmutableArray<int> DataErrors, ImmutableArray<int> Hooks)
{
    public int Weight => DataErrors.Length + Hooks.Length;
}

/// <summary>
/// The errors of one Pauli type with time summed out: a fault on each data qubit, and the hook errors of that basis'
/// gadgets. Any undetected logical error of the circuit sums to one here that is no heavier, whatever the number of
/// rounds. Only stabilizers detect, so those of a subsystem code are its dressed logical errors.
/// </summary>
internal sealed class HookModel
{
    private const int MostSets = 2048;

    // The search counts faults, so any probability will do.
    private const double AnyProbability = 0.5;

    private readonly CssCode code;
    private readonly ILookup<int, int> detectorsAt;
    private readonly ILookup<int, int> observablesAt;
    private readonly List<Fault> faults = [];
    private int detectorCount;

    /// <param name="code">The code.</param>
    /// <param name="basis">The type of the errors, and of the checks whose gadgets spread them.</param>
    public HookModel(CssCode code, Basis basis)
    {
        this.code = code;
        detectorsAt = DetectorsAt(code, basis);
        observablesAt = Supports.ByQubit(code.Logicals(basis.Dual()));
        detectorCount = code.Stabilizers.Length;
        for (int qubit = 0; qubit < code.N; qubit++)
        {
            AddFault([qubit], []);
        }
    }

    /// <summary>For each qubit of the code, the stabilizers that detect an error of this type on it.</summary>
    public static ILookup<int, int> DetectorsAt(CssCode code, Basis basis) =>
        Supports.ByQubit(code.Stabilizers.Select(stabilizer => stabilizer.Basis == basis ? [] : stabilizer.Qubits));

    /// <summary>
    /// Adds the hook errors of a gadget on these qubits of the code. Each of its flags is a detector.
    /// </summary>
    public void AddGadget(ImmutableArray<int> qubits, IReadOnlyList<HookError> hooks)
    {
        List<int> flags = [.. hooks.SelectMany(hook => hook.Flags).Distinct()];
        foreach (HookError hook in hooks)
        {
            IEnumerable<int> raised = hook.Flags.Select(flag => detectorCount + flags.IndexOf(flag));
            AddFault([.. HookErrors.Select(qubits, hook.Data)], raised);
        }

        detectorCount += flags.Count;
    }

    /// <summary>Logical errors of fewer than <paramref name="weight"/> faults, lightest first.</summary>
    /// <param name="weight">The bound.</param>
    /// <param name="work">The budget, as in <see cref="DistanceOptions.Work"/>.</param>
    public (ImmutableArray<LightLogical> Found, bool ProvenNone) LighterThan(int weight, long work)
    {
        var dem = new DetectorErrorModel(
            [.. faults], [.. Enumerable.Repeat(ImmutableArray<double>.Empty, detectorCount)], code.K);
        LightLogicals found = CircuitDistance.LighterThan(dem, weight, MostSets, new DistanceOptions { Work = work });
        LightLogical Split(ImmutableArray<int> set) =>
            new([.. set.Where(f => f < code.N)], [.. set.Where(f => f >= code.N).Select(f => f - code.N)]);
        return ([.. found.Sets.Select(Split)], found.ProvenNone);
    }

    private void AddFault(int[] qubits, IEnumerable<int> flagDetectors) => faults.Add(new Fault(
        AnyProbability,
        [.. Supports.Flipped(detectorsAt, qubits), .. flagDetectors.Order()],
        Supports.Flipped(observablesAt, qubits)));
}
