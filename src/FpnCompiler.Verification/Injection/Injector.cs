using System.Runtime.InteropServices;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;

namespace FpnCompiler.Verification.Injection;

/// <summary>
/// Gives a decoder the detectors of chosen faults, and compares its answer with their observables. It serves one
/// thread.
/// </summary>
internal sealed class Injector(DetectorErrorModel dem, IDecoder decoder)
{
    private readonly ImmutableArray<Fault> faults = dem.Faults;
    private readonly ulong[] observables = new ulong[(dem.ObservableCount + 63) / 64];
    private readonly List<int> fired = [];

    public bool IsCorrected(int[] set)
    {
        fired.Clear();
        foreach (int fault in set)
        {
            fired.AddRange(faults[fault].Detectors.AsSpan());
        }

        bool explained = decoder.TryDecode(SparseMatrix.CancelPairs(CollectionsMarshal.AsSpan(fired)), observables);
        foreach (int fault in set)
        {
            foreach (int observable in faults[fault].Observables)
            {
                observables[observable / 64] ^= 1UL << observable;
            }
        }

        return explained && !observables.AsSpan().ContainsAnyExcept(0UL);
    }
}
