using System.Runtime.InteropServices;

namespace FpnCompiler.Circuits;

/// <summary>Turns packed faults into <see cref="Fault"/>s, with one shared array for each distinct set of observables.</summary>
internal sealed class FaultUnpacker
{
    private readonly Dictionary<int, (int[] Targets, ImmutableArray<int> Observables)> byHash = [];

    public Fault Unpack(PackedFaults faults, int index, int shift)
    {
        ReadOnlySpan<int> targets = faults[index];
        int detectors = PackedFaults.DetectorsIn(targets);
        return new Fault(faults.Probabilities[index], Offset(targets[..detectors], shift - faults.Origin), Shared(targets[detectors..]));
    }

    private static ImmutableArray<int> Offset(ReadOnlySpan<int> targets, int by)
    {
        int[] moved = targets.ToArray();
        for (int i = 0; i < moved.Length; i++)
        {
            moved[i] += by;
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(moved);
    }

    private ImmutableArray<int> Shared(ReadOnlySpan<int> targets)
    {
        if (targets.IsEmpty)
        {
            return [];
        }

        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(targets));
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(byHash, hash.ToHashCode(), out _);
        if (!targets.SequenceEqual(known.Targets))
        {
            known = (targets.ToArray(), Offset(targets, -PackedFaults.FirstObservable));
        }

        return known.Observables;
    }
}
