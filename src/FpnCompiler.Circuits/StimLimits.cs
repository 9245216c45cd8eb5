using FpnCompiler.Circuits.StimText;

namespace FpnCompiler.Circuits;

/// <summary>The sizes beyond which circuits and error models are refused. docs/simulator.md lists them.</summary>
internal static class StimLimits
{
    public const int Qubits = 1 << 24;
    public const int Observables = 1 << 20;
    public const int SweepBits = 1 << 24;
    public const int Arguments = Scanner.MostArguments;

    /// <summary>Measurements, and likewise detectors, with repeats unrolled.</summary>
    public const int Records = 1_000_000_000;

    /// <summary>Instructions plus targets of a circuit, with repeats unrolled.</summary>
    public const long UnrolledCircuit = 10_000_000_000;

    /// <summary>Instructions plus targets that an analysis will step through one at a time.</summary>
    public const long SteppedCircuit = 200_000_000;

    /// <summary>Faults, and likewise detectors, of a model held unrolled in memory.</summary>
    public const int UnrolledModel = 50_000_000;

    /// <summary>Instructions plus targets of a model held unrolled in memory.</summary>
    public const int UnrolledModelWork = 400_000_000;
}
