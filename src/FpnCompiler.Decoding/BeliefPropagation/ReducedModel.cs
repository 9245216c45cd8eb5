using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>
/// A DEM as distinct, detectable faults with odds in (0, 1]. A fault likelier than not is taken to have happened,
/// and its absence becomes the fault.
/// </summary>
internal sealed class ReducedModel
{
    private readonly bool[] expectedDetectors;
    private readonly ulong[] expectedObservables;

    public ReducedModel(DetectorErrorModel dem)
    {
        expectedDetectors = new bool[dem.DetectorCount];
        expectedObservables = new ulong[(dem.ObservableCount + 63) / 64];
        foreach (Fault fault in dem.Faults)
        {
            if (fault.Probability > 0.5)
            {
                ObservableBits.Flip(fault.Observables.AsSpan(), expectedObservables);
                foreach (int detector in fault.Detectors)
                {
                    expectedDetectors[detector] ^= true;
                }
            }

            double p = Math.Min(fault.Probability, 1 - fault.Probability);
            if (p > 0 && fault.Detectors.Length > 0)
            {
                Faults.Add([.. fault.Detectors], [.. fault.Observables], p / (1 - p));
            }
        }
    }

    public SymptomTable Faults { get; } = new();

    public int DetectorCount => expectedDetectors.Length;

    /// <summary>Starts a shot: marks the detectors left to explain, and predicts what the likely faults flip.</summary>
    public void Begin(ReadOnlySpan<int> detectors, Span<bool> unexplained, Span<ulong> observables)
    {
        expectedDetectors.CopyTo(unexplained);
        foreach (int detector in detectors)
        {
            unexplained[detector] ^= true;
        }

        observables.Clear();
        expectedObservables.CopyTo(observables);
    }
}
