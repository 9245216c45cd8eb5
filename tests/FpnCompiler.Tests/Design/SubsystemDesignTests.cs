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
