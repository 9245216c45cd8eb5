using CsCheck;
using FpnCompiler.Codes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Networks;
using FpnCompiler.Tests.Layers;

namespace FpnCompiler.Tests.Design.Placement;

public class RoutingTests
{
    [Theory]
    [InlineData("steane", "square", 5, 5, 3)]
    [InlineData("surface-3", "heavy-hex", 4, 12, 3)]
    [InlineData("color-5", "square", 10, 10, 5)]
    public void KeepsTheDistance(string code, string shape, int rows, int columns, int distance)
    {
        Target target = Chips.Lattice(shape, rows, columns);
        PlacedNetwork routed = Chips.RouteQuickly(CssCode.Load(code), target)!;
        Assert.Equal(0, routed.Rank.LostDistance);
        Assert.Equal((distance, distance), Chips.CircuitDistances(routed.Network, target));
    }

    /// <summary>
    /// Some checks keep one ancilla here, so the first schedule and the improved one must both follow the safe orders.
    /// </summary>
    [Fact]
    public void RoutesRoundADeadCouplerOnAChipWithNoRoomToMove()
    {
        Target target = Chips.Lattice("square", 9, 9, "deadCouplers: [[40, 41]]");
        Network network = Chips.RouteQuickly(CssCode.Load("surface-5"), target)!.Network;
        Assert.Contains(network.Gadgets, gadget => gadget.Links.IsEmpty && gadget.Contacts.Length == 4);
        Assert.Equal((5, 5), Chips.CircuitDistances(network, target, effort: 0));
        Assert.Equal((5, 5), Chips.CircuitDistances(network, target, effort: 1));
    }

    [Fact]
    public void OneAncillaServesEveryCheckAndTheLostDistanceIsKnown()
    {
        Target star = Chips.Listed(Enumerable.Range(1, 7).Select(leaf => (0, leaf)));
        PlacedNetwork routed = Chips.RouteQuickly(CssCode.Load("steane"), star, work: 500)!;
        Assert.Equal((6, 2), (routed.Network.PhaseCount, routed.Rank.LostDistance));
        Assert.Equal((2, 2), Chips.CircuitDistances(routed.Network, star));
    }

    [Fact]
    public void AvoidsPoorParts()
    {
        IEnumerable<int> column = Enumerable.Range(0, 5).Select(row => (row * 12) + 4);
        string poor = string.Join(", ", column.Select(q => $"{{qubits: [{q}, {q + 1}], error: 0.2}}"));
        Target target =
            Chips.Lattice("square", 5, 12, $"couplers: [{poor}], qubits: [{{index: 32, readoutError: 0.4}}]");
        Network network = Chips.RouteQuickly(CssCode.Load("steane"), target)!.Network;
        Assert.All(network.Couplers(), coupler => Assert.DoesNotContain(coupler, column.Select(q => (q, q + 1))));
        Assert.DoesNotContain(32, network.Qubits());
    }

    [Fact]
    public void TakesOnePhaseWhenItMustAndRepeatsItself()
    {
        Target target = Chips.Lattice("square", 7, 7);
        Network Route() => Chips.RouteQuickly(CssCode.Load("steane"), target, fewestPhases: true)!.Network;
        Network network = Route();
        Assert.Equal(1, network.PhaseCount);
        Assert.NotEmpty(network.Gadgets.SelectMany(gadget => gadget.Proxies));
        Assert.Equal((3, 3), Chips.CircuitDistances(network, target));
        Assert.Equal(network.ToString(), Route().ToString());
    }

    [Fact]
    public void TheDistanceForeseenIsTheCircuitsOnAnyChip() => Gen.Select(RandomCodes.Products, Gen.Int).ForAll(
        draw =>
        {
            (CssCode code, Target target) =
                (draw.Item1, Chips.Listed(Graphs.NearlyRegular(80, 4, new Random(draw.Item2))));
            PlacedNetwork routed = Chips.RouteQuickly(code, target, work: 500)!;
            (int x, int z) = Chips.CircuitDistances(routed.Network, target);
            Assert.Equal(
                Chips.Distance(code, Basis.X) + Chips.Distance(code, Basis.Z) - routed.Rank.LostDistance, x + z);
        },
        cases: 4);
}
