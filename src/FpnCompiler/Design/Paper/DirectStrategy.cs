using FpnCompiler.Design.Passes;

namespace FpnCompiler.Design.Paper;

/// <summary>The baseline: one ancilla a check, whatever degree that takes.</summary>
internal sealed class DirectStrategy : StrategyDefinition
{
    public override Pass[][] Sequences => [[AddParityQubits.Pass]];

    public override Pass[] LastPasses => [];
}
