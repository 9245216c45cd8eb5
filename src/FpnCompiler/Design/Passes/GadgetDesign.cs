using FpnCompiler.Codes;
using FpnCompiler.Networks;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Passes;

/// <summary>A design whose data qubits stay in place, while trees of ancillas measure the checks.</summary>
/// <param name="Network">The qubits, couplers and gadgets.</param>
/// <param name="Round">The round that runs on them.</param>
/// <param name="Target">The hardware as this design runs it.</param>
internal record GadgetDesign(Network Network, ScheduledRound Round, Target Target)
    : ChipDesign(Network.Code, Target)
{
    public override string Construction => "trees";

    public override RoundSchedule Schedule => Round.Schedule;

    public override int LayersLowerBound => Round.LayersLowerBound;

    public override ImmutableArray<int> Qubits() => Network.Qubits();

    public override ImmutableArray<(int A, int B)> Couplers() => Network.Couplers();

    public override Protocol Memory(Basis basis, int rounds) =>
        MemoryProtocol.Build(Code, Schedule, basis, rounds, measureProxies: !Target.HasReset);
}
