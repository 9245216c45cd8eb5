using FpnCompiler;
using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace CustomPass.Tests;

/// <summary>A pass is tested by a snapshot of the network that it leaves.</summary>
public sealed class SeparateBasesTests
{
    private static readonly CssCode Surface = CssCode.Load("surface-3");

    /// <summary>Every Z check of the distance-3 surface code moves to phase 1.</summary>
    [Fact]
    public Task SurfaceCode() => Verify(Compiler.Compile(Surface, extraPass: SeparateBases.Run).Network.ToString());

    /// <summary>A gadget takes its proxies into its new phase, so the round keeps to the chip's couplers.</summary>
    [Fact]
    public void OnAnExistingChip()
    {
        var options = new CompileOptions { Target = FpnCompiler.Target.Load("heavy-hex") };
        Network network = Compiler.Compile(Surface, options, SeparateBases.Run).Network;
        Assert.Contains(network.Gadgets, gadget => gadget.Contacts.Any(c => !gadget.Route(c.Ancilla, c.Data).IsEmpty));
        Assert.All(network.Gadgets.GroupBy(g => g.Phase), phase => Assert.Single(phase.DistinctBy(g => g.Basis)));
    }
}
