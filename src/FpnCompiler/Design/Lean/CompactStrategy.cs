using FpnCompiler.Design.Passes;

namespace FpnCompiler.Design.Lean;

/// <summary>The smallest network found, in one phase if that is no larger.</summary>
internal sealed class CompactStrategy : StrategyDefinition
{
    private static readonly Pass[] InTurn =
        [AddParityQubits.Pass, SharePairs.FewQubits, ChooseTrees.Pass, RepairTrees.Pass];

    public override Pass[][] Sequences => [.. OwnAncillas.Sequences, InTurn];

    public override Candidate Design(Candidate start)
    {
        Candidate inTurn = Untangled.Design(start, InTurn, mayGrow: false);
        return OwnAncillas.MayMatch(start, inTurn)
            ? Candidate.Best([OwnAncillas.Design(start), inTurn], QubitCount(start))
            : inTurn;
    }
}
