using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// Tells flags from checks. A flag can be misread, and so fires alone; its other faults are mostly edges of its basis
/// with the flag added. A check at a boundary fires alone too, but its other faults are mostly edges themselves. Flags
/// are taken greedily, those most often in hyperedges first.
/// </summary>
internal sealed class FlagSearch
{
    private readonly DetectorRoles bases;
    private readonly bool[] isCandidate;

    // What each fault flips in each basis, where that is a candidate and something more.
    private readonly (double Probability, int Basis, ImmutableArray<int> Detectors)[] faults;
    private readonly Groups<int> faultsOf;

    /// <param name="dem">The model.</param>
    /// <param name="bases">Each detector's basis, with no flags.</param>
    /// <param name="isCandidate">The detectors that may be flags.</param>
    public FlagSearch(DetectorErrorModel dem, DetectorRoles bases, bool[] isCandidate)
    {
        this.bases = bases;
        this.isCandidate = isCandidate;
        Func<int, bool> mayBeFlag = detector => isCandidate[detector];
        faults = [.. bases.ChecksByBasis(dem.Faults.Where(fault => fault.Detectors.Any(mayBeFlag)))
            .Where(fault => fault.Checks.Length > 1 && fault.Checks.Any(mayBeFlag))];
        faultsOf = new Groups<int>(
            dem.DetectorCount, faults.SelectMany((fault, f) => fault.Detectors.Where(mayBeFlag).Select(d => (d, f))));
    }

    /// <summary>
    /// Takes the heralds, and the candidates whose hyperedges are likelier than their edges by more than a ratio.
    /// </summary>
    public bool[] Take(double ratio)
    {
        bool[] isFlag = new bool[isCandidate.Length];
        var queue = new PriorityQueue<int, (double MinusShare, int Detector)>();
        foreach (int detector in Enumerable.Range(0, isFlag.Length).Where(d => isCandidate[d]))
        {
            isFlag[detector] = IsHerald(detector);
            queue.Enqueue(detector, (-1, detector));
        }

        // Shares only fall, so a candidate whose share is still what it was when queued is the best.
        while (queue.TryDequeue(out int detector, out (double MinusShare, int) queued))
        {
            (double hyperedges, double edges, double all) = Totals(detector, isFlag);
            if (hyperedges > 0 && hyperedges / all < -queued.MinusShare)
            {
                queue.Enqueue(detector, (-hyperedges / all, detector));
            }
            else if (hyperedges > ratio * edges)
            {
                isFlag[detector] = true;
            }
        }

        return isFlag;
    }

    /// <summary>
    /// Takes every candidate but those that a graph can hold as nodes, and that are joined to its checks.
    /// </summary>
    public bool[] TakeAllButChecks()
    {
        bool[] needed = Take(ratio: 0), isFlag = [.. isCandidate];
        var checks = new Queue<int>(Enumerable.Range(0, isFlag.Length)
            .Where(d => isCandidate[d] && !needed[d] && Neighbours(d).Any(other => !isCandidate[other])));
        while (checks.TryDequeue(out int check))
        {
            foreach (int other in isFlag[check] ? Neighbours(check).Where(d => isFlag[d] && !needed[d]) : [])
            {
                checks.Enqueue(other);
            }

            isFlag[check] = false;
        }

        return isFlag;

        IEnumerable<int> Neighbours(int candidate) =>
            faultsOf[candidate].ToArray().SelectMany(f => faults[f].Detectors);
    }

    /// <summary>
    /// A herald lies outside the observed basis, and tells of one qubit, so its faults there are all alike.
    /// </summary>
    private bool IsHerald(int candidate)
    {
        int[] own = [.. faultsOf[candidate]];
        return !bases.IsObserved(bases.Basis(candidate))
            && own.All(f => faults[f].Detectors.SequenceEqual(faults[own[0]].Detectors));
    }

    /// <summary>
    /// The total probability of a candidate's faults of each kind, leaving out the flags taken so far.
    /// </summary>
    private (double Hyperedges, double Edges, double All) Totals(int candidate, bool[] isFlag)
    {
        double hyperedges = 0, edges = 0, all = 0;
        foreach (int f in faultsOf[candidate])
        {
            int left = 0;
            foreach (int detector in faults[f].Detectors)
            {
                left += isFlag[detector] ? 0 : 1;
            }

            all += faults[f].Probability;
            hyperedges += left > 2 ? faults[f].Probability : 0;
            edges += left == 2 ? faults[f].Probability : 0;
        }

        return (hyperedges, edges, all);
    }
}
