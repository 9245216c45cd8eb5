using FpnCompiler.Design.Paper;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// One phase, as a second doubles decoherence, unless that loses distance or takes more qubits than the paper's
/// network.
/// </summary>
internal sealed class FastStrategy : StrategyDefinition
{
    private static readonly Pass[] InTurn =
        [AddParityQubits.Pass, SharePairs.FewProxies, ChooseTrees.Pass, RepairTrees.Pass];

    public override Pass[][] Sequences => [.. OwnAncillas.Sequences, InTurn];

    public override Candidate Design(Candidate start)
    {
        Func<Network, long> qubitsOf = QubitCount(start);
        var paper = new Lazy<long>(() => qubitsOf(start.Then(PaperStrategy.Shared).Network));

        // The paper's network is built only if bounds on its qubits do not settle the matter.
        (int least, int most) = PaperStrategy.QubitBounds(start.Network.Code, start.Context.Target.MaxDegree);
        bool Affordable(long qubits) => qubits <= least || (qubits <= most && qubits <= paper.Value);
        long Cost(Network network) => network.PhaseCount == 1 && Affordable(qubitsOf(network)) ? 0 : qubitsOf(network);

        if (!Affordable(OwnAncillas.LeastQubits(start)))
        {
            Candidate inTurn = Untangled.Design(start, InTurn);
            return OwnAncillas.MayMatch(start, inTurn)
                ? Candidate.Best([inTurn, OwnAncillas.Design(start)], Cost)
                : inTurn;
        }

        Candidate apart = OwnAncillas.Design(start);
        bool isUnbeatable = apart.LostDistance == 0 && Cost(apart.Network) == 0;
        return isUnbeatable ? apart : Candidate.Best([apart, Untangled.Design(start, InTurn)], Cost);
    }
}
