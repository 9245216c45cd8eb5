using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Files;
using Check = FpnCompiler.Codes.Check;

namespace FpnCompiler.Tests;

public sealed class CompilerTests
{
    [Theory]
    [InlineData("steane", Strategy.Direct, 2)]
    [InlineData("steane", Strategy.Paper, 3)]
    [InlineData("steane", Strategy.Fast, 3)]
    [InlineData("hcc-4-6-24", Strategy.Fast, 4)]
    [InlineData("hsc-5-5-40", Strategy.Paper, 4)]
    [InlineData("hsc-5-5-40", Strategy.Compact, 4)]
    [InlineData("hsc-4-6-36", Strategy.Fast, 4)]
    [InlineData("surface-5", Strategy.Direct, 5)]
    public void TheCircuitDistanceIsTheKnownOne(string name, Strategy strategy, int distance)
    {
        Compilation compiled = Compile(CssCode.Load(name), strategy);
        Assert.True(compiled.CheckStructure().Passed);
        Assert.All(Enum.GetValues<Basis>(), basis => Assert.Equal($"d = {distance}", compiled.Distance(basis).Bounds.ToString()));
    }

    [Theory]
    [InlineData("hsc-5-5-150", Strategy.Paper, 424, 2300)]
    [InlineData("hsc-5-5-150", Strategy.Fast, 390, 1250)]
    [InlineData("hsc-5-5-150", Strategy.Compact, 330, 2300)]
    [InlineData("hsc-4-5-160", Strategy.Compact, 384, 2300)]
    [InlineData("hcc-4-6-216", Strategy.Fast, 486, 2660)]
    public void NetworksAreNoLargerOrSlowerThanPublishedOnes(string name, Strategy strategy, int qubits, int roundNs)
    {
        CompileReport report = Compile(CssCode.Load(name), strategy).Report;
        Assert.InRange(report.Qubits, 0, qubits);
        Assert.InRange(report.RoundNs, 0, roundNs);
        Assert.Equal((4, (890.0 * report.Phases) + (40 * report.CnotLayers)), (report.MaxDegree, report.RoundNs));
    }

    [Fact]
    public void TheLibraryGivesWhatTheFolderHolds()
    {
        using var folder = new ScratchFolder();
        Compilation compiled = Compile(CssCode.Load("steane"), Strategy.Paper);
        compiled.WriteTo(folder.Root, dumpPasses: true);
        Assert.Equal(File.ReadAllText(folder["memory_x.qasm"]), compiled.Qasm(Basis.X));
        Assert.Equal(File.ReadAllText(folder["memory_z.detectors.json"]), compiled.DetectorMapJson(Basis.Z));
        Assert.Equal(["parity", "flags", "faces", "sharing", "proxies"], compiled.Passes.Select(pass => pass.Name));
        Assert.EndsWith(compiled.Schedule.ToString(compiled.Code), File.ReadAllText(folder["passes.txt"]));
    }

    [Fact]
    public void APlanarCodeWithNoGivenOrderNeedsNoFlagsAndFourLayers()
    {
        CssCode code = CssCode.Create("bare", 25, CssCode.Load("surface-5").Checks.Select(check => check with { Steps = [] }));
        Compilation compiled = Compile(code, Strategy.Fast);
        Assert.Equal((49, 4), (compiled.Report.Qubits, compiled.Report.CnotLayers));
        Assert.All(Enum.GetValues<Basis>(), basis => Assert.Equal("d = 5", compiled.Distance(basis).Bounds.ToString()));
    }

    [Theory]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Fast)]
    [InlineData(Strategy.Compact)]
    public void RandomCodesCompileWithinTheDegreeAndVerify(Strategy strategy) => Gen.Select(RandomCodes.Products, Gen.Int[3, 4]).ForAll(
        draw =>
        {
            (CssCode code, int degree) = draw;
            Compilation compiled = Compile(code, strategy, Target.Load(degree == 3 ? "paper-degree-3" : "paper"));
            Assert.InRange(compiled.Report.MaxDegree, 1, degree);
            Assert.True(compiled.CheckStructure().Passed);
            foreach (Basis basis in strategy == Strategy.Paper ? [] : Enum.GetValues<Basis>())
            {
                Assert.Equal(CodeDistance.Of(code, basis.Dual()).Upper, compiled.Distance(basis).Bounds.Lower);
            }
        },
        cases: 5);

    [Theory]
    [InlineData(Strategy.Direct)]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Fast)]
    [InlineData(Strategy.Compact)]
    public void OddCodesCompile(Strategy strategy)
    {
        CssCode[] codes =
        [
            CssCode.Load("repetition-3"),
            CssCode.Create("weight one, and a qubit in no check", 3, [new Check(Basis.X, [0]), new Check(Basis.Z, [1])]),
            CssCode.Create("heavy", 20, [new Check(Basis.X, [.. Enumerable.Range(0, 20)]), new Check(Basis.Z, [.. Enumerable.Range(0, 20)])]),
        ];
        Assert.All(codes, code => Assert.True(Compile(code, strategy).CheckStructure().Passed));
    }

    [TheoryNeeding("stim")]
    [InlineData("hcc-4-6-24", Strategy.Paper, "paper-degree-3")]
    [InlineData("hsc-5-5-30", Strategy.Paper, "paper")]
    [InlineData("hsc-5-5-30", Strategy.Fast, "si1000")]
    [InlineData("hsc-4-5-60", Strategy.Compact, "paper")]
    public void StimDerivesTheSameErrorModel(string name, Strategy strategy, string target)
    {
        using var scratch = new ScratchFolder();
        Compiler.Compile(CssCode.Load(name), new CompileOptions { Strategy = strategy, Target = Target.Load(target), Rounds = 5 })
            .WriteTo(scratch.Root);
        static Dictionary<string, double> Merged(DetectorErrorModel dem) => dem.Faults
            .GroupBy(fault => $"{string.Join(' ', fault.Detectors)}|{string.Join(' ', fault.Observables)}", fault => fault.Probability)
            .ToDictionary(same => same.Key, same => same.Aggregate((a, b) => a + b - (2 * a * b)));
        foreach (string stem in new[] { "memory_x", "memory_z" })
        {
            string printed = Outside.Run("stim", "analyze_errors", "--approximate_disjoint_errors", "--in", scratch[$"{stem}.stim"]).Output;
            Dictionary<string, double> theirs = Merged(DetectorErrorModel.Parse(printed));
            Dictionary<string, double> ours = Merged(DetectorErrorModel.Load(scratch[$"{stem}.dem"]));
            Assert.NotEmpty(theirs);
            Assert.Equal(theirs.Keys.Order(), ours.Keys.Order());
            Assert.All(theirs, fault => Assert.Equal(1, ours[fault.Key] / fault.Value, 1e-6));
        }
    }

    [Fact]
    public void OptionsOutOfRangeAreRefused()
    {
        CompileOptions[] bad =
        [
            new() { Rounds = 0 }, new() { P = double.NaN }, new() { Effort = 0 },
            new() { Strategy = (Strategy)99 },
            new() { Strategy = Strategy.Paper, Target = Target.Load("square") },
        ];
        Assert.All(bad, options => Assert.Throws<InputException>(() => Compiler.Compile(CssCode.Load("steane"), options)));
    }

    private static Compilation Compile(CssCode code, Strategy strategy, Target? target = null) =>
        Compiler.Compile(code, new CompileOptions { Strategy = strategy, Target = target ?? Target.Default, Rounds = 2 });
}
