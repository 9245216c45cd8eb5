using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>A quick trial of whether a decoder suits a model.</summary>
internal static class SingleFaults
{
    private const int MostTried = 2000;

    /// <summary>
    /// Decodes faults one at a time, evenly spaced among the chosen, and returns the share of their probability that it
    /// gets wrong. A fault is left out if a likelier one flips the same detectors.
    /// </summary>
    public static double FailedShare(IDecoder decoder, DetectorErrorModel dem, Func<Fault, bool> chosen)
    {
        var sets = new IndexSets();
        Fault[] faults = [.. dem.Faults.Where(fault => fault.Probability > 0 && !fault.Detectors.IsEmpty)
            .GroupBy(fault => sets.NumberOf(fault.Detectors),
                (_, alike) => alike.MaxBy(fault => fault.Probability)!)
            .Where(chosen)];
        ulong[] difference = new ulong[BitRows.Words(dem.ObservableCount)];
        double tried = 0, failed = 0;
        for (int f = 0; f < faults.Length; f += 1 + (faults.Length / MostTried))
        {
            bool found = decoder.TryDecode(faults[f].Detectors.AsSpan(), difference);
            BitRows.Flip(difference, faults[f].Observables.AsSpan());
            tried += faults[f].Probability;
            failed += found && !difference.ContainsAnyExcept(0UL) ? 0 : faults[f].Probability;
        }

        return tried > 0 ? failed / tried : 0;
    }
}
