using FpnCompiler.Design.Passes;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// The sequences in which every check has its own ancillas, so that all that commute run in one phase.
/// </summary>
internal static class OwnAncillas
{
    private static readonly Pass[] Flagless = [AddParityQubits.Pass, ChooseTrees.FreeOrders, RepairTrees.OrdersOnly];
    private static readonly Pass[] Flagged = [AddParityQubits.Pass, ChooseTrees.Pass, RepairTrees.Pass];

    public static Pass[][] Sequences => [Flagless, Flagged];

    /// <summary>The qubits that the degree limit alone takes, proxies included.</summary>
    public static int LeastQubits(Candidate start) => new LeanLayout(start.Network, start.Context).QubitCount;

    /// <summary>Whether they may lose less distance than another candidate, or take no more qubits.</summary>
    public static bool MayMatch(Candidate start, Candidate other) => other.LostDistance > 0
        || LeastQubits(start) <= AddProxies.Run(other.Network, start.Context.Target.MaxDegree).Qubits().Length;

    /// <summary>
    /// The safest order of a flagless check leaves the scheduler few choices. So where no check needs a flag for its
    /// degree, all orders that keep the distance are tried first; that brings a planar surface code down to four
    /// layers.
    /// </summary>
    public static Candidate Design(Candidate start)
    {
        int mostWeight = Math.Min(TemplateLibrary.FreeOrderSize.Weight, start.Context.Target.MaxDegree);
        bool needsNoFlag = start.Network.Code.Checks.All(check => check.Qubits.Length <= mostWeight);
        return needsNoFlag && start.Then(Flagless) is { LostDistance: 0 } flagless
            ? flagless
            : Untangled.Design(start, Flagged);
    }
}
