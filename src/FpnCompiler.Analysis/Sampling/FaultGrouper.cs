using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>Sorts a model's faults into <see cref="FaultGroup"/>s. The outermost repeat blocks stay folded.</summary>
internal sealed class FaultGrouper
{
    // A fault of probability 1/2 has no finite mean; with this one it is within 10^-17 of a half.
    private const double LargestMean = 20;

    private readonly Dictionary<long, FaultGroup> byShape = [];
    private readonly List<int> record = [];
    private readonly int detectorCount;
    private long repeats = 1;
    private int period;
    private int faultsPerPass;
    private int shift;

    // The index in the unrolled model of the next fault.
    private int index;

    public FaultGrouper(DetectorErrorModel dem)
    {
        detectorCount = dem.DetectorCount;
        CertainDetectors = new byte[(dem.DetectorCount + 7) >> 3];
        CertainObservables = new ulong[(dem.ObservableCount + 63) >> 6];
        foreach (object statement in dem.Unrollable.Statements)
        {
            if (statement is ModelBlock { Repeats: > 1 } block)
            {
                ModelBlock.Totals totals = block.Measure();
                int detectorsPerPass = (int)Math.Min(totals.Shift / block.Repeats, dem.DetectorCount);
                Start(block.Repeats, detectorsPerPass, (int)(totals.Faults / block.Repeats));
                block.Statements.ForEach(Add);
                shift = (int)Math.Min(shift + ((repeats - 1) * period), dem.DetectorCount);
                index += (int)((repeats - 1) * faultsPerPass);
                Start(1, 0, 0);
            }
            else
            {
                Add(statement);
            }
        }
    }

    public List<FaultGroup> Groups { get; } = [];

    /// <summary>What every shot starts from: a fault likelier than not is taken as certain, and then undone at random.</summary>
    public byte[] CertainDetectors { get; }

    public ulong[] CertainObservables { get; }

    /// <summary>The faults that are taken as certain, by their index in the unrolled model.</summary>
    public List<int> CertainFaults { get; } = [];

    private void Start(long passes, int detectorsPerPass, int faults)
    {
        (repeats, period, faultsPerPass) = (passes, detectorsPerPass, faults);
        byShape.Clear();
    }

    private void Add(object statement)
    {
        switch (statement)
        {
            case Fault fault:
                Add(fault.Probability, fault.Detectors.AsSpan(), shift, fault.Observables.AsSpan(), 0);
                break;
            case PackedFaults packed:
                for (int i = 0; i < packed.Count; i++)
                {
                    ReadOnlySpan<int> targets = packed[i];
                    int count = PackedFaults.DetectorsIn(targets);
                    Add(packed.Probabilities[i], targets[..count], shift - packed.Origin, targets[count..], -PackedFaults.FirstObservable);
                }

                break;
            case ModelBlock.Shift by:
                shift = Math.Min(shift + by.Detectors, detectorCount);
                break;
            case ModelBlock block:
                for (long pass = 0; pass < block.Repeats; pass++)
                {
                    block.Statements.ForEach(Add);
                }

                break;
        }
    }

    private void Add(double probability, ReadOnlySpan<int> detectors, int detectorOffset, ReadOnlySpan<int> observables, int observableOffset)
    {
        record.Clear();
        foreach (int detector in detectors)
        {
            long first = (long)detector + detectorOffset;
            record.Add(first >= 0 && first + ((repeats - 1) * period) < detectorCount
                ? (int)first
                : throw new ArgumentException($"A fault flips D{first}, which the model lacks.", nameof(detectors)));
        }

        foreach (int target in observables)
        {
            int observable = target + observableOffset;
            if (record.Count == detectors.Length || record[^3] != observable >> 6)
            {
                record.AddRange([observable >> 6, 0, 0]);
            }

            record[^((observable & 32) == 0 ? 2 : 1)] |= 1 << observable;
            CertainObservables[observable >> 6] ^= (probability > 0.5 ? (ulong)repeats & 1 : 0) << observable;
        }

        for (long pass = 0; probability > 0.5 && record.Count > 0 && pass < repeats; pass++)
        {
            CertainFaults.Add(index + (int)(pass * faultsPerPass));
            foreach (int detector in detectors)
            {
                int bit = detector + detectorOffset + (int)(pass * period);
                CertainDetectors[bit >> 3] ^= (byte)(1 << (bit & 7));
            }
        }

        double mean = Math.Min(LargestMean, -Probabilities.LogBias(Math.Min(probability, 1 - probability)) / 2);
        if (mean > 1e-200 && record.Count > 0)
        {
            int words = (record.Count - detectors.Length) / 3;
            Group(detectors.Length, words).Add(index, mean, CollectionsMarshal.AsSpan(record));
        }

        index++;
    }

    private FaultGroup Group(int detectors, int words)
    {
        ref FaultGroup? group = ref CollectionsMarshal.GetValueRefOrAddDefault(byShape, ((long)detectors << 16) + words, out _);
        if (group is null)
        {
            group = new FaultGroup(detectors, words, repeats, period, faultsPerPass);
            Groups.Add(group);
        }

        return group;
    }
}
