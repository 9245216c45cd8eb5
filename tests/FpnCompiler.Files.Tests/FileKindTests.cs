namespace FpnCompiler.Files.Tests;

public sealed class FileKindTests
{
    [Theory]
    [InlineData(
        "# error(0.1) D0\nR 0\nREPEAT 5 {\n  X_ERROR(0.1) 0\n  M 0\n  DETECTOR(1, 2) rec[-1]\n}\n", "a Stim circuit")]
    [InlineData("h 0\ncx 0 1\nmpp X0*X1\n", "a Stim circuit")]
    [InlineData(
        "detector(1, 2) D0\nrepeat 9 {\n error[leak](0.1) D0 ^ L0\n shift_detectors 1\n}\n", "a detector error model")]
    [InlineData("// mine\nOPENQASM 3.0;\nqubit q;\n", "an OpenQASM program")]
    [InlineData("my run\nShots;Errors;Discards;Seconds;Decoder;Strong_ID\n", "a CSV of error rates")]
    [InlineData("XXXX\nZZZZ\n", "a code")]
    [InlineData("X0,0,1,2,3\nZ0,0,1,2,3\n", "a code")]
    [InlineData("{family: bivariate-bicycle, l: 6}", "a code")]
    [InlineData("name: t\ndurationsNs: {measure: 800}\n", "a target")]
    [InlineData("codes: [steane]\ntarget: paper\n", "a sweep")]
    [InlineData("""{"backend_name": "b", "coupling_map": [[0, 1]]}""", "a vendor's description of a device")]
    [InlineData("""{"backend_name": "b", "results": [{"data": {"counts": {}}}]}""", "a device's measurements")]
    [InlineData("""{"dataQubits": [0], "checks": []}""", "one file of a compiled folder")]
    [InlineData("", null)]
    [InlineData("0 1 1\n1 1 0\n", null)]
    [InlineData("Some words about\nerror rates\n", null)]
    public void AKindIsToldFromContent(string text, string? kind) => Assert.Equal(kind, FileKind.Of(text)?.ToString());

    [Fact]
    public void OnlyAnUnwantedKindIsMisplaced()
    {
        Assert.Null(FileKind.Misplaced("OPENQASM 2.0;", "f", FileKind.Circuit, FileKind.OpenQasm));
        Assert.Equal(
            "f: this is an OpenQASM program; `fpnc verify` takes it",
            FileKind.Misplaced("OPENQASM 2.0;", "f", FileKind.Circuit)?.Message);
    }
}
