using System.Text.Json.Nodes;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Running;

/// <summary>Which shots are discarded, by sinter's rules.</summary>
internal sealed class Postselection
{
    private readonly bool[] detectors = [];
    private readonly bool[] observables = [];

    /// <exception cref="InputException">The experiment's choice is malformed, or does not fit the model.</exception>
    public Postselection(Experiment experiment, DetectorErrorModel dem)
    {
        if (IndexChoice.Detectors(experiment.PostselectedDetectors) is { } chosenDetectors)
        {
            detectors = chosenDetectors.Mask(dem.DetectorCount, detector => dem.Coordinates[detector]);
            Metadata[MetadataKeys.PostselectedDetectors] = chosenDetectors.ToString();
        }

        if (IndexChoice.Observables(experiment.PostselectedObservables) is { } chosenObservables)
        {
            observables = chosenObservables.Mask(dem.ObservableCount, _ => []);
            Metadata[MetadataKeys.PostselectedObservables] = chosenObservables.ToString();
            if (!observables.Contains(false))
            {
                throw new InputException("every observable is postselected, so no shot can fail");
            }
        }
    }

    /// <summary>What it adds to the task's metadata; empty if nothing is postselected.</summary>
    public Dictionary<string, JsonNode?> Metadata { get; } = [];

    public int DetectorCount => detectors.Count(chosen => chosen);

    /// <summary>Whether a shot is discarded before decoding.</summary>
    public bool DiscardsFired(ReadOnlySpan<int> fired) => Any(detectors, fired);

    /// <summary>Whether a shot is discarded for the observables that were predicted wrongly.</summary>
    public bool DiscardsWrong(ReadOnlySpan<int> wrong) => Any(observables, wrong);

    private static bool Any(bool[] mask, ReadOnlySpan<int> indices)
    {
        if (mask.Length > 0)
        {
            foreach (int index in indices)
            {
                if (mask[index])
                {
                    return true;
                }
            }
        }

        return false;
    }
}
