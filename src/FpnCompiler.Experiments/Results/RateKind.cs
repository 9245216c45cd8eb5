namespace FpnCompiler.Experiments;

/// <summary>Which error rate is shown.</summary>
public enum RateKind
{
    /// <summary>The chance that any logical qubit fails in a shot.</summary>
    Block,

    /// <summary>The block rate over the number of logical qubits; needs <c>k</c> in the metadata.</summary>
    OverK,

    /// <summary><see cref="ErrorRate.PerRound"/>; needs <c>rounds</c> or <c>r</c> in the metadata.</summary>
    PerRound,

    /// <summary>
    /// <see cref="ErrorRate.SinterPerRound"/>, with <c>k</c> observables if the metadata has that key, else one.
    /// </summary>
    SinterPerRound,
}
