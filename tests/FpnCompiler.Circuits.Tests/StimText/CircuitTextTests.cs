using System.Globalization;
using CsCheck;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits.Tests.StimText;

public class CircuitTextTests
{
    private const string Sample = """
        QUBIT_COORDS(1, -2.5) 7
        RX[a\Cb\Bc\n#] 0 1
        MR(0.125) !0 1
        REPEAT[outer] 3 {
            CX rec[-1] 2 0 1
            REPEAT 2 {
                MPP(1e-05) !X0*Z1 Y2
                DETECTOR(0, 1) rec[-1] rec[-3]
            }
            E(0.1) X0 Y1
            ELSE_CORRELATED_ERROR(0.2) Z2
            PAULI_CHANNEL_1(0.1, 0.2, 0.3) 0
            SHIFT_COORDS(0, 1)
            TICK
        }
        MZZ 0 !1
        MPAD 0 1
        OBSERVABLE_INCLUDE(700) rec[-1] X0

        """;

    [Fact]
    public void WritesWhatItRead() => Assert.Equal(Sample, Circuit.Parse(Sample).ToString());

    [Fact]
    public void CountsWithRepeatsUnrolled()
    {
        var circuit = Circuit.Parse(Sample);
        Assert.Equal((8, 17, 6, 701), (circuit.QubitCount, circuit.MeasurementCount, circuit.DetectorCount, circuit.ObservableCount));
        Assert.Equal(36, circuit.Flattened().Count());
    }

    [Theory]
    [InlineData("\tcnot  0 1 # a comment\r\n\n# another", "CX 0 1\n")]
    [InlineData("mpp x0 * z1\ny_error( +1E-1 ) 3", "MPP X0*Z1\nY_ERROR(0.1) 3\n")]
    [InlineData("repeat 2{H_XZ 0\n}", "REPEAT 2 {\n    H 0\n}\n")]
    [InlineData("DETECTOR()\nSHIFT_COORDS(1,)", "DETECTOR(0)\nSHIFT_COORDS(1, 0)\n")]
    [InlineData("CZ 1 sweep[1]\nheralded_erase(0.5) 0\nCX rec[-1] 0", "CZ 1 sweep[1]\nHERALDED_ERASE(0.5) 0\nCX rec[-1] 0\n")]
    [InlineData("", "")]
    public void AcceptsOtherSpellings(string text, string written) => Assert.Equal(written, Circuit.Parse(text).ToString());

    [Theory]
    [InlineData("H 0\nT 0", 2, "T is not supported")]
    [InlineData("HERALDED_PAULI_CHANNEL_1(0.5, 0.2, 0.2, 0.2) 0", 1, "sum to more than 1")]
    [InlineData("CX 1 sweep[0]", 1, "a sweep bit only as a Z-basis control")]
    [InlineData("CZ sweep[1] sweep[1]", 1, "a sweep bit twice")]
    [InlineData("CX 0 1 2", 1, "pairs")]
    [InlineData("CZ 1 1", 1, "qubit 1 twice")]
    [InlineData("H(0.1) 0", 1, "0 arguments")]
    [InlineData("X_ERROR(0,1) 0", 1, "1 argument")]
    [InlineData("X_ERROR() 0", 1, "finite number")]
    [InlineData("X_ERROR(1.5) 0", 1, "from 0 to 1")]
    [InlineData("X_ERROR(1e999) 0", 1, "finite number")]
    [InlineData("PAULI_CHANNEL_1(0.5, 0.5, 0.5) 0", 1, "sum to more than 1")]
    [InlineData("H !0", 1, "plain qubit")]
    [InlineData("H 0,1", 1, "expected a space")]
    [InlineData("H 16777216", 1, "limit of 16777215")]
    [InlineData("M 0\nCX 1 rec[-1]", 2, "Z-basis control")]
    [InlineData("M 0\nDETECTOR rec[-2]", 2, "names no measurement")]
    [InlineData("REPEAT 5 {\nM 0\nDETECTOR rec[-2]\n}", 3, "names no measurement")]
    [InlineData("MPP X0*Z0", 1, "not Hermitian")]
    [InlineData("MPP X0*", 1, "Pauli products")]
    [InlineData("OBSERVABLE_INCLUDE(0.5)", 1, "whole observable index")]
    [InlineData("H[open 0", 1, "no closing ']'")]
    [InlineData("H 0\nREPEAT 2 {\nH 0", 2, "no closing '}'")]
    [InlineData("H 0\n}", 2, "closes nothing")]
    [InlineData("REPEAT 0 {\n}", 1, "at least once")]
    [InlineData("REPEAT 99999999999999999999 {\n}", 1, "limit")]
    [InlineData("REPEAT 2000000000 {\nM 0\n}", 1, "limit of 1000000000 measurements")]
    [InlineData("REPEAT 9999999999 {\nREPEAT 9999999999 {\n}\n}", 1, "limit of 10000000000 instructions")]
    public void RefusesByLineAndCause(string text, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Circuit.Parse(text, "c.stim"));
        Assert.StartsWith($"c.stim:{line}", error.Message);
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void RefusesDeepNesting() => Assert.Contains(
        "deeper than the limit of 32",
        Assert.Throws<InputException>(() => Circuit.Parse(string.Concat(Enumerable.Repeat("REPEAT 1 {\n", 100_000)))).Cause);

    [Fact]
    public void NumbersReadBackExactly() => Gen.Double.Where(double.IsFinite).ForAll(
        value => Assert.Equal(value, Circuit.Parse(new Instruction(Gate.Detector, [], [value]).ToString()).Flattened().Single().Arguments[0]),
        500);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void IgnoresTheLocale(string name)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(name);
        string written = Circuit.Parse(Sample.Replace("TICK", "tick")).ToString();
        CultureInfo.CurrentCulture = before;
        Assert.Equal(Sample, written);
    }

    [Fact]
    public void MutatedTextIsRefusedOrReadsBack() => Assert.All(Mutations.Of(2000, Sample), text =>
    {
        string? written = null;
        Assert.True(Record.Exception(() => written = Circuit.Parse(text).ToString()) is null or InputException);
        Assert.Equal(written ?? "", Circuit.Parse(written ?? "").ToString());
    });
}
