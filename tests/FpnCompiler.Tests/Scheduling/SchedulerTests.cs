using FpnCompiler.Codes;
using FpnCompiler.Design.Paper;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Tests.Scheduling;

public sealed class SchedulerTests
{
    [Theory]
    [InlineData(Basis.Z, "0>5 5>9 0>5")]
    [InlineData(Basis.X, "5>0 9>5 5>0")]
    public void AProxyTouchesTheParitySideOnce(Basis basis, string gates) => Assert.Equal(
        gates, string.Join(
            ' ', new RoutedCnot(new Move(MoveKind.Contact, 9, 0), basis, [5]).Cnots(time: 1).Select(e => e.Cnot)));

    [Fact]
    public void ThePapersProxyRelaysTwoFlagsAtOnce()
    {
        // Root 10 has five flags, so at degree 4 flags 11 and 12 hang on proxy 16.
        CssCode code = CssCode.Create("ten", 10, [new Check(Basis.X, [.. Enumerable.Range(0, 10)])]);
        ScheduledRound round = Scheduler.Greedy(AddProxies.Run(AddFlags.Run(AddParityQubits.Run(code)), 4));
        ScheduleInvariants.Check(code, round.Schedule);
        ImmutableArray<ImmutableArray<Cnot>> layers = round.Schedule.Phases[0].Layers;
        var relayed = layers.SelectMany(layer => layer).Where(cnot => cnot.Control == 16 || cnot.Target == 16);
        Assert.Equal("16>11 16>12 10>16 16>12 16>11 16>11 16>12 10>16 16>12 16>11", string.Join(' ', relayed));
        Assert.InRange(round.LayersLowerBound, 1, layers.Length);
    }

    [Fact]
    public void ThePapersRoundIsNoLongerThanPublished()
    {
        var options = new CompileOptions { Strategy = Strategy.Paper, DropRedundantChecks = true, Rounds = 1 };
        Assert.InRange(Compiler.Compile(CssCode.Load("hcc-5-8-320"), options).Report.RoundNs, 0, 3400);
    }

    [Fact]
    public void AProxyNeverHoldsTwoDataQubits()
    {
        CssCode code = CssCode.Create("star", 9, [new Check(Basis.Z, [.. Enumerable.Range(0, 9)])]);
        Network network = AddProxies.Run(AddParityQubits.Run(code), 3);
        foreach (ScheduledRound round in new[] { Scheduler.Greedy(network), Scheduler.Shallow(network, 1) })
        {
            // Each qubit's value as a mask of the data qubits that it is the parity of.
            int[] value = [.. network.Qubits().Select(qubit => qubit < 9 ? 1 << qubit : 0)];
            foreach (Cnot gate in round.Schedule.Phases[0].Layers.SelectMany(layer => layer))
            {
                value[gate.Target] ^= value[gate.Control];
                Assert.All(value[10..], proxy => Assert.InRange(int.PopCount(proxy), 0, 1));
            }

            Assert.Equal([511, 0, 0, 0, 0, 0, 0], value[9..]);
        }
    }

    [Fact]
    public void RelaysOfOneQubitInARowCancel()
    {
        // Qubit 0 is in six checks. At degree 4 three of them go through one proxy: nine CNOTs, of which four cancel.
        CssCode code = CssCode.Create("hub", 7, Enumerable.Range(1, 6).Select(q => new Check(Basis.Z, [0, q])));
        Network network = AddProxies.Run(AddParityQubits.Run(code), 4);
        static int Gates(ScheduledRound round) => round.Schedule.Phases[0].Layers.Sum(layer => layer.Length);
        Assert.Equal((18, 14), (Gates(Scheduler.Greedy(network)), Gates(Scheduler.Shallow(network, 1))));
    }

    [Theory]
    [InlineData("hcc-4-10-40", 10)]
    [InlineData("hcc-4-6-120", 8)]
    public void HeavyChecksWithoutFlagsTakeAsManyLayersAsTheirWeight(string name, int weight) =>
        Assert.Equal(
            weight, Scheduler.Shallow(AddParityQubits.Run(CssCode.Load(name)), 1).Schedule.Phases[0].Layers.Length);

    [Fact]
    public void EverySchedulerGivesAValidRoundNoShallowerThanItsBound() => RandomCodes.Products.ForAll(
        code =>
        {
            Network network = AddParityQubits.Run(code);
            ScheduledRound greedy = Scheduler.Greedy(network), shallow = Scheduler.Shallow(network, 1);
            ScheduleInvariants.Check(code, greedy.Schedule);
            ScheduleInvariants.Check(code, shallow.Schedule);
            Assert.InRange(shallow.Schedule.Phases[0].Layers.Length, shallow.LayersLowerBound,
                greedy.Schedule.Phases[0].Layers.Length);
        },
        cases: 4);
}
