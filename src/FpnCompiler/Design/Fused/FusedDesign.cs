using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Fused;

/// <summary>Gadget trees whose phases share one preparation and one measurement.</summary>
/// <param name="Network">The gadgets. Their phases give the order in which a qubit serves them.</param>
/// <param name="Round">A round of one phase.</param>
/// <param name="Outcomes">What that phase's outcomes mean.</param>
/// <param name="Target">The hardware as this design runs it.</param>
internal sealed record FusedDesign(Network Network, ScheduledRound Round, FusedOutcomes Outcomes, Target Target)
    : GadgetDesign(Network, Round, Target)
{
    public override string Construction => "fused";

    /// <summary>The distance that the search for its gate order found it to lose, summed over the bases.</summary>
    public int LostDistance { get; init; }

    /// <summary>Whether its phases run in the reverse of the order that they were designed in.</summary>
    public bool IsReversed { get; init; }

    // The one measurement step reads the proxies at no cost, and an error on one may have lasted through two phases.
    public override Protocol Memory(Basis basis, int rounds) =>
        MemoryProtocol.Build(Code, Schedule, basis, rounds, measureProxies: true, Outcomes);
}
