using FpnCompiler.Codes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Tests.Scheduling;

public sealed class ScheduleInvariantsTests
{
    private static readonly CssCode Repetition = CssCode.Load("repetition-3");

    // Data on 0, 2 and 4 of a line, and parity qubits between them.
    private static readonly Phase Line = new(
        [new(1, Role.Parity, Basis.Z, 0), new(3, Role.Parity, Basis.Z, 1)],
        [[new(0, 1), new(2, 3)], [new(2, 1), new(4, 3)]]);

    [Fact]
    public void EachBrokenRuleIsNamed()
    {
        ScheduleInvariants.Check(Repetition, new RoundSchedule([0, 2, 4], [Line]), Target.Load("square").Chip);
        Assert.Contains("needs a phase", Refusal(Repetition, new RoundSchedule([0, 2, 4], [])));
        Assert.Contains("each of the code's 3", Refusal(Repetition, new RoundSchedule([0, 2], [Line])));
        Assert.Contains("qubit 1 has two roles", Refusal(Repetition, new RoundSchedule([0, 2, 1], [Line])));
        Assert.Contains("one parity qubit", Refusal(Line with { Ancillas = Line.Ancillas[..1] }));
        Assert.Contains("qubit 1 acts twice", Refusal(Line with { Layers = [[new(0, 1), new(2, 1)]] }));
        Assert.Contains("qubit 5 acts in layer 0, and has no role", Refusal(Line with { Layers = [[new(5, 1)]] }));
        Assert.Contains("Z0 measures the wrong data qubits", Refusal(Line with { Layers = Line.Layers[..1] }));
    }

    [Fact]
    public void OnlyWorkingQubitsAndCouplersOfAChipMayBeUsed()
    {
        Target square = Target.Load("square");
        Phase withProxy = Line with { Ancillas = Line.Ancillas.Add(new(1_000_000, Role.Proxy, Basis.Z)) };
        Assert.Contains(
            "no working coupler joins qubits 0 and 3", Refusal(Line with { Layers = [[new(0, 3)]] }, square));
        Assert.Contains("qubit 1000000 is not a working qubit", Refusal(withProxy, square));
    }

    [Fact]
    public void ThePipelineChecksAUsersPassAgainstTheChip() => Assert.Contains(
        "no working coupler",
        Assert.Throws<InvalidOperationException>(() => Compiler.Compile(
            Repetition, new CompileOptions { Target = Target.Load("square") }, network =>
                Compiler.FirstNetwork(network.Code))).Message);

    [Fact]
    public void WalkingEachPlaquetteInALoopIsRejected()
    {
        // Two plaquettes side by side, both walked clockwise from the top left:  0 1 2
        //                                                                        3 4 5
        CssCode code = CssCode.Create("two", 6, [new Check(Basis.X, [0, 1, 3, 4]), new Check(Basis.Z, [1, 2, 4, 5])]);
        ImmutableArray<Cnot> Layer(int x, int z) => [new Cnot(6, x), new Cnot(z, 7)];
        var phase = new Phase(
            [new(6, Role.Parity, Basis.X, 0), new(7, Role.Parity, Basis.Z, 1)],
            [Layer(0, 1), Layer(1, 2), Layer(4, 5), Layer(3, 4)]);
        Assert.Contains(
            "check X0 and check Z0 entangle", Refusal(code, new RoundSchedule([0, 1, 2, 3, 4, 5], [phase])));
    }

    [Fact]
    public void TheBasesOfASubsystemCodeRunInTurn()
    {
        Network network = Compiler.FirstNetwork(CssCode.Load("bacon-shor-3"));
        RoundSchedule Schedule(Func<Gadget, int> phase) =>
            Compiler.Schedule(network with { Gadgets = [.. network.Gadgets.Select(g => g with { Phase = phase(g) })] });
        string Refused(Func<Gadget, int> phase) =>
            Assert.Throws<InvalidOperationException>(() => Schedule(phase)).Message;

        Assert.Equal(Basis.Z, Schedule(gadget => 1 - gadget.Phase).Phases[0].Ancillas[0].Basis);
        Assert.Contains("anticommute", Refused(_ => 0));
        Assert.Contains("anticommute", Refused(gadget => gadget.Check == 0 ? 2 : gadget.Phase));
    }

    private static string Refusal(Phase phase, Target? target = null) =>
        Refusal(Repetition, new RoundSchedule([0, 2, 4], [phase]), target);

    private static string Refusal(CssCode code, RoundSchedule schedule, Target? target = null) =>
        Assert.Throws<InvalidOperationException>(() => ScheduleInvariants.Check(code, schedule, target?.Chip)).Message;
}
