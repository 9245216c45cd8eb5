using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// Removes the faults of probability 1/2, which gauge detectors bring. Such a fault costs nothing, so adding it to a
/// shot or to another fault changes no likelihood. Each is used to clear one detector, its pivot, from all shots and
/// faults. The detectors that remain then stand for products of gauge detectors that are deterministic.
/// </summary>
internal sealed class GaugeElimination
{
    // By detector: for a pivot, the sum of gauge faults that flips it and no other pivot.
    private readonly Symptoms?[] gaugeOf;

    private GaugeElimination(DetectorErrorModel dem, Fault[] gauges)
    {
        gaugeOf = new Symptoms?[dem.DetectorCount];
        foreach (Fault fault in gauges)
        {
            Symptoms gauge = fault.Symptoms;
            while (gauge.Detectors is [.., int highest] && gaugeOf[highest] is { } earlier)
            {
                gauge = Symptoms.Sum(gauge, earlier);
            }

            if (gauge.Detectors is [.., int pivot])
            {
                gaugeOf[pivot] = gauge;
            }
        }

        for (int pivot = 0; pivot < gaugeOf.Length; pivot++)
        {
            if (gaugeOf[pivot] is { } gauge)
            {
                gaugeOf[pivot] = Symptoms.Sum([gauge, .. GaugesOf(gauge.Detectors[..^1])]);
            }
        }

        Dem = new DetectorErrorModel([.. dem.Faults.Select(WithoutPivots)], dem.Coordinates, dem.ObservableCount);
    }

    /// <summary>The model in which no fault flips a pivot.</summary>
    public DetectorErrorModel Dem { get; }

    /// <summary>
    /// Null if there is no gauge fault, or if removing them would leave the faults larger than they were.
    /// </summary>
    public static GaugeElimination? Of(DetectorErrorModel dem)
    {
        Fault[] gauges = [.. dem.Faults.Where(fault => fault.Probability == 0.5 && !fault.Detectors.IsEmpty)];
        if (gauges.Length == 0)
        {
            return null;
        }

        var elimination = new GaugeElimination(dem, gauges);
        return Size(elimination.Dem) <= Size(dem) ? elimination : null;

        static long Size(DetectorErrorModel model) => model.Faults.Sum(fault => (long)fault.Detectors.Length);
    }

    /// <summary>
    /// Clears the pivots from a shot, and adds what that flips to a prediction. The shot ends up ascending.
    /// </summary>
    public void Apply(ref Scratch<int> shot, Span<ulong> observables)
    {
        int fired = shot.Count;
        for (int i = 0; i < fired; i++)
        {
            if (gaugeOf[shot[i]] is { } gauge)
            {
                shot.AddRange(gauge.Detectors.AsSpan());
                BitRows.Flip(observables, gauge.Observables.AsSpan());
            }
        }

        shot.Count = SparseMatrix.CancelPairs(shot.Span).Length;
    }

    private Symptoms[] GaugesOf(ImmutableArray<int> detectors) =>
        [.. detectors.Select(d => gaugeOf[d]).OfType<Symptoms>()];

    private Fault WithoutPivots(Fault fault)
    {
        if (GaugesOf(fault.Detectors) is not { Length: > 0 } gauges)
        {
            return fault;
        }

        Symptoms sum = Symptoms.Sum([fault.Symptoms, .. gauges]);
        return new Fault(fault.Probability, sum.Detectors, sum.Observables);
    }
}
