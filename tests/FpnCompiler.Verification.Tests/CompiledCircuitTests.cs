using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding;
using FpnCompiler.Verification.Injection;

namespace FpnCompiler.Verification.Tests;

public class CompiledCircuitTests
{
    [Theory]
    [InlineData("steane", Strategy.Paper, null, 3)]
    [InlineData("steane", Strategy.Paper, 1, 3)]
    [InlineData("steane", Strategy.Direct, null, 2)]
    [InlineData("surface-3", Strategy.Direct, 6, 3)]
    [InlineData("hsc-5-5-30", Strategy.Paper, null, 3)]
    public void TheyPassWithTheirKnownDistance(string code, Strategy strategy, int? rounds, int distance)
    {
        VerificationReport report = Verifier.Verify(Compiled.Of(code, strategy, rounds: rounds));
        report.AssertAllPassed();
        Assert.Equal(distance, report.Distances.Min(memory => memory.Bounds.Lower));
        Assert.All(report.Distances, memory =>
        {
            Assert.Equal(memory.Bounds.Lower, memory.Witness.Length);
            Assert.NotEmpty(memory.ReplayedObservables);
        });
    }

    [Theory]
    [InlineData("{oneQubit: sx, twoQubit: ecr}", "decoupling: true", 3)]
    [InlineData("{oneQubit: sx, twoQubit: cz}", "reset: false", 4)]
    [InlineData("{oneQubit: prx, twoQubit: cz}", "reset: false\nmidCircuitResults: false", 1)]
    public void DeviceCircuitsPassUntilAGateIsDropped(string gates, string feature, int rounds)
    {
        var files = Compiled.Of("surface-3", Strategy.Fast, rounds: rounds, target: $$"""
            formatVersion: 1
            name: device
            gates: {{gates}}
            durationsNs: {oneQubit: 32, twoQubit: 68, measure: 800, reset: 200}
            noise: calibrated
            {{feature}}
            chip:
              lattice: {shape: square, rows: 7, columns: 7}
              defaults: {gateError: 0.0001, couplerError: 0.001, readoutError: 0.005, resetError: 0.002, t1Us: 200, t2Us: 150}
            """);
        VerificationReport report = Verifier.Verify(files);
        report.AssertAllPassed();
        Assert.All(report.Distances, memory => Assert.Equal("d = 3", memory.Bounds.ToString()));

        int line = files.LinesStarting("memory_x.qasm", gates.Contains("ecr") ? "ecr" : "cz").ElementAt(10);
        Assert.False(Verifier.Verify(files.EditLines("memory_x.qasm", lines => lines.RemoveAt(line))).Passed);
    }

    [Fact]
    public void FlagsKeepTheDistanceOfAHyperbolicCode()
    {
        Compilation compilation = Compiler.Compile(CssCode.Load("hsc-5-5-150"), new CompileOptions { Strategy = Strategy.Paper });
        Assert.Equal("d = 6", CircuitDistance.Of(compilation.Dem(Basis.X)).ToString());
    }

    [Fact]
    public void AWitnessNamesRoundStepGateAndPauli()
    {
        var circuit = Circuit.Parse("""
            M 2
            TICK
            SHIFT_COORDS(0, 0, 1)
            CX 0 1
            X_ERROR(0.1) 1 3
            TICK
            M(0.1) 0
            M 1 3
            DETECTOR rec[-1] rec[-2]
            DETECTOR rec[-2] rec[-3]
            OBSERVABLE_INCLUDE(4) rec[-1]
            """);
        DistanceReport report = Verifier.Distance(circuit, ErrorAnalysis.ToDem(circuit));
        Assert.Equal(
            ["round 1, step 1: X1 on CX 0 1 (line 5)", "round 1, step 1: X3 while idle (line 5)",
                "round 1, step 2: wrong result on M 0 (line 7)"],
            report.Witness.Select(fault => fault.ToString()).Order(StringComparer.Ordinal));
        Assert.Equal(4, Assert.Single(report.ReplayedObservables));
    }

    [Fact]
    public void MatchingCorrectsEverySingleFault()
    {
        VerificationReport report = Verifier.Verify(Compiled.Of("hsc-5-5-30", Strategy.Paper, p: 1e-6), new VerifyOptions { Decoder = "mwpm" });
        Assert.All(report.Distances,
            memory => Assert.True(memory.Decoder!.Trials is [{ Weight: 1, IsExhaustive: true, Failures: 0, Sets: > 1000 }]));
    }

    [Theory]
    [InlineData(56, true)]
    [InlineData(55, false)]
    public void TheLightestSetThatADecoderGetsWrongIsFound(long maxSets, bool exhaustive)
    {
        // A chain of 7 whose last 4 faults are so likely that matching prefers them to the first 3.
        var dem = DetectorErrorModel.Parse("error(0.01) D0 L0\nerror(0.01) D0 D1\nerror(0.01) D1 D2\n"
            + "error(0.045) D2 D3\nerror(0.045) D3 D4\nerror(0.045) D4 D5\nerror(0.045) D5\nerror(0.1) D6");
        DecoderReport report = DecoderDistance.Of(null, dem, Decoders.Create("mwpm", dem), CircuitDistance.Of(dem), maxSets);
        Assert.Equal([new(1, 8, true, 0), new WeightTrial(2, 28, true, 0)], report.Trials.Take(2));
        Assert.Equal((maxSets, exhaustive), (report.Trials[2].Sets, report.Trials[2].IsExhaustive));
        Assert.Equal([0, 1, 2], report.LightestFailure.Select(fault => fault.Index).Order());
    }
}
