using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Hooks;

/// <summary>An undetected logical error: data errors, and hook errors by the order in which they were added.</summary>
internal sealed record LightLogical(ImmutableArray<int> DataErrors, ImmutableArray<int> Hooks);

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
        observablesAt = Incidence(code.Logicals(basis.Dual()).Index());
        detectorCount = code.Stabilizers.Length;
        for (int qubit = 0; qubit < code.N; qubit++)
        {
            AddFault([qubit], []);
        }
    }

    /// <summary>For each qubit of the code, the stabilizers that detect an error of this type on it.</summary>
    public static ILookup<int, int> DetectorsAt(CssCode code, Basis basis) => Incidence(
        code.Stabilizers.Index().Where(entry => entry.Item.Basis != basis).Select(entry => (entry.Index, entry.Item.Qubits)));

    /// <summary>Adds the hook errors of a gadget on these qubits of the code. Each of its flags is a detector.</summary>
    public void AddGadget(ImmutableArray<int> qubits, IReadOnlyList<HookError> hooks)
    {
        List<int> flags = [.. hooks.SelectMany(hook => hook.Flags).Distinct()];
        foreach (HookError hook in hooks)
        {
            AddFault([.. HookErrors.Select(qubits, hook.Data)], hook.Flags.Select(flag => detectorCount + flags.IndexOf(flag)));
        }

        detectorCount += flags.Count;
    }

    /// <summary>Logical errors of fewer than <paramref name="weight"/> faults, lightest first.</summary>
    /// <param name="weight">The bound.</param>
    /// <param name="work">The budget, as in <see cref="DistanceOptions.Work"/>.</param>
    public (ImmutableArray<LightLogical> Found, bool ProvenNone) LighterThan(int weight, long work)
    {
        var dem = new DetectorErrorModel([.. faults], [.. Enumerable.Repeat(ImmutableArray<double>.Empty, detectorCount)], code.K);
        LightLogicals found = CircuitDistance.LighterThan(dem, weight, MostSets, new DistanceOptions { Work = work });
        LightLogical Split(ImmutableArray<int> set) =>
            new([.. set.Where(f => f < code.N)], [.. set.Where(f => f >= code.N).Select(f => f - code.N)]);
        return ([.. found.Sets.Select(Split)], found.ProvenNone);
    }

    /// <summary>The values that occur an odd number of times, ascending.</summary>
    public static ImmutableArray<int> Odd(IEnumerable<int> flips) =>
        [.. flips.CountBy(flip => flip).Where(count => count.Value % 2 == 1).Select(count => count.Key).Order()];

    private static ILookup<int, int> Incidence(IEnumerable<(int Index, ImmutableArray<int> Qubits)> supports) => supports
        .SelectMany(support => support.Qubits.Select(qubit => (qubit, support.Index)))
        .ToLookup(entry => entry.qubit, entry => entry.Index);

    private void AddFault(int[] qubits, IEnumerable<int> flagDetectors) => faults.Add(new Fault(
        AnyProbability,
        Odd(qubits.SelectMany(qubit => detectorsAt[qubit]).Concat(flagDetectors)),
        Odd(qubits.SelectMany(qubit => observablesAt[qubit]))));
}
