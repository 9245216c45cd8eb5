using System.Runtime.InteropServices;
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

    // What each fault flips in each basis, where that is a possible flag and something more. They are packed, since a
    // large model has millions.
    private readonly List<double> probabilities = [];
    private readonly List<int> starts = [0];
    private readonly List<int> flipped = [];
    private readonly Groups<int> faultsOf;

    /// <param name="bases">Each detector's basis, with no flags.</param>
    /// <param name="isPossible">The detectors that any search may take as candidates.</param>
    public FlagSearch(DetectorRoles bases, bool[] isPossible)
    {
        this.bases = bases;
        List<(int Detector, int Fault)> incidences = [];
        List<int> checks = [];
        foreach (Fault fault in bases.Dem.Faults)
        {
            for (int basis = 0; basis < 2 && fault.Probability > 0; basis++)
            {
                bases.CollectChecks(fault.Detectors, basis, checks);
                int before = incidences.Count;
                foreach (int detector in checks)
                {
                    if (checks.Count > 1 && isPossible[detector])
                    {
                        incidences.Add((detector, probabilities.Count));
                    }
                }

                if (incidences.Count > before)
                {
                    probabilities.Add(fault.Probability);
                    flipped.AddRange(CollectionsMarshal.AsSpan(checks));
                    starts.Add(flipped.Count);
                }
            }
        }

        faultsOf = new Groups<int>(isPossible.Length, incidences);
    }

    /// <summary>
    /// Takes the heralds, and the candidates whose hyperedges are likelier than their edges by more than a ratio.
    /// </summary>
    public bool[] Take(bool[] isCandidate, double ratio)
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
    public bool[] TakeAllButChecks(bool[] isCandidate)
    {
        bool[] needed = Take(isCandidate, ratio: 0), isFlag = [.. isCandidate];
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
            faultsOf[candidate].ToArray().SelectMany(f => DetectorsOf(f).ToArray());
    }

    private ReadOnlySpan<int> DetectorsOf(int fault) =>
        CollectionsMarshal.AsSpan(flipped)[starts[fault]..starts[fault + 1]];

    /// <summary>
    /// A herald lies outside the observed basis, and tells of one qubit, so its faults there are all alike.
    /// </summary>
    private bool IsHerald(int candidate)
    {
        int[] own = [.. faultsOf[candidate]];
        return !bases.IsObserved(bases.Basis(candidate))
            && own.All(f => DetectorsOf(f).SequenceEqual(DetectorsOf(own[0])));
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
            foreach (int detector in DetectorsOf(f))
            {
                left += isFlag[detector] ? 0 : 1;
            }

            all += probabilities[f];
            hyperedges += left > 2 ? probabilities[f] : 0;
            edges += left == 2 ? probabilities[f] : 0;
        }

        return (hyperedges, edges, all);
    }
}
