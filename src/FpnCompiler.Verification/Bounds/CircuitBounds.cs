using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Bounds;

/// <summary>Bounds a circuit's distance, with a witness that the simulator has confirmed.</summary>
internal static class CircuitBounds
{
    // The readout's faults are few, so their search needs only one part in this many of the budget.
    private const int ReadoutParts = 20;

    /// <summary>Searches the model, and then, if the bounds stay apart, the faults of the readout alone.</summary>
    public static DistanceReport Of(Circuit? circuit, DetectorErrorModel dem, DistanceOptions options)
    {
        if (circuit is null)
        {
            return Report(circuit, dem, CircuitDistance.Of(dem, options));
        }

        var brief = new DistanceOptions
        {
            Work = options.Work / ReadoutParts,
            TimeLimit = options.TimeLimit / ReadoutParts,
        };
        DistanceOptions main = options with { TimeLimit = options.TimeLimit - brief.TimeLimit };
        DistanceBounds bounds = CircuitDistance.Of(dem, main);
        if (!bounds.IsExact && !bounds.IsInfinite)
        {
            int[] readout = new ReadoutFaults(circuit, dem).Faults;
            var part = new DetectorErrorModel(
                [.. readout.Select(index => dem.Faults[index])], dem.Coordinates, dem.ObservableCount);
            ImmutableArray<int> lightest = CircuitDistance.Of(part, brief).Witness;
            bounds = WithWitness(bounds, dem, [.. lightest.Select(index => readout[index])]);
        }

        return Report(circuit, dem, bounds);
    }

    /// <summary>
    /// Takes an ascending set of faults as the witness if it is a logical error, and lighter than the one known.
    /// </summary>
    public static DistanceBounds WithWitness(DistanceBounds bounds, DetectorErrorModel dem, ImmutableArray<int> set)
    {
        bool isLogical = SparseMatrix.Sum(set.SelectMany(index => dem.Faults[index].Detectors)).IsEmpty
            && !SparseMatrix.Sum(set.SelectMany(index => dem.Faults[index].Observables)).IsEmpty;
        if (!isLogical || set.Length >= bounds.Upper)
        {
            return bounds;
        }

        return set.Length >= bounds.Lower
            ? bounds with { Upper = set.Length, Witness = set }
            : throw new InvalidOperationException("A logical error is lighter than the proven bound.");
    }

    /// <summary>Places the witness on the circuit's gates, and replays it.</summary>
    public static DistanceReport Report(Circuit? circuit, DetectorErrorModel dem, DistanceBounds bounds)
    {
        (ImmutableArray<WitnessFault> witness, Symptoms replayed) = Witnesses.Place(circuit, dem, bounds.Witness);
        bool isConfirmed = replayed.Detectors.IsEmpty && !replayed.Observables.IsEmpty;
        return circuit is null || witness.IsEmpty || isConfirmed
            ? new DistanceReport(circuit?.Source ?? "model", bounds, witness)
            {
                ReplayedObservables = replayed.Observables,
            }
            : throw new InvalidOperationException(
                "The simulator does not confirm the witness, so the model is not the circuit's.");
    }
}
