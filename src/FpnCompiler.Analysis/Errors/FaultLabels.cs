using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>
/// What tells faults of one symptom apart: a tag, and a decomposition. A label joins its fault as one more target,
/// above all observables, so merging and folding need not know of it. It names detectors by their place in the fault,
/// so it is the same in every pass of a repeat.
/// </summary>
internal sealed class FaultLabels
{
    private const int FirstLabel = PackedFaults.FirstObservable + StimLimits.Observables;

    // Each part of a decomposition has its own range of codes: observables, then places.
    private const int FirstPlace = StimLimits.Observables;
    private const int CodesPerPart = 2 * FirstPlace;

    private readonly Dictionary<(string Tag, Fingerprint Codes), Symptom> known = [];
    private readonly List<(string Tag, int[] Codes)> labels = [];
    private readonly List<int> codes = [];
    private readonly IndexSets observableSets = new();

    public bool InUse => labels.Count > 0;

    /// <summary>The target to add to a fault; empty if it has neither a tag nor parts.</summary>
    /// <param name="tag">Its tag.</param>
    /// <param name="whole">What it flips.</param>
    /// <param name="parts">At least two that share out its detectors, or none.</param>
    public Symptom Of(string tag, in Symptom whole, ReadOnlySpan<Symptom> parts)
    {
        if (tag.Length == 0 && parts.IsEmpty)
        {
            return default;
        }

        codes.Clear();
        for (int part = 0; part < parts.Length; part++)
        {
            foreach (int target in parts[part].Targets)
            {
                int code = target < PackedFaults.FirstObservable
                    ? FirstPlace + whole.Targets.IndexOf(target)
                    : target - PackedFaults.FirstObservable;
                codes.Add((part * CodesPerPart) + code);
            }
        }

        var key = (tag, Fingerprint.Of(CollectionsMarshal.AsSpan(codes)));
        if (!known.TryGetValue(key, out Symptom label))
        {
            label = new Symptom([FirstLabel + labels.Count]);
            known.Add(key, label);
            labels.Add((tag, [.. codes]));
        }

        return label;
    }

    /// <summary>A fault with its label, if it has one, turned back into a tag and components.</summary>
    public Fault Unpack(PackedFaults faults, int index)
    {
        Fault fault = faults.Unpack(index, shift: 0, observableSets);
        int label = faults[index][^1] - FirstLabel;
        (string tag, int[] parts) = label < 0 ? ("", []) : labels[label];
        return fault with
        {
            Observables = label < 0 ? fault.Observables : fault.Observables[..^1],
            Tag = tag,
            Components = [.. parts.GroupBy(code => code / CodesPerPart, code => code % CodesPerPart).Select(Part)],
        };

        Symptoms Part(IEnumerable<int> part) => new(
            [.. part.Where(code => code >= FirstPlace).Select(code => fault.Detectors[code - FirstPlace])],
            [.. part.Where(code => code < FirstPlace)]);
    }
}
