using FpnCompiler.Codes;
using FpnCompiler.Design.Paper;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Networks;

namespace FpnCompiler.Tests.Design;

public sealed class PassTests
{
    private static Network Steane => AddParityQubits.Run(CssCode.Load("steane"));

    // Each flag serves at most two checks, so a weight-5 code needs one flag a check. In a colour code a qubit's three
    // faces can share only one pair, so it needs one flag a qubit.
    [Theory]
    [InlineData("hsc-5-5-30", 30 + 24 + 24)]
    [InlineData("hsc-5-5-150", 150 + 120 + 120)]
    [InlineData("hcc-4-6-216", 216 + 90 + 216)]
    public void SharingReachesTheCountingBound(string name, int qubits) =>
        Assert.Equal(qubits, Shared(AddParityQubits.Run(CssCode.Load(name))).Qubits().Length);

    [Theory]
    [InlineData(3, 6)]
    [InlineData(4, 3)]
    [InlineData(5, 2)]
    [InlineData(9, 0)]
    public void AStarGetsTheFewestProxies(int maxDegree, int proxies)
    {
        Network star =
            AddParityQubits.Run(CssCode.Create("star", 9, [new Check(Basis.X, [.. Enumerable.Range(0, 9)])]));
        Network routed = AddProxies.Run(star, maxDegree);
        Assert.Equal((10 + proxies, maxDegree), (routed.Qubits().Length, routed.MaxDegree()));
    }

    [Theory]
    [InlineData("steane", 3)]
    [InlineData("hsc-5-6-60", 3)]
    [InlineData("hcc-4-10-40", 4)]
    public void ThePapersNetworkIsWithinItsBounds(string name, int maxDegree)
    {
        CssCode code = CssCode.Load(name);
        (int least, int most) = PaperStrategy.QubitBounds(code, maxDegree);
        Assert.InRange(AddProxies.Run(Shared(AddParityQubits.Run(code)), maxDegree).Qubits().Length, least, most);
    }

    [Fact]
    public void TheInvariantsNameTheBrokenCheck()
    {
        Network network = AddFlags.Run(Steane);
        string Broken(Func<Gadget, Gadget> change) => Assert.Throws<InvalidOperationException>(
            () => NetworkInvariants.Check(
                network with { Gadgets = network.Gadgets.SetItem(1, change(network.Gadgets[1])) })).Message;
        Assert.Contains("X1 does not touch", Broken(g => g with { Contacts = g.Contacts[1..] }));
        Assert.Contains("X1 are not a tree", Broken(g => g with { Links = g.Links.Add(g.Links[0]) }));
        Assert.Contains("X1 has another role", Broken(g => g.Renamed(q => q == g.Root ? network.Gadgets[0].Root : q)));
        Assert.Contains(
            "degree is 6", Assert.Throws<InvalidOperationException>(() => NetworkInvariants.Check(network, 4)).Message);
    }

    [Fact]
    public void AGadgetKeepsItsRoutesInAnotherPhase()
    {
        Network routed = AddProxies.Run(Steane, 3);
        Network apart =
            routed with { Gadgets = [.. routed.Gadgets.Select(gadget => gadget with { Phase = gadget.Check })] };
        Assert.Equal(routed.Couplers().ToArray(), apart.Couplers().ToArray());
        Assert.Equal(6, Compiler.Schedule(apart).Phases.Length);
    }

    [Fact]
    public void LostDistanceOutranksAnyCost()
    {
        var cheap = new Candidate(Steane, new DesignContext(Target.Default, Effort: 1, ShareFlags: true));
        Candidate costly = cheap.Then([AddFlags.Pass]);
        static long Qubits(Network network) => network.Qubits().Length;
        Assert.Same(cheap, Candidate.Best([costly, cheap], Qubits));
        Assert.Same(costly, Candidate.Best([cheap with { LostDistance = 1 }, costly], Qubits));
    }

    [Fact]
    public void AListenerSeesWhichPassRuns()
    {
        using Progress listener = Progress.Listen();
        string heard = "";
        var probe = new Pass("probe", candidate =>
        {
            heard = listener.ToString();
            return candidate;
        });
        new Candidate(Steane, new DesignContext(Target.Default, Effort: 1, ShareFlags: true)).Then([probe]);
        Assert.Equal(("running pass probe", ""), (heard, listener.ToString()));
    }

    private static Network Shared(Network direct) => ShareFlags.Run(MergeFaces.Run(AddFlags.Run(direct)));
}
