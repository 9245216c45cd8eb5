using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>Detectors that one reset or measurement makes random together.</summary>
/// <param name="Symptom">The detectors.</param>
/// <param name="Targets">The targets of that one application of the gate; for the initial state, the qubit.</param>
/// <param name="Offset">Where they start among the instruction's targets.</param>
internal readonly record struct Gauge(Symptom Symptom, GateTarget[] Targets, int Offset);
