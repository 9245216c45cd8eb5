using FpnCompiler.Analysis.Errors;
using FpnCompiler.Analysis.Sampling;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis;

/// <summary>Works out what each error in a circuit flips.</summary>
public static class ErrorAnalysis
{
    /// <summary>
    /// The circuit's detector error model, with the faults of <c>stim analyze_errors --approximate_disjoint_errors</c>:
    /// one for each symptom, undecomposed. A <c>REPEAT</c> block that reaches a steady state stays folded.
    /// </summary>
    /// <exception cref="InputException">
    /// A detector or observable is not deterministic, or there is no model within the limits.
    /// </exception>
    public static DetectorErrorModel ToDem(Circuit circuit) => ToDem(circuit, new ErrorAnalysisOptions());

    /// <summary>The same, with gauge detectors or tags.</summary>
    /// <exception cref="InputException">
    /// Something is random that may not be, or there is no model within the limits.
    /// </exception>
    public static DetectorErrorModel ToDem(Circuit circuit, ErrorAnalysisOptions options) =>
        new BackwardPass(circuit, options).Run();

    /// <summary>The model; or null, and the cause, if a detector or observable is not deterministic.</summary>
    /// <exception cref="InputException">There is no model for another reason.</exception>
    internal static DetectorErrorModel? ToDemIfDeterministic(Circuit circuit, out string? randomOutcome)
    {
        DetectorErrorModel? dem = new BackwardPass(circuit, new()).TryRun(out InputException? refusal);
        randomOutcome = refusal?.Cause;
        return dem;
    }

    /// <summary>
    /// For each fault, the latest single error in the circuit that flips just its detectors and observables.
    /// </summary>
    /// <exception cref="InputException">No error does, or an observable is not deterministic.</exception>
    internal static ImmutableArray<FaultLocation> Locate(Circuit circuit, IEnumerable<Fault> faults) =>
        new FaultLocator(circuit, faults).Run();

    /// <summary>
    /// What some errors flip together, found by running them forward through the circuit with no other noise.
    /// </summary>
    /// <exception cref="ArgumentException">A location is not in the circuit.</exception>
    internal static Symptoms Replay(Circuit circuit, IEnumerable<FaultLocation> errors) =>
        FaultReplay.Together(circuit, errors);
}
