using System.Numerics;
using FpnCompiler.Algorithms;

namespace FpnCompiler.Circuits;

/// <summary>
/// Tells the detectors of different bases apart, by the faults alone. Coordinates and <c>^</c> play no part.
/// </summary>
/// <remarks>
/// In a CSS circuit a Y fault is the disjoint union of an X fault and a Z fault. The faults that are no such union
/// therefore keep to one basis, and generate all the others. They connect the detectors into <em>parts</em>. A basis is
/// usually one part, but may be several in a small code. A circuit that is not CSS is usually one part as a whole.
/// </remarks>
/// <param name="parts">Each detector's part.</param>
/// <param name="flipping">
/// Faults that flip observables and lie within one part. Every irreducible fault that flips one is among them.
/// </param>
internal sealed class DetectorBases(int[] parts, List<Fault> flipping)
{
    /// <summary>Takes about linear time. Faults of probability 0 are ignored.</summary>
    public static DetectorBases Infer(DetectorErrorModel dem)
    {
        var faults = new FaultIndex(dem);
        var sets = new DisjointSets(dem.DetectorCount);
        List<Fault> flipping = [];

        // Small faults go first, so that the parts are nearly complete when the many unions are tested.
        foreach (Fault fault in faults.SmallestFirst)
        {
            int first = sets.Find(fault.Detectors[0]);
            ulong inFirst = 0;
            bool spansParts = false;
            foreach (int detector in fault.Detectors)
            {
                bool isInFirst = sets.Find(detector) == first;
                inFirst ^= isInFirst ? SplitMix.At((ulong)detector) : 0;
                spansParts |= !isInFirst;
            }

            if (spansParts && faults.IsUnion(fault, likelyHalf: inFirst))
            {
                continue;
            }

            foreach (int detector in fault.Detectors)
            {
                sets.Join(first, detector);
            }

            if (!fault.Observables.IsEmpty)
            {
                flipping.Add(fault);
            }
        }

        return new DetectorBases([.. Enumerable.Range(0, dem.DetectorCount).Select(sets.Find)], flipping);
    }

    /// <summary>A detector's part, named by its lowest detector.</summary>
    public int PartOf(int detector) => parts[detector];

    /// <summary>
    /// For each detector, whether its part's own faults flip an observable: in a memory, the memory's basis.
    /// </summary>
    public bool[] Observed() => PartsOf(flipping);

    /// <summary>For each detector, whether its part's own faults flip this observable.</summary>
    public bool[] Observed(int observable) => PartsOf(flipping.Where(fault => fault.Observables.Contains(observable)));

    private bool[] PartsOf(IEnumerable<Fault> faults)
    {
        HashSet<int> chosen = [.. faults.Select(fault => parts[fault.Detectors[0]])];
        return Array.ConvertAll(parts, chosen.Contains);
    }

    /// <summary>The detectable faults, found by a linear hash of their symptoms or by their lowest detector.</summary>
    private sealed class FaultIndex
    {
        private readonly HashTable hashes;
        private readonly List<Half>?[] startingAt;

        public FaultIndex(DetectorErrorModel dem)
        {
            SmallestFirst = BySize(dem.Faults);
            hashes = new HashTable(SmallestFirst.Length);
            startingAt = new List<Half>?[dem.DetectorCount];
            foreach (Fault fault in SmallestFirst)
            {
                ulong hash = fault.Symptoms.Hash;
                if (hashes.Add(hash))
                {
                    (startingAt[fault.Detectors[0]] ??= []).Add(new Half(fault.Detectors, hash, Residues(fault)));
                }
            }
        }

        public Fault[] SmallestFirst { get; }

        /// <summary>Whether two other faults share out this one's detectors and add up to its observables.</summary>
        /// <param name="fault">The fault.</param>
        /// <param name="likelyHalf">
        /// The hash of some, not all, of its detectors. That split is tried before any search.
        /// </param>
        public bool IsUnion(Fault fault, ulong likelyHalf)
        {
            ulong whole = fault.Symptoms.Hash, observables = whole ^ SplitMix.HashOfSet(fault.Detectors.AsSpan());
            if (IsHalf(likelyHalf) || IsHalf(likelyHalf ^ observables))
            {
                return true;
            }

            ulong absent = ~Residues(fault);
            foreach (Half half in startingAt[fault.Detectors[0]]!)
            {
                if ((half.Residues & absent) == 0 && half.Detectors.Length < fault.Detectors.Length
                    && !half.Detectors.AsSpan().ContainsAnyExcept(fault.Detectors.AsSpan())
                    && hashes.Contains(whole ^ half.Hash))
                {
                    return true;
                }
            }

            return false;

            bool IsHalf(ulong hash) => hashes.Contains(hash) && hashes.Contains(whole ^ hash);
        }

        private static Fault[] BySize(ImmutableArray<Fault> faults)
        {
            List<List<Fault>> bySize = [];
            foreach (Fault fault in faults.Where(fault => fault.Probability > 0 && !fault.Detectors.IsEmpty))
            {
                while (bySize.Count <= fault.Detectors.Length)
                {
                    bySize.Add([]);
                }

                bySize[fault.Detectors.Length].Add(fault);
            }

            return [.. bySize.SelectMany(size => size)];
        }

        /// <summary>A bit for each detector modulo 64, which rules out most subsets at once.</summary>
        private static ulong Residues(Fault fault)
        {
            ulong residues = 0;
            foreach (int detector in fault.Detectors)
            {
                residues |= 1UL << detector;
            }

            return residues;
        }

        private readonly record struct Half(ImmutableArray<int> Detectors, ulong Hash, ulong Residues);
    }

    /// <summary>A set of hashes other than 0, with one cache miss a look-up where a HashSet has two.</summary>
    private sealed class HashTable(int capacity)
    {
        private readonly ulong[] slots = new ulong[BitOperations.RoundUpToPowerOf2((2 * (uint)capacity) + 1)];

        public bool Contains(ulong hash) => SlotOf(hash) != 0;

        public bool Add(ulong hash)
        {
            ref ulong slot = ref SlotOf(hash);
            bool isNew = slot == 0;
            slot = hash;
            return isNew;
        }

        private ref ulong SlotOf(ulong hash)
        {
            int mask = slots.Length - 1, index = (int)hash & mask;
            while (slots[index] != 0 && slots[index] != hash)
            {
                index = (index + 1) & mask;
            }

            return ref slots[index];
        }
    }
}
