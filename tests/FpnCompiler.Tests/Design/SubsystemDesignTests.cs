using FpnCompiler.Codes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Networks;
using FpnCompiler.Tests.Design.Placement;

namespace FpnCompiler.Tests.Design;

public sealed class SubsystemDesignTests
{
    [Theory]
    [InlineData(Strategy.Fast)]
    [InlineData(Strategy.Compact)]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Direct)]
    public void EveryStrategyMeasuresTheBasesInTurn(Strategy strategy)
    {
        var options = new CompileOptions { Strategy = strategy };
        Network network = Compiler.Compile(CssCode.Load("bacon-shor-3"), options).Network;
        Assert.All(network.Gadgets, gadget => Assert.Equal(gadget.Basis == Basis.X ? 0 : 1, gadget.Phase));
        Assert.InRange(network.MaxDegree(), 1, 4);
    }

    [Theory]
    [InlineData(Strategy.Direct, 2)]
    [InlineData(Strategy.Fast, 3)]
    [InlineData(Strategy.Compact, 3)]
    public void HooksOfHeavyGaugesDoNotLowerTheDressedDistance(Strategy strategy, int distance)
    {
        // The same gauge group, with each generator multiplied by every second later one of its basis.
        Check[] gauges = [.. CssCode.Load("bacon-shor-3").Checks];
        Check Heavier(Check gauge, int index)
        {
            IEnumerable<Check> factors =
                gauges.Skip(index).Where((other, i) => other.Basis == gauge.Basis && i % 2 == 0);
            IEnumerable<int> odd = factors.SelectMany(factor => factor.Qubits).CountBy(qubit => qubit)
                .Where(count => count.Value % 2 == 1).Select(count => count.Key);
            return new Check(gauge.Basis, [.. odd.Order()]);
        }

        CssCode code = CssCode.CreateSubsystem("heavy", 9, gauges.Select(Heavier));
        Compilation compiled = Compiler.Compile(code, new CompileOptions { Strategy = strategy, Rounds = 2 });
        Assert.Equal(distance, Enum.GetValues<Basis>().Min(basis => compiled.Distance(basis).Bounds.Lower));
    }

    [Fact]
    public void BaconShorEmbedsInASquareLattice()
    {
        Network network = Chips.Place(CssCode.Load("bacon-shor-3"), Chips.Lattice("square", 5, 5));
        Assert.Equal((21, 2), (network.Qubits().Length, Compiler.Schedule(network).Phases.Length));
    }

    [Fact]
    public void RoutingKeepsTheBasesInTurn()
    {
        Target target = Chips.Lattice("heavy-hex", 4, 12);
        PlacedNetwork placed = Chips.RouteQuickly(CssCode.Load("bacon-shor-3"), target, work: 1000)!;
        Assert.Equal(0, placed.Rank.LostDistance);
        Assert.InRange(Compiler.Schedule(placed.Network, new CompileOptions { Target = target }).Phases.Length, 2, 12);
    }
}
