using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Finds the bases and flags of a model from its faults.</summary>
internal sealed class RoleInference(DetectorErrorModel dem, DetectorBases parts)
{
    // How many times likelier a flag's hyperedges must be than its edges. The lenient ratio can mistake a check of a
    // small code for a flag, so its result stands only if it leaves almost none of the odd hyperedges that flags would
    // explain.
    private const double LenientRatio = 1, StrictRatio = 3;
    private const double NegligibleShare = 0.02;

    private readonly DetectorRoles bases = Bases(dem, parts);
    private readonly bool[] possible = FiringAlone(dem);

    private FlagSearch Search => field ??= new FlagSearch(bases, possible);

    /// <summary>The roles by the faults alone.</summary>
    public DetectorRoles FromFaults()
    {
        // A detector that sees a logical error all by itself is taken for a check.
        bool[] isCandidate = [.. possible];
        IEnumerable<Fault> alone = dem.Faults.Where(fault => fault is { Probability: > 0, Detectors.Length: 1 });
        foreach (Fault fault in alone.Where(fault => !fault.Observables.IsEmpty))
        {
            isCandidate[fault.Detectors[0]] = false;
        }

        DetectorRoles lenient = WithFlags(Search.Take(isCandidate, LenientRatio));
        return !lenient.HasFlags || lenient.OddHyperedgeShare < NegligibleShare
            ? lenient
            : WithFlags(Search.Take(isCandidate, StrictRatio));
    }

    /// <summary>
    /// The labelled roles if each of their flags behaves as one. Otherwise, inferred bases and the flags that do.
    /// </summary>
    public DetectorRoles FromLabels(DetectorRoles labelled)
    {
        bool[] marked = labelled.Flags;
        bool[] isFlag = Search.TakeAllButChecks([.. marked.Select((mark, d) => mark && possible[d])]);

        // The other basis only gives hints, and it is common there for a true flag to have nothing but edges.
        bool agree = Enumerable.Range(0, marked.Length)
            .All(d => !marked[d] || isFlag[d] || (possible[d] && !bases.IsObserved(bases.Basis(d))));
        return agree && labelled.KeepsObservablesApart() ? labelled : WithFlags(isFlag);
    }

    /// <summary>
    /// For each detector, whether it can be misread, being all that some fault flips, or else never fires.
    /// </summary>
    public static bool[] FiringAlone(DetectorErrorModel dem)
    {
        bool[] fires = new bool[dem.DetectorCount], firesAlone = new bool[dem.DetectorCount];
        foreach (Fault fault in dem.Faults)
        {
            foreach (int detector in fault.Probability > 0 ? fault.Detectors : [])
            {
                fires[detector] = true;
                firesAlone[detector] |= fault.Detectors.Length == 1 && fault.Observables.IsEmpty;
            }
        }

        return [.. firesAlone.Select((alone, d) => alone || !fires[d])];
    }

    /// <summary>
    /// Basis 0 guards all observables, or only the first and its like if the other basis guards some too.
    /// </summary>
    private static DetectorRoles Bases(DetectorErrorModel dem, DetectorBases parts)
    {
        bool[] observed = parts.Observed(), first = parts.Observed(observable: 0);
        int unobserved = observed.Count(false), guardingOthers = first.Count(false) - unobserved;
        if (guardingOthers > unobserved
            && DetectorRoles.WithBases(dem, Numbered(first), new bool[first.Length]) is { } both
            && both.KeepsObservablesApart())
        {
            return both;
        }

        return DetectorRoles.ObservedIn(dem, Numbered(observed));

        static int[] Numbered(bool[] inBasisZero) => Array.ConvertAll(inBasisZero, isIn => isIn ? 0 : 1);
    }

    /// <summary>A flag that shares its part with no check, as a herald does, may bear on either basis.</summary>
    private DetectorRoles WithFlags(bool[] isFlag)
    {
        HashSet<int> withChecks = [.. Enumerable.Range(0, isFlag.Length).Where(d => !isFlag[d]).Select(parts.PartOf)];
        return bases.WithFlags(isFlag, hasBasis: flag => withChecks.Contains(parts.PartOf(flag)));
    }
}
