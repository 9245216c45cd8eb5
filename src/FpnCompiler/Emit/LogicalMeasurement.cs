using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.Merging;
using FpnCompiler.Emit;

namespace FpnCompiler;

/// <summary>
/// The two experiments that measure <see cref="CompileOptions.Measure"/>, one for each basis in which the logical
/// qubits are prepared and read. Each has memory rounds before, between and after the measurements.
/// </summary>
public sealed class LogicalMeasurement
{
    private readonly MeasurementExperiment[] experiments;

    internal LogicalMeasurement(MeasurementDesign design, CompileOptions options, int memoryRounds, Positions positions)
    {
        Design = design;
        experiments = Array.ConvertAll(
            Enum.GetValues<Basis>(), basis => new MeasurementExperiment(design, basis, memoryRounds, positions));
        Noisy = Array.ConvertAll(experiments, experiment => new NoisyExperiment(design, experiment, options));
    }

    /// <summary>The operators in time order, such as <c>X0*X3</c>.</summary>
    public ImmutableArray<string> Operators => [.. Design.Operators.Select(product => product.ToString())];

    /// <summary>The rounds that each measurement takes.</summary>
    public int MergedRounds => Design.MergedRounds;

    /// <summary>All the rounds of an experiment.</summary>
    public int Rounds => experiments[0].Rounds;

    internal MeasurementDesign Design { get; }

    /// <summary>By basis.</summary>
    internal NoisyExperiment[] Noisy { get; }

    /// <summary>The noisy experiment, at <paramref name="p"/> or else the options' error rate.</summary>
    public Circuit Circuit(Basis basis, double? p = null) =>
        p is { } rate ? Experiment(basis).Noisy(rate) : Noisy[(int)basis].Circuit;

    /// <summary>The detector error model of <see cref="Circuit"/> at the options' error rate.</summary>
    public DetectorErrorModel Dem(Basis basis) => Noisy[(int)basis].Dem;

    /// <summary>The experiment as OpenQASM 3.</summary>
    public string Qasm(Basis basis) => Experiment(basis).ToQasm();

    /// <summary>Which bits of <see cref="Qasm"/> make each detector, observable, outcome and correction.</summary>
    public string DetectorMapJson(Basis basis) => Experiment(basis).DetectorMap.ToString();

    /// <summary>Bounds on the fewest faults that give a wrong outcome or damage a logical qubit unseen.</summary>
    public MemoryDistance Distance(Basis basis) => Noisy[(int)basis].Distance;

    /// <summary>How many of an experiment's observables test an outcome. They follow those of logical qubits.</summary>
    public int OutcomeCount(Basis basis) => Experiment(basis).Observables.Count(each => !each.Outcomes.IsEmpty);

    internal MeasurementExperiment Experiment(Basis basis) => experiments[(int)basis];
}
