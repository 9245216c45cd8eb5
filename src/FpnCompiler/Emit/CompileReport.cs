using FpnCompiler.Design.Passes;
using FpnCompiler.Emit;
using FpnCompiler.Scheduling;

namespace FpnCompiler;

/// <summary>
/// The size and speed of a compiled code. An ancilla with several roles counts as a parity qubit before a flag, and as
/// a flag before a proxy.
/// </summary>
public sealed class CompileReport
{
    internal CompileReport(ChipDesign design, MemoryExperiment experiment)
    {
        ImmutableArray<Phase> phases = design.Schedule.Phases;
        Role[] roles = [.. phases.SelectMany(phase => phase.Ancillas).GroupBy(use => use.Qubit).Select(uses => uses.Min(use => use.Role))];
        int Count(Role role) => roles.Count(other => other == role);
        (N, K) = (design.Code.N, design.Code.K);
        (ParityQubits, FlagQubits, ProxyQubits) = (Count(Role.Parity), Count(Role.Flag), Count(Role.Proxy));
        ImmutableArray<(int A, int B)> couplers = design.Couplers();
        Couplers = couplers.Length;
        MaxDegree = couplers.SelectMany(c => new[] { c.A, c.B }).CountBy(qubit => qubit).Max(degree => degree.Value);
        (Rounds, RoundNs, Phases) = (experiment.Rounds, experiment.RoundNs, phases.Length);
        (CnotLayers, CnotLayersLowerBound) = (phases.Sum(phase => phase.Layers.Length), design.LayersLowerBound);
    }

    /// <summary>Data qubits.</summary>
    public int N { get; }

    /// <summary>Logical qubits.</summary>
    public int K { get; }

    /// <summary>Parity qubits.</summary>
    public int ParityQubits { get; }

    /// <summary>Flag qubits.</summary>
    public int FlagQubits { get; }

    /// <summary>Proxy qubits.</summary>
    public int ProxyQubits { get; }

    /// <summary>All physical qubits.</summary>
    public int Qubits => N + ParityQubits + FlagQubits + ProxyQubits;

    /// <summary>Logical qubits per physical qubit.</summary>
    public double EffectiveRate => (double)K / Qubits;

    /// <summary>Couplers in use.</summary>
    public int Couplers { get; }

    /// <summary>The most couplers at one qubit.</summary>
    public int MaxDegree { get; }

    /// <summary>Couplers per qubit, counting both ends.</summary>
    public double MeanDegree => 2.0 * Couplers / Qubits;

    /// <summary>Rounds of syndrome extraction in each memory.</summary>
    public int Rounds { get; }

    /// <summary>The length of a round, in ns.</summary>
    public double RoundNs { get; }

    /// <summary>Phases in a round, each with its own reset and measurement.</summary>
    public int Phases { get; }

    /// <summary>CNOT layers in a round.</summary>
    public int CnotLayers { get; }

    /// <summary>No schedule of the same gadgets in the same phases has fewer layers.</summary>
    public int CnotLayersLowerBound { get; }
}
