using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Colour;

/// <summary>The faults of one basis that flip the same checks and observables, whatever their flags.</summary>
/// <param name="Checks">The detectors it flips.</param>
/// <param name="Faces">The syndrome of the data error that it leaves behind.</param>
/// <param name="Observables">The observables it flips.</param>
/// <param name="IsQubit">Whether that error is a single qubit's: one to three faces of distinct colours, and the usual observables.</param>
internal readonly record struct FaultClass(ImmutableArray<int> Checks, int[] Faces, ImmutableArray<int> Observables, bool IsQubit)
{
    /// <summary>Whether it spreads to several qubits. The edges of such a class are the paper's flag edges.</summary>
    public bool IsHook => !IsQubit && (Faces.Length > 0 || !Observables.IsEmpty);
}

/// <summary>The classes of one basis, and their odds given the flags.</summary>
internal sealed class FaultClasses
{
    public FaultClasses(ColouredChecks basis)
    {
        var sets = new IndexSets();
        var numbers = new Dictionary<(int, int), int>();
        List<FaultClass> classes = [];
        List<FlaggedFault> flagged = [];
        foreach (ProjectedFault fault in basis.Faults)
        {
            (int, int) key = (sets.NumberOf(fault.Checks), sets.NumberOf(fault.Observables));
            if (numbers.TryAdd(key, classes.Count))
            {
                int[] faces = basis.Flatten(fault.Checks);
                bool isQubit = faces.Length > 0 && faces.DistinctBy(face => basis.Colours[face]).Count() == faces.Length;
                classes.Add(new FaultClass(fault.Checks, faces, fault.Observables, isQubit));
            }

            flagged.Add(new FlaggedFault(fault.Probability, fault.Flags, [numbers[key]]));
        }

        Flags = new FlagTable(basis.Colours.Length, classes.Count, flagged);
        FlagOnly = FlagOnlyFault.Among(basis.Faults, [.. flagged.Select(fault => fault.Targets[0])]);

        // In a small code a hook can have a qubit's syndrome and differ from it by a logical operator. The likelier is the qubit.
        Qubits = [.. Enumerable.Range(0, classes.Count).Where(c => classes[c].IsQubit)
            .OrderByDescending(c => Flags.QuietOdds[c]).DistinctBy(c => sets.NumberOf(classes[c].Faces))];
        var usual = Qubits.ToDictionary(c => sets.NumberOf(classes[c].Faces), c => classes[c].Observables);
        All = [.. classes.Select(c => c with { IsQubit = c.IsQubit && c.Observables.SequenceEqual(usual[sets.NumberOf(c.Faces)]) })];
    }

    public FaultClass[] All { get; }

    /// <summary>For each qubit, its likeliest class.</summary>
    public int[] Qubits { get; }

    public FlagOnlyFault[] FlagOnly { get; }

    /// <summary>Its targets are the classes.</summary>
    public FlagTable Flags { get; }
}
