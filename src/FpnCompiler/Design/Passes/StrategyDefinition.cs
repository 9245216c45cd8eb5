using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Passes;

/// <summary>One way from a code to a round: sequences of passes, the choice among them, and a scheduler.</summary>
internal abstract class StrategyDefinition
{
    /// <summary>The sequences that it may run. Each gives one candidate.</summary>
    public abstract Pass[][] Sequences { get; }

    /// <summary>The passes that run on the chosen candidate, after any pass of the user's.</summary>
    public virtual Pass[] LastPasses => [AddProxies.Pass];

    /// <summary>The chosen candidate. By default every sequence runs, and the cost is the number of qubits.</summary>
    public virtual Candidate Design(Candidate start) => Candidate.Best(Sequences.Select(start.Then), QubitCount(start));

    public virtual ScheduledRound Schedule(Network network, int effort) => Scheduler.Shallow(network, effort);

    /// <summary>Counts the qubits that a network will have once its proxies are added.</summary>
    protected static Func<Network, long> QubitCount(Candidate start) =>
        network => AddProxies.Run(network, start.Context.Target.MaxDegree).Qubits().Length;
}
