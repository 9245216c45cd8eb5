using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Verification;
using FpnCompiler.Verification.Bounds;

namespace FpnCompiler.Emit;

/// <summary>
/// An experiment at the compiled error rate. Its error model and its distance take most of a compilation's time,
/// and a sweep over error rates needs neither, so they are found on first use.
/// </summary>
internal sealed class NoisyExperiment
{
    // The checks unroll the circuit, so an experiment with more faults than this is checked over fewer rounds.
    private const long MostFaultsToCheck = 4_000_000;

    private readonly ChipDesign design;
    private readonly CompileOptions options;
    private readonly Lazy<DetectorErrorModel> dem;
    private readonly Lazy<(MemoryDistance Circuit, CodeDistance Code)> distances;

    public NoisyExperiment(ChipDesign design, Experiment experiment, CompileOptions options)
    {
        (this.design, Experiment, this.options) = (design, experiment, options);
        dem = new(AnalyseErrors);
        distances = new(SearchDistances);
    }

    public Experiment Experiment { get; }

    public Circuit Circuit => field ??= Experiment.Noisy(options.P);

    public DetectorErrorModel Dem => dem.Value;

    public MemoryDistance Distance => distances.Value.Circuit;

    /// <summary>
    /// The code's distance against the errors that this memory suffers, with what the circuit's search adds.
    /// </summary>
    public CodeDistance CodeDistance => distances.Value.Code;

    private Experiment ExperimentToCheck => field ??= WithAffordableRounds();

    public VerificationReport CheckStructure(string networkJson)
    {
        Experiment experiment = ExperimentToCheck;
        return Verifier.CheckStructure(networkJson, experiment.Noiseless, experiment.DetectorMap, experiment.FlowsText);
    }

    private DetectorErrorModel AnalyseErrors()
    {
        using Progress? stage = Progress.Begin("analysing errors");
        return ErrorAnalysis.ToDem(Circuit);
    }

    private Experiment WithAffordableRounds()
    {
        // Three rounds hold a first, a middle and a last one, and the middle ones are all alike.
        long affordable = MostFaultsToCheck * Experiment.Rounds / Math.Max(1, Dem.FaultCount);
        return Experiment.WithRounds((int)Math.Min(Experiment.Rounds, Math.Max(3, affordable)));
    }

    private (MemoryDistance, CodeDistance) SearchDistances()
    {
        Experiment experiment = ExperimentToCheck;
        bool asCompiled = experiment == Experiment && options.P > 0;
        Circuit circuit = asCompiled ? Circuit : experiment.Noisy(options.NoisyP);
        DetectorErrorModel model = asCompiled ? Dem : ErrorAnalysis.ToDem(circuit);
        var budget = new DistanceOptions { Work = options.Effort * DistanceOptions.DefaultWork };

        // A mid-cycle circuit does not read out the code's own qubits, and a logical measurement has errors in time, so
        // there neither distance bounds the other.
        (DistanceReport found, CodeDistance own) = design is MidCycleDesign || experiment is not MemoryExperiment
            ? (CircuitBounds.Of(circuit, model, budget), CodeDistance.Of(design.Code, experiment.Basis.Dual()))
            : MemoryBounds.Of(circuit, model, budget, design.Code, experiment.Basis, design.Schedule.DataQubits);
        var distance = new MemoryDistance(found.Bounds, found.Witness, experiment.Rounds)
        {
            WitnessTimes = [.. found.Witness.Select(fault => TickTimes.After(fault.Step!.Value, experiment.Program))],
        };
        return (distance, own);
    }
}
