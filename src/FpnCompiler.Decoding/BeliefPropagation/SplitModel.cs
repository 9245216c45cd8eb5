using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>A DEM as the memory's basis, the other basis, and the faults that tie the two. Read-only.</summary>
internal sealed class SplitModel
{
    // The factor on the odds of a fault on both bases when the other basis' decoding did not find its part.
    private const double UnseenShare = 0.1;

    // A half is rare if its fault is this many times likelier than it is alone.
    private const double RareHalf = 10;
    private const double LeastFactor = 0.01;

    // Summing out a flag leaves out the pairs of faults that cancel on it. That does harm where its other faults are
    // this many times likelier than its misreading. For a compiled flag the ratio is up to about 4.
    private const double MostOddsOverMisreading = 6;

    public SplitModel(ModelStructure structure)
    {
        DetectorCount = structure.Dem.DetectorCount;
        var faults = new SymptomTable();
        foreach (Fault fault in structure.Dem.Faults.Where(fault => fault.Probability > 0 && !fault.Detectors.IsEmpty))
        {
            faults.Add([.. fault.Detectors], [.. fault.Observables], Probabilities.Odds(fault.Probability));
        }

        bool[] inMemory = structure.Bases.Observed();
        bool[] inOther = Array.ConvertAll(inMemory, memory => !memory);
        bool[] seenByBoth = [.. faults.Detectors.Select(seen => seen.Any(d => inMemory[d]) && seen.Any(d => inOther[d]))];

        double[] loneOdds = LoneOdds(structure, faults);
        Other = new BasisModel(faults, inOther, loneOdds, withObservables: false, _ => 1);
        OddsAlone = new double[Other.Symptoms.Length];
        for (int f = 0; f < faults.Count; f++)
        {
            if (!seenByBoth[f] && Other.SymptomOfFault[f] >= 0)
            {
                OddsAlone[Other.SymptomOfFault[f]] += faults.Odds[f];
            }
        }

        Memory = new BasisModel(faults, inMemory, loneOdds, withObservables: true, UnseenFactor);
        Partners = new Groups<(int, int)>(Other.Symptoms.Length, Enumerable.Range(0, faults.Count).Where(f => seenByBoth[f])
            .Select(f => (Other.SymptomOfFault[f], (Memory.SymptomOfFault[f], Weight.Of(faults.Odds[f])))));

        // A fault's other half goes unseen when another fault cancels it, which is harder if that half is rare by
        // itself.
        double UnseenFactor(int f) => seenByBoth[f]
            ? UnseenShare * Math.Clamp(RareHalf * OddsAlone[Other.SymptomOfFault[f]] / faults.Odds[f], LeastFactor, 1)
            : 1;
    }

    public int DetectorCount { get; }

    /// <summary>The basis whose faults flip the observables: every detector, if the DEM does not split.</summary>
    public BasisModel Memory { get; }

    public BasisModel Other { get; }

    /// <summary>For each symptom of the other basis, the odds that it happens with no sign in the memory's basis.</summary>
    public double[] OddsAlone { get; }

    /// <summary>For each symptom of the other basis, the faults that also have a symptom in the memory's basis.</summary>
    public Groups<(int Symptom, int Weight)> Partners { get; }

    public bool IsFlag(int detector) =>
        Array.BinarySearch(Memory.Flags, detector) >= 0 || Array.BinarySearch(Other.Flags, detector) >= 0;

    /// <summary>
    /// The odds of misreading each flag that is summed out, and 0 for every other detector. That is faster than keeping
    /// it as a check, but not exact, so only marked flags are.
    /// </summary>
    private static double[] LoneOdds(ModelStructure structure, SymptomTable faults)
    {
        double[] lone = new double[structure.Dem.DetectorCount], others = new double[lone.Length];
        if (structure is not { Labelled.HasFlags: true, CheckedLabels: { } roles })
        {
            return lone;
        }

        for (int f = 0; f < faults.Count; f++)
        {
            double[] totals = faults.Detectors[f] is [_] && faults.Observables[f] is [] ? lone : others;
            foreach (int detector in faults.Detectors[f])
            {
                totals[detector] += faults.Odds[f];
            }
        }

        return [.. lone.Select((odds, d) => roles.IsFlag(d) && others[d] <= MostOddsOverMisreading * odds ? odds : 0)];
    }
}
