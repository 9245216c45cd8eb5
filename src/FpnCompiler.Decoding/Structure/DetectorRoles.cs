using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// What each detector of a model is: a check or a flag, of basis 0 or 1. Where they come from coordinates, 0 is X and 1
/// is Z.
/// </summary>
internal sealed record DetectorRoles(DetectorErrorModel Dem, int[] Bases, bool[] Flags, int[] ObservableBases)
{
    /// <summary>The basis of a flag that may bear on either.</summary>
    public const int Unknown = -1;

    private (double All, double Odd)? shares;

    /// <summary>Each detector's coordinates, if the roles were read from them.</summary>
    public DetectorCoordinates[]? Labels { get; init; }

    /// <summary>Whether the <see cref="Labels"/> give colours.</summary>
    public bool HasColours { get; init; }

    public bool HasFlags => Flags.Contains(true);

    /// <summary>Every detector is a check of basis 0.</summary>
    public static DetectorRoles OneBasis(DetectorErrorModel dem) => ObservedIn(dem, new int[dem.DetectorCount]);

    /// <summary>Checks of the given bases, of which basis 0 guards every observable.</summary>
    public static DetectorRoles ObservedIn(DetectorErrorModel dem, int[] bases) =>
        new(dem, bases, new bool[dem.DetectorCount], new int[dem.ObservableCount]);

    /// <summary>Finds each observable's basis. Null if checks of both bases guard one.</summary>
    public static DetectorRoles? WithBases(DetectorErrorModel dem, int[] bases, bool[] isFlag)
    {
        var roles = new DetectorRoles(dem, bases, isFlag, new int[dem.ObservableCount]);
        return roles.TryAssignObservables() ? roles : null;
    }

    /// <summary>The same bases with other flags, some of which lose theirs.</summary>
    public DetectorRoles WithFlags(bool[] flags, Func<int, bool> hasBasis) =>
        new(Dem, [.. Bases.Select((basis, d) => !flags[d] || hasBasis(d) ? basis : Unknown)], flags, ObservableBases);

    public bool IsFlag(int detector) => Flags[detector];

    public bool IsCheckOf(int basis, int detector) => !Flags[detector] & (Bases[detector] == basis);

    public int Basis(int detector) => Bases[detector];

    /// <summary>The basis of the checks that see the errors which flip an observable.</summary>
    public int ObservableBasis(int observable) => ObservableBases[observable];

    /// <summary>Whether any observable belongs to a basis.</summary>
    public bool IsObserved(int basis) => ObservableBases.Contains(basis);

    /// <summary>Whether no fault that lies wholly in one basis flips an observable of the other.</summary>
    public bool KeepsObservablesApart() => !Dem.Faults.Any(FlipsAcrossBases);

    /// <summary>
    /// In the bases that have observables, the share of the faults' probability that is on more than two checks.
    /// </summary>
    public double HyperedgeShare => Shares.All;

    /// <summary>The part of <see cref="HyperedgeShare"/> that is on an odd number of checks.</summary>
    public double OddHyperedgeShare => Shares.Odd;

    private (double All, double Odd) Shares => shares ??= MeasureShares();

    /// <summary>For each of some faults, its checks in each basis where it has any.</summary>
    public IEnumerable<(double Probability, int Basis, ImmutableArray<int> Checks)> ChecksByBasis(
        IEnumerable<Fault> faults)
    {
        List<int> checks = [];
        foreach (Fault fault in faults.Where(fault => fault.Probability > 0))
        {
            for (int basis = 0; basis < 2; basis++)
            {
                CollectChecks(fault.Detectors, basis, checks);
                if (checks.Count > 0)
                {
                    bool isWhole = checks.Count == fault.Detectors.Length;
                    yield return (fault.Probability, basis, isWhole ? fault.Detectors : [.. checks]);
                }
            }
        }
    }

    /// <summary>Fills a list with the checks of a basis among some detectors.</summary>
    public void CollectChecks(ImmutableArray<int> detectors, int basis, List<int> checks)
    {
        checks.Clear();
        foreach (int detector in detectors)
        {
            if (IsCheckOf(basis, detector))
            {
                checks.Add(detector);
            }
        }
    }

    /// <summary>The faults as one basis sees them: its checks, flags and observables only, with equal faults merged.</summary>
    public List<ProjectedFault> Project(int basis)
    {
        var sets = new IndexSets();
        var positions = new Dictionary<(int, int, int), int>();
        List<ProjectedFault> projected = [];
        Func<int, bool> isCheck = d => IsCheckOf(basis, d);
        Func<int, bool> isOwnFlag = d => IsFlag(d) && Bases[d] != 1 - basis;
        Func<int, bool> isObservable = o => ObservableBases[o] == basis;
        foreach (Fault fault in Dem.Faults.Where(fault => fault.Probability > 0))
        {
            (int Checks, int Flags, int Observables) key = (
                sets.NumberOf(fault.Detectors, isCheck),
                sets.NumberOf(fault.Detectors, isOwnFlag),
                sets.NumberOf(fault.Observables, isObservable));
            if (positions.TryGetValue(key, out int at))
            {
                double either = Probabilities.Xor(projected[at].Probability, fault.Probability);
                projected[at] = projected[at] with { Probability = either };
            }
            else if (key != default)
            {
                positions.Add(key, projected.Count);
                projected.Add(new ProjectedFault(fault.Probability, sets[key.Checks], sets[key.Flags], sets[key.Observables]));
            }
        }

        return projected;
    }

    private bool FlipsAcrossBases(Fault fault)
    {
        if (fault is not { Probability: > 0, Observables.IsEmpty: false, Detectors: [int first, ..] })
        {
            return false;
        }

        bool isWithinBasis = Bases[first] != Unknown, flipsOther = false;
        foreach (int detector in fault.Detectors)
        {
            isWithinBasis &= Bases[detector] == Bases[first];
        }

        foreach (int observable in fault.Observables)
        {
            flipsOther |= ObservableBases[observable] != Bases[first];
        }

        return isWithinBasis && flipsOther;
    }

    private (double All, double Odd) MeasureShares()
    {
        double total = Probabilities.Tiny, all = 0, odd = 0;
        foreach (int basis in Enumerable.Range(0, 2).Where(IsObserved))
        {
            foreach (Fault fault in Dem.Faults)
            {
                int checks = 0;
                foreach (int detector in fault.Detectors)
                {
                    checks += IsCheckOf(basis, detector) ? 1 : 0;
                }

                total += checks > 0 ? fault.Probability : 0;
                all += checks > 2 ? fault.Probability : 0;
                odd += checks > 2 && checks % 2 == 1 ? fault.Probability : 0;
            }
        }

        return (all / total, odd / total);
    }

    /// <summary>Gives each observable the basis whose checks alone fire in some fault that flips it.</summary>
    private bool TryAssignObservables()
    {
        // A Y error fires only the other basis where its own is blind, so a stray vote proves nothing; a close one does.
        double[,] votes = new double[Dem.ObservableCount, 2];
        foreach (Fault fault in Dem.Faults.Where(fault => !fault.Observables.IsEmpty))
        {
            int seen = 0;
            foreach (int d in fault.Detectors)
            {
                seen |= IsFlag(d) ? 0 : 1 << Bases[d];
            }

            foreach (int observable in seen is 1 or 2 ? fault.Observables : [])
            {
                votes[observable, seen - 1] += fault.Probability;
            }
        }

        for (int o = 0; o < ObservableBases.Length; o++)
        {
            (double x, double z) = (votes[o, 0], votes[o, 1]);
            if (Math.Min(x, z) > Math.Max(x, z) / 2)
            {
                return false;
            }

            ObservableBases[o] = x + z == 0 ? Unknown : x > z ? 0 : 1;
        }

        // An unguarded observable goes with the others, so that every observable has a basis.
        ObservableBases.AsSpan().Replace(Unknown, IsObserved(1) ? 1 : 0);
        return true;
    }
}

/// <summary>A fault as one basis sees it. Checks and flags are detector indices, ascending.</summary>
internal readonly record struct ProjectedFault(
    double Probability, ImmutableArray<int> Checks, ImmutableArray<int> Flags, ImmutableArray<int> Observables);
