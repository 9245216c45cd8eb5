using FpnCompiler.Algorithms;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>Tells the detectors of the memory's basis from the rest, by the faults alone.</summary>
/// <remarks>
/// In a CSS circuit a Y fault is the disjoint union of an X fault and a Z fault. The faults that are no such union
/// therefore keep to one basis, and generate all the others. Their connected parts decode independently.
/// </remarks>
internal static class BasisSplit
{
    /// <summary>Whether some fault flips more than two detectors of the memory's basis, so that no matching graph holds it whole.</summary>
    public static bool MemoryHasHyperedges(ReducedModel model)
    {
        bool[] inMemory = MemoryDetectors(model);
        return model.Faults.Detectors.Any(detectors => detectors.Count(d => inMemory[d]) > 2);
    }

    /// <summary>For each detector, whether it is in a part whose faults flip observables.</summary>
    public static bool[] MemoryDetectors(ReducedModel model)
    {
        SymptomTable faults = model.Faults;
        ulong[] hashes = [.. Enumerable.Range(0, faults.Count)
            .Select(f => SplitMix.HashOfSet(faults.Detectors[f]) ^ ulong.RotateLeft(SplitMix.HashOfSet(faults.Observables[f]), 1))];
        HashSet<ulong> known = [.. hashes];
        var startingAt = new Groups<int>(model.DetectorCount, faults.Detectors.Select((detectors, f) => (detectors[0], f)));

        var parts = new DisjointSets(model.DetectorCount);
        List<int> flippingObservables = [];
        for (int f = 0; f < faults.Count; f++)
        {
            int[] detectors = faults.Detectors[f];
            if (IsUnion(f))
            {
                continue;
            }

            foreach (int detector in detectors)
            {
                parts.Join(detectors[0], detector);
            }

            if (faults.Observables[f].Length > 0)
            {
                flippingObservables.Add(detectors[0]);
            }
        }

        HashSet<int> memory = [.. flippingObservables.Select(parts.Find)];
        return [.. Enumerable.Range(0, model.DetectorCount).Select(detector => memory.Contains(parts.Find(detector)))];

        bool IsUnion(int f)
        {
            int[] whole = faults.Detectors[f];
            foreach (int part in startingAt[whole[0]])
            {
                int[] detectors = faults.Detectors[part];
                if (detectors.Length < whole.Length && !detectors.AsSpan().ContainsAnyExcept(whole)
                    && known.Contains(hashes[f] ^ hashes[part]))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
