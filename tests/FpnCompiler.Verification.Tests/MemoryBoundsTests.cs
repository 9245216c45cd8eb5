using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Verification.Bounds;

namespace FpnCompiler.Verification.Tests;

/// <summary>A code's bounds and its circuit's inform each other, and only where that follows.</summary>
public class MemoryBoundsTests
{
    private static readonly int[] Qubits = [.. Enumerable.Range(0, 19)];

    [Fact]
    public void TheCodesLogicalOperatorIsAWitnessWhereTheSearchFindsNone()
    {
        CssCode code = CssCode.Load("color-5");
        Circuit circuit = Readout(code);
        DetectorErrorModel dem = ErrorAnalysis.ToDem(circuit);
        var none = new DistanceOptions { Work = 0 };
        Assert.Null(CircuitDistance.Of(dem, none).Upper);
        DistanceReport report = MemoryBounds.Of(circuit, dem, none, code, Basis.Z, Qubits).Circuit;
        Assert.Equal((5, 5), (report.Bounds.Upper, report.Witness.Length));
        Assert.Equal(0, Assert.Single(report.ReplayedObservables));
    }

    [Theory]
    [InlineData(0.01, "", 5)]
    [InlineData(0, "", 1)]
    [InlineData(0.01, "DETECTOR rec[-1]", 1)]
    public void TheCircuitsProofHoldsForTheCodeOnlyIfItsLogicalsAreErrors(
        double lastQubitsNoise, string extra, int lower)
    {
        // As if the code's own search had proven nothing.
        CssCode code = CssCode.Load("color-5");
        code.DefaultDistances[0] = CodeDistance.Of(code, Basis.X) with { Lower = 1 };
        Circuit circuit = Readout(code, lastQubitsNoise, extra);
        (DistanceReport found, CodeDistance own) =
            MemoryBounds.Of(circuit, ErrorAnalysis.ToDem(circuit), new DistanceOptions(), code, Basis.Z, Qubits);
        Assert.InRange(found.Bounds.Lower, 5, 19);
        Assert.Equal((lower, 5), (own.Lower, own.Upper));
    }

    [Fact]
    public void ACircuitThatObservesSomeLogicalQubitsSaysNothingOfTheOthers()
    {
        // A repetition code of 3 beside one of 2, of which only the first is observed.
        CssCode code = CssCode.Create("two", 5, [new(Basis.Z, [0, 1]), new(Basis.Z, [1, 2]), new(Basis.Z, [3, 4])]);
        var circuit = Circuit.Parse("""
            M(0.01) 0 1 2 3 4
            DETECTOR rec[-5] rec[-4]
            DETECTOR rec[-4] rec[-3]
            DETECTOR rec[-2] rec[-1]
            OBSERVABLE_INCLUDE(0) rec[-5]
            """);
        (DistanceReport found, CodeDistance own) =
            MemoryBounds.Of(circuit, ErrorAnalysis.ToDem(circuit), new DistanceOptions(), code, Basis.Z, Qubits[..5]);
        Assert.Equal(("d = 3", "2"), (found.Bounds.ToString(), own.ToString()));
    }

    /// <summary>A memory of no rounds: the qubits are measured in Z, with noise.</summary>
    private static Circuit Readout(CssCode code, double lastQubitsNoise = 0.01, string extra = "")
    {
        string Records(IEnumerable<int> qubits) => string.Join(' ', qubits.Select(qubit => $"rec[{qubit - code.N}]"));
        return Circuit.Parse(string.Join('\n', [
            $"M(0.01) {string.Join(' ', Enumerable.Range(0, code.N - 1))}",
            FormattableString.Invariant($"M({lastQubitsNoise}) {code.N - 1}"),
            .. code.Checks.Where(check => check.Basis == Basis.Z).Select(check => $"DETECTOR {Records(check.Qubits)}"),
            $"OBSERVABLE_INCLUDE(0) {Records(code.Logicals(Basis.Z)[0])}",
            extra]));
    }
}
