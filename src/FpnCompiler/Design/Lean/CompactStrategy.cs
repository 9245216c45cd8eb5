using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>The smallest network found, in one phase if that is no larger.</summary>
internal sealed class CompactStrategy : StrategyDefinition
{
    private static readonly Pass[] InTurn =
        [AddParityQubits.Pass, SharePairs.FewQubits, ChooseTrees.Pass, RepairTrees.Pass];

    public override Pass[][] Sequences => [.. OwnAncillas.Sequences, InTurn];

    public override Candidate Design(Candidate start)
    {
        Func<Network, long> qubitsOf = QubitCount(start);
        Candidate inTurn = start.Then(InTurn);
        bool mayTie = OwnAncillas.LeastQubits(start) <= qubitsOf(inTurn.Network);
        return mayTie ? Candidate.Best([OwnAncillas.Design(start), inTurn], qubitsOf) : inTurn;
    }
}
