using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>
/// Writes the errors of one channel as products of its errors on one or two detectors, as Y is of X and Z. An error on
/// two detectors is split too if each can fire alone, which keeps the graphs of two bases apart at a code's corners.
/// </summary>
/// <param name="errors">What each error flips. The XOR of two indices is the index of their product.</param>
internal sealed class ChannelDecomposition(Symptom[] errors)
{
    private const int EdgeDetectors = 2;

    private readonly int[] detectorCounts = Array.ConvertAll(errors, error => PackedFaults.DetectorsIn(error.Targets));
    private readonly List<Symptom> parts = [];

    /// <summary>
    /// An error's parts in the order of their first detectors; none if it is not, or cannot be, split.
    /// </summary>
    public Symptom[] PartsOf(int error)
    {
        parts.Clear();
        if (!TrySplit(error) || parts.Count == 1)
        {
            return [];
        }

        parts.Sort((a, b) => a.Targets[0].CompareTo(b.Targets[0]));
        return [.. parts];
    }

    private bool TrySplit(int error)
    {
        int count = detectorCounts[error];
        for (int size = 1; size <= EdgeDetectors && size < count; size++)
        {
            for (int part = 1; part < errors.Length; part++)
            {
                // The part's detectors are among the error's just if the rest has that many fewer.
                int rest = error ^ part;
                if (detectorCounts[part] == size && detectorCounts[rest] == count - size && TrySplit(rest))
                {
                    parts.Add(errors[part]);
                    return true;
                }
            }
        }

        if (count <= EdgeDetectors)
        {
            parts.Add(errors[error]);
        }

        return count <= EdgeDetectors;
    }
}
