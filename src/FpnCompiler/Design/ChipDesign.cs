using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design;

/// <summary>What a strategy makes of a code.</summary>
/// <param name="Network">The qubits, couplers and gadgets.</param>
/// <param name="Round">The round that runs on them.</param>
/// <param name="Passes">The result of each pass on the way.</param>
internal sealed record ChipDesign(Network Network, ScheduledRound Round, ImmutableArray<PassResult> Passes)
{
    /// <summary>Each pass and then the schedule, as <c>--dump-passes</c> writes them.</summary>
    public string PassesText() =>
        string.Concat(Passes.Select(pass => $"{pass}\n")) + $"== schedule ==\n{Round.Schedule.ToString(Network.Code)}";
}
