using FpnCompiler.Analysis.Errors;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis;

/// <summary>Chooses how to sample a circuit.</summary>
public static class ShotSampler
{
    /// <summary>The largest bound on a shot's total variation distance at which a model may stand in for its circuit.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// A <see cref="DemSampler"/> if the circuit's error model gives every set of shots its probability to within 10^-9 a shot and
    /// fits in memory; else a simulator of Pauli frames.
    /// </summary>
    /// <exception cref="InputException">A detector or observable is not deterministic, or the circuit is beyond a limit.</exception>
    public static IShotSampler For(Circuit circuit)
    {
        IShotSampler sampler = ForAny(circuit, out InputException? randomOutcome);
        return randomOutcome is null ? sampler : throw randomOutcome;
    }

    /// <summary>
    /// The same, but random detectors and observables are sampled as they are, and the first found are reported.
    /// </summary>
    internal static IShotSampler ForAny(Circuit circuit, out InputException? randomOutcome)
    {
        FrameSampler.CheckSize(circuit);
        randomOutcome = null;
        bool modelled = HasModel(circuit);
        var pass = new BackwardPass(modelled ? circuit : circuit.WithoutNoise(), new ErrorAnalysisOptions());
        DetectorErrorModel? model;
        try
        {
            model = pass.TryRun(out randomOutcome);
        }
        catch (InputException) when (pass.PassedLimit && circuit.Size.Work <= StimLimits.SteppedCircuit)
        {
            // A model can grow as the square of its circuit, as when errors are never reset.
            model = null;
        }

        bool exact = modelled && pass.Approximation <= Tolerance;
        return exact && model is { CanUnroll: true } ? new DemSampler(model) : new FrameSampler(circuit);
    }

    /// <summary>
    /// A sampler of the circuit's model, exact or not. Gauge detectors are allowed, and the first found are reported.
    /// </summary>
    internal static DemSampler OfModel(Circuit circuit, out InputException? randomOutcome) => new(
        new BackwardPass(circuit, new()).TryRun(out randomOutcome)
            ?? new BackwardPass(circuit, new() { AllowGaugeDetectors = true }).Run());

    private static bool HasModel(Circuit circuit) => circuit.Operations.Select((operation, i) => operation switch
    {
        RepeatBlock block => HasModel(block.Body),
        Instruction error when error.Gate == Gate.ElseCorrelatedError =>
            i > 0 && circuit.Operations[i - 1] is Instruction { Gate.Kind: GateKind.CorrelatedNoise },
        _ => !NoiseCases.Overmixes((Instruction)operation),
    }).All(fits => fits);
}
