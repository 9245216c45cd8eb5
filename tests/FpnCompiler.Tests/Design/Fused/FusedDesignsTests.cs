using FpnCompiler.Codes;
using FpnCompiler.Design.Fused;
using FpnCompiler.Design.Lean;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Tests.Design.Placement;

namespace FpnCompiler.Tests.Design.Fused;

public class FusedDesignsTests
{
    [Fact]
    public void AColourCodeKnownByItsChecksAloneGetsTheSuperdenseCircuit()
    {
        CssCode named = CssCode.Load("color-5");
        int[] renamed = [.. Enumerable.Range(0, named.N)];
        new Random(1).Shuffle(renamed);
        var code = CssCode.Create("bare", named.N, named.Checks.Reverse()
            .Select(check => new Check(check.Basis, [.. check.Qubits.Select(qubit => renamed[qubit]).Order()])));
        Target target = Chips.Lattice("square", 9, 9, "deadCouplers: [[11, 12]]");

        FusedDesign design = FusedDesigns.FromChecks(code, Context(target)).First();
        var compilation = new Compilation(new CompileOptions { Target = target }, 3, design);
        CompileReport report = compilation.Report;
        Assert.Equal((37, 0, 1, 8), (report.Qubits, report.FlagQubits, report.Phases, report.CnotLayers));
        Assert.DoesNotContain((11, 12), design.Couplers());
        Assert.True(compilation.CheckStructure().Passed);
        Assert.All(Enum.GetValues<Basis>(), basis => Assert.Equal(5, compilation.Distance(basis).Bounds.Lower));
    }

    [Theory]
    [InlineData("steane", "heavy-hex")]
    [InlineData("surface-3", "square")]
    public void ASuperdenseLayoutNeedsTwinChecksAndRoom(string code, string shape) =>
        Assert.Null(SuperdenseLayout.Find(CssCode.Load(code), Chips.Lattice(shape, 5, 9).Chip!, effort: 1));

    [Fact]
    public void SharedFlagsGetTheirHadamardsInFewStepsAndKeepTheDistance()
    {
        var options = new CompileOptions { Strategy = Strategy.Compact, Rounds = 3 };
        Compilation trees = Compiler.Compile(CssCode.Load("hsc-5-5-30"), options);
        FusedDesign design = FusedDesigns.Of((GadgetDesign)trees.Design, Context(options.Target)).First();
        var fused = new Compilation(options, 3, design);

        // Reset, two changes of basis and the measurement take 890 ns, a CNOT layer 40 and the one step of H gates 30.
        Assert.InRange(fused.Report.CnotLayers, 1, trees.Report.CnotLayers - 1);
        Assert.Equal(890 + (40 * fused.Report.CnotLayers) + 30, fused.Report.RoundNs);
        Assert.True(fused.CheckStructure().Passed);
        Assert.Equal((0, 3), (design.LostDistance, fused.Distance(Basis.X).Bounds.Lower));
    }

    [Fact]
    public void ABicycleCodeSharesTwoFlagsACheckAndNeedsNoOtherAncilla()
    {
        CssCode code = CssCode.Load("bb-72");
        ImmutableArray<SharedPair> pairs = new SymmetricPairs(code, Context(Target.Default)).Choices().First();
        Network network = SharePairs.WithPairs(code, Face.Merged(code), pairs);
        NetworkInvariants.Check(network, maxDegree: 4);
        Assert.Equal(3 * code.N, network.Qubits().Length);
    }

    [Fact]
    public void ACodeWithinTheDegreeLimitSharesNoFlags() =>
        Assert.Null(SymmetricNetwork.Of(CssCode.Load("toric-3"), Context(Target.Default)));

    private static DesignContext Context(Target target) => new(target, Effort: 1, ShareFlags: true);
}
