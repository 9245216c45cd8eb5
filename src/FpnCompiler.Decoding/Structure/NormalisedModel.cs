using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// A model in the form that every decoder may assume, with the same faults in the same order but no probability above
/// 1/2. A fault likelier than not is taken to have happened, and its absence becomes the fault.
/// </summary>
internal sealed class NormalisedModel
{
    public NormalisedModel(DetectorErrorModel dem)
    {
        LikelyFaults = [.. Enumerable.Range(0, dem.Faults.Length).Where(f => dem.Faults[f].Probability > 0.5)];
        Expected = Symptoms.Sum([.. LikelyFaults.Select(f => dem.Faults[f].Symptoms)]);
        Dem = LikelyFaults.IsEmpty ? dem : new([.. dem.Faults.Select(Unlikely)], dem.Coordinates, dem.ObservableCount);

        static Fault Unlikely(Fault fault) =>
            fault.Probability > 0.5 ? fault with { Probability = 1 - fault.Probability } : fault;
    }

    public DetectorErrorModel Dem { get; }

    /// <summary>The faults that are taken to have happened.</summary>
    public ImmutableArray<int> LikelyFaults { get; }

    /// <summary>What they flip together. Add it to a shot before decoding, and to the prediction after.</summary>
    public Symptoms Expected { get; }
}
