using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Paper;

/// <summary>The construction of Vittal et al., arXiv:2409.14283.</summary>
internal sealed class PaperStrategy : StrategyDefinition
{
    private static readonly Pass[] Unshared = [AddParityQubits.Pass, AddFlags.Pass];

    // Merging goes first, so that sharing counts a face's two checks as one user of a flag.
    public static Pass[] Shared { get; } = [.. Unshared, MergeFaces.Pass, ShareFlags.Pass];

    public override Pass[][] Sequences => [Shared, Unshared];

    public override Candidate Design(Candidate start) => start.Then(start.Context.ShareFlags ? Shared : Unshared);

    public override ScheduledRound Schedule(Network network, int effort) => Scheduler.Greedy(network);
}
