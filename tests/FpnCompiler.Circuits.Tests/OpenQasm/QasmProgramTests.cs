using FpnCompiler.Circuits.OpenQasm;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits.Tests.OpenQasm;

public class QasmProgramTests
{
    private const string Header = "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[4] q;\nbit[4] c;\n";

    private const string Everything = Header + """
        const int n = 2; /* a comment */
        gate turn(a) p, r { rz(a / 2) r; cx p, r; gphase(a); }
        gate wide a, b, d { turn(pi) a, b; h d; }
        for uint i in [0:n] { reset q[i]; wide q[0], q[1], q[3]; }
        #pragma braket verbatim
        box { delay[1.5us] q[{0, 2}]; U(pi / 2, 0, -π) q[-1]; barrier q; }
        c[0:1] = measure q[2:3]; measure q[0] -> c[2]; // done
        """;

    [Theory]
    [InlineData("h q[0]; cx q[0], q[1]; reset q[2];", "H 0; CX 0 1; R 2")]
    [InlineData("sx q[0]; sdg q[1]; id q[2]; swap q[3], q[0]; cy q[1], q[2];", "SQRT_X 0; S_DAG 1; I 2; SWAP 3 0; CY 1 2")]
    [InlineData("rz(pi/2) q[0]; rz(-1.5707963) q[0]; rz(3*π) q[0]; rz(0) q[0]; p(tau/4) q[0];", "S 0; S_DAG 0; Z 0; I 0; S 0")]
    [InlineData("rx(-pi/2) q[0]; ry(pi/2) q[0]; U(pi/2, 0, pi) q[0]; u2(0, pi) q[0];", "SQRT_X_DAG 0; SQRT_Y 0; H 0; H 0")]
    [InlineData("cp(pi) q[0], q[1]; cu(pi, 0, pi, 0) q[2], q[3]; gphase(0.3);", "CZ 0 1; CX 2 3")]
    [InlineData("rz(-2**2 * pi / 8) q[0]; rz(2 * arccos(0)) q[0]; rz(1e0 * pi - .5 * pi) q[0];", "S_DAG 0; Z 0; S 0")]
    [InlineData("x q[1:2]; cx q[0], q[{2, 3}]; z q[-1];", "X 1; X 2; CX 0 2; CX 0 3; Z 3")]
    [InlineData("c = measure q; measure q[1] -> c[0]; measure q[2]; bit d = measure q[3];", "M 0 1 2 3; M 1; M 2; M 3")]
    [InlineData("barrier; barrier q[0], q[1]; delay[160dt] q[0]; delay[1.5 us] q; box [20ns] { x q[0]; }", "TICK; TICK; X 0")]
    [InlineData("const int n = 7 / 2; for int i in [n:-2:0] for j in {0, 2} cz q[i], q[j];", "CZ 3 0; CZ 3 2; CZ 1 0; CZ 1 2")]
    [InlineData("for int i in [2:1] { x q[i]; } qubit r; y r;", "Y 4")]
    [InlineData("gate s2 a { t a; t a; } gate back a, b { cx b, a; } s2 q[1]; back q[0], q[1];", "S 1; XCZ 0 1")]
    [InlineData("gate fan a, b, d { cx a, b; cx a, d; } fan q[2], q[0], q[1];", "CX 2 0; CX 2 1")]
    [InlineData("input float[64] unused; c[0] = measure_2 q[1]; reset_2 q[1]; c = measure_3 q;", "M 1; R 1; M 0 1 2 3")]
    [InlineData("gate reset_2 a { x a; } reset_2 q[1];", "X 1")]
    public void ReadsStatements(string statements, string expected) => Assert.Equal(expected, Gates(Header + statements));

    [Fact]
    public void ReadsOpenQasm2() => Assert.Equal(
        "SQRT_X_DAG 0; CX 0 2; CX 1 3; SQRT_ZZ 0 1; S 0; M 2 3",
        Gates("OPENQASM 2.0; include \"qelib1.inc\"; qreg a[2]; qreg b[2]; creg c[2];"
            + "sxdg a[0]; CX a, b; rzz(1/2*pi) a[0], a[1]; u1(pi/2^1) a[0]; measure b -> c;"));

    [Fact]
    public void ReadsBraketsDialect() => Assert.Equal(
        "SQRT_Y 1; X 2; CZ 1 2; CX 2 1; SQRT_X_DAG 1; ISWAP 1 2; M 1",
        Gates("OPENQASM 3.0;\nbit[1] c;\n#pragma braket verbatim\nbox{ prx(pi/2, pi/2) $1; prx(pi, 0) $2; cz $1, $2; }\n"
            + "cnot $2, $1; vi $1; iswap $1, $2; c[0] = measure $1;"));

    [Theory]
    [InlineData("gate ecr a, b { s a; sx b; cx a, b; x a; }")]
    [InlineData("gate rzx(t) a, b { h b; cx a, b; rz(t) b; cx a, b; h b; } gate ecr a, b { rzx(pi/4) a, b; x a; rzx(-pi/4) a, b; }")]
    public void EveryDefinitionOfEcrIsOneGateInItsOwnDirection(string definition)
    {
        string gates = Gates($"include \"stdgates.inc\"; {definition} ecr $7, $3;");
        Assert.Equal(Gates("ecr $7, $3;"), gates);
        Assert.Equal("CX 7 3", Assert.Single(gates.Split("; "), gate => gate.Count(c => c == ' ') == 2));
    }

    [Fact]
    public void RegistersHoldTheLastMeasurementOfEachBit()
    {
        var program = QasmProgram.Parse(Header + "bit b;\nc[2] = measure q[0];\nb = measure q[1];\nc[{0, 2}] = measure q[2:3];");
        Assert.Equal(["c: 2 -1 3 -1", "b: 1"], program.Registers.Select(r => $"{r.Name}: {string.Join(' ', r.Measurements)}"));
        Assert.Equal([6, 7, 8], program.Circuit.Operations.Select(operation => operation.Line));
    }

    [Theory]
    [InlineData("rz(0.3) q[0];", 4, "not a Clifford gate at this angle")]
    [InlineData("rz(1.57) q[0];", 4, "not a Clifford gate")]
    [InlineData("h q[0]; t q[0];", 9, "not a Clifford gate")]
    [InlineData("ccx q[0], q[1], q[2];", 1, "not a Clifford gate")]
    [InlineData("if (c[0]) x q[0];", 1, "'if' is not supported")]
    [InlineData("def f() { }", 1, "'def' is not supported")]
    [InlineData("inv @ s q[0];", 1, "'inv' is not supported")]
    [InlineData("#pragma braket noise bit_flip(0.1) q[0]", 1, "only pragma")]
    [InlineData("include \"mine.inc\";", 9, "only stdgates.inc")]
    [InlineData("ecr q[0], q[1];", 1, "'ecr' is not defined")]
    [InlineData("x $0;", 3, "cannot be mixed")]
    [InlineData("x q[4];", 3, "index 4 is outside")]
    [InlineData("x c[0];", 3, "not declared as qubits")]
    [InlineData("cx q[1], q[1];", 1, "same qubit twice")]
    [InlineData("cx q[1];", 1, "takes 0 angle(s) and 2 qubit(s)")]
    [InlineData("cx q[0:1], q;", 4, "differ in size")]
    [InlineData("c[0] = measure q;", 16, "4 qubit(s) are measured into 1 bit(s)")]
    [InlineData("rz(1/2*pi) q[0];", 5, "tools disagree")]
    [InlineData("rz(theta) q[0];", 4, "not a known constant")]
    [InlineData("input float a; rz(a) q[0];", 19, "is an input")]
    [InlineData("c[0] = measure_x q[0];", 8, "neither measure nor")]
    [InlineData("delay[5min] q;", 8, "unit")]
    [InlineData("gate g a { g a; }", 12, "'g' is not defined")]
    [InlineData("gate g a { x q[0]; }", 14, "own qubits")]
    [InlineData("qubit q;", 7, "already declared")]
    [InlineData("qubit[99999999] r;", 17, "limit")]
    [InlineData("for int i in [0:2000000000] { }", 15, "limit")]
    [InlineData("h q[0] h q[1];", 8, "expected ';', and found 'h'")]
    [InlineData("h q[0]; /* open", 9, "never closed")]
    [InlineData("box { h q[0];", 14, "the end of the file")]
    public void RefusesWithLineAndColumn(string statement, int column, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => QasmProgram.Parse(Header + statement, "f.qasm"));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(new Place("f.qasm", 5, column), error.Place);
    }

    [Fact]
    public void NestingAndExpansionAreBounded()
    {
        string doubling = string.Concat(Enumerable.Range(0, 60).Select(i => $"gate g{i + 1} a {{ g{i} a; g{i} a; }}"));
        Assert.Contains("limit", Assert.Throws<InputException>(() => ReadBriefly($"gate g0 a {{ x a; }} {doubling} g60 $0;")).Cause);
        Assert.Contains("too deeply", Assert.Throws<InputException>(() => ReadBriefly("rz" + new string('(', 100_000))).Cause);
        Assert.Contains("too deeply", Assert.Throws<InputException>(() => ReadBriefly(string.Concat(Enumerable.Repeat("box {", 9999)))).Cause);
    }

    [Fact]
    public void MutatedProgramsAreReadOrRefused()
    {
        Assert.Equal(3, ReadBriefly(Everything).Circuit.MeasurementCount);
        Assert.All(Mutations.Of(1000, Everything),
            text => Assert.True(Record.Exception(() => ReadBriefly(text)) is null or InputException, text));
    }

    private static QasmProgram ReadBriefly(string text) => new QasmReader(new QasmSource("f.qasm", maxSteps: 50_000)).Read(text);

    private static string Gates(string text) => string.Join("; ", QasmProgram.Parse(text).Circuit.Operations);
}
