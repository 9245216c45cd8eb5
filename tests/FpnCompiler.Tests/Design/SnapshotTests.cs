using FpnCompiler.Codes;
using FpnCompiler.Design;
using FpnCompiler.Design.Passes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Files;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;
using FpnCompiler.Tests.Design.Placement;

namespace FpnCompiler.Tests.Design;

/// <summary>Each built-in pass and scheduler, run as a user of the library would.</summary>
public sealed class SnapshotTests
{
    // For each pass: a code on which it changes something, a target, and the passes that come before it.
    private static readonly Dictionary<string, (string Code, string Target, string Before)> Cases = new()
    {
        ["parity"] = ("steane", "paper", ""),
        ["flags"] = ("steane", "paper", ""),
        ["faces"] = ("steane", "paper", "flags"),
        ["sharing"] = ("steane", "paper", "flags faces"),
        ["proxies"] = ("steane", "paper-degree-3", "flags faces sharing"),
        ["pairs"] = ("steane", "paper", ""),
        ["compact-pairs"] = ("hsc-5-5-30", "paper", ""),
        ["trees"] = ("steane", "paper", "pairs"),
        ["repair"] = ("steane", "paper", "pairs trees"),
        ["free-orders"] = ("surface-3", "paper", ""),
        ["order-repair"] = ("surface-3", "paper", "free-orders"),
        ["placement"] = ("surface-3", "square", ""),
    };

    public static TheoryData<string> Passes => [.. Compiler.PassNames];

    [Theory]
    [MemberData(nameof(Passes))]
    public Task Pass(string name)
    {
        (string code, string target, string before) = Cases[name];
        var options = new CompileOptions { Target = Target.Load(target) };
        return Verify(Compiler.RunPass(name, Run(code, before, options), options).ToString())
            .UseTextForParameters(name);
    }

    [Fact]
    public Task GreedyScheduler()
    {
        var options = new CompileOptions { Strategy = Strategy.Paper, Target = Target.Load("paper-degree-3") };
        Network network = Run("steane", "flags faces sharing proxies", options);
        return Verify(Compiler.Schedule(network, options).ToString(network.Code));
    }

    [Fact]
    public Task DefaultScheduler() => Verify(Compiler.Schedule(Run("steane", "pairs trees repair")).ToString());

    [Fact]
    public Task RoutedPlacement()
    {
        CssCode code = CssCode.Load("steane");
        PlacedNetwork placed = Chips.RouteQuickly(code, Chips.Lattice("square", 5, 5), work: 500)!;
        return Verify($"{new PassResult("routing", placed.Routed)}\n{new PassResult("repair", placed.Network)}");
    }

    [Theory]
    [InlineData("steane", Strategy.Fast, "parity pairs trees repair proxies")]
    [InlineData("surface-3", Strategy.Fast, "parity free-orders order-repair proxies")]
    [InlineData("hsc-5-5-30", Strategy.Compact, "parity compact-pairs trees repair proxies")]
    [InlineData("steane", Strategy.Paper, "parity flags faces sharing proxies")]
    [InlineData("steane", Strategy.Direct, "parity")]
    public void AStrategyIsItsPassesRunOneByOne(string name, Strategy strategy, string passes)
    {
        ImmutableArray<PassResult> results =
            Compiler.Compile(CssCode.Load(name), new CompileOptions { Strategy = strategy }).Design.Passes;
        Assert.Equal(passes, string.Join(' ', results.Select(result => result.Name)));
        foreach ((PassResult before, PassResult after) in results.Zip(results.Skip(1)))
        {
            Assert.Equal(after.ToString(), Compiler.RunPass(after.Name, before.Network).ToString());
        }
    }

    [Fact]
    public void EveryPassTakesTheResultOfAnyOther()
    {
        string[] designing = [.. Compiler.PassNames.Where(name => name != "placement")];
        foreach (Network network in designing.Select(first => Run("steane", first))
            .DistinctBy(network => new PassResult("", network).ToString()))
        {
            Assert.All(designing, second => NetworkInvariants.Check(Compiler.RunPass(second, network).Network));
        }
    }

    [Fact]
    public void EveryPassTakesANetworkWhoseDataQubitsHaveOtherNumbers()
    {
        Network placed = Run("surface-3", "placement", new CompileOptions { Target = Target.Load("square") });
        Assert.NotEqual(Enumerable.Range(0, 9), placed.DataQubits);
        Assert.All(
            Compiler.PassNames.Where(name => name != "placement"),
            name => ScheduleInvariants.Check(placed.Code, Compiler.Schedule(Compiler.RunPass(name, placed).Network)));
    }

    [Fact]
    public void ShareFlagsAffectsThePaperStrategyAlone()
    {
        static string Design(Strategy strategy, bool share) => Compiler
            .Compile(CssCode.Load("steane"), new CompileOptions { Strategy = strategy, ShareFlags = share })
            .Network.ToString();
        IEnumerable<Strategy> strategies = Enum.GetValues<Strategy>().Where(strategy => !strategy.Selects());
        Assert.Equal([Strategy.Paper], strategies.Where(s => Design(s, true) != Design(s, false)));
    }

    [Fact]
    public void ARepairLeavesASafeNetworkAsItIs()
    {
        PassResult once = Compiler.RunPass("repair", Run("color-5", "pairs trees"));
        Assert.Equal(once.ToString(), Compiler.RunPass("repair", once.Network).ToString());
    }

    [Theory]
    [InlineData("flagz", "paper", "its passes are parity, ")]
    [InlineData("placement", "paper", "a chip to design")]
    [InlineData("flags", "square", "an existing chip; its passes are placement")]
    public void APassThatDoesNotApplyIsRefused(string pass, string target, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(
            () => Run("steane", pass, new CompileOptions { Target = Target.Load(target) })).Message);

    /// <summary>The code's own gate order is left out, so that the passes must find one.</summary>
    private static Network Run(string name, string passes, CompileOptions? options = null)
    {
        CssCode code = CssCode.Load(name);
        Network first =
            Compiler.FirstNetwork(CssCode.Create(name, code.N, code.Checks.Select(c => c with { Steps = [] })));
        return passes.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(first, (network, pass) => Compiler.RunPass(pass, network, options).Network);
    }
}
