using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Noise.Imported;

namespace FpnCompiler.Tests.Geometry;

public sealed class LengthNoiseTests
{
    private const string Hardware = """
        gates: {oneQubit: h, twoQubit: cx}
        durationsNs: {oneQubit: 30, twoQubit: 40, measure: 800, reset: 30}
        noise: {oneQubit: 0, twoQubit: 1, twoQubitPerPitch: 0.5, measure: 1, reset: 0}

        """;

    private static readonly Target Designed = Target.Parse(Hardware + "maxDegree: 4");

    [Fact]
    public void EachPitchBeyondTheFirstAddsToACouplersError()
    {
        Circuit circuit =
            Compiler.Compile(CssCode.Load("toric-4"), new CompileOptions { Target = Designed }).Memory(Basis.X, 0.002);
        Dictionary<int, Point> at = LayoutTests.Positions(circuit);
        Assert.Equal(
            [(1, 0.002), (2, 0.003)],
            Errors(circuit).Select(each => (at[each.A].DistanceTo(at[each.B]), each.P)).Distinct().Order());
    }

    [Fact]
    public void AUsersCircuitIsMeasuredByItsOwnCoordinates()
    {
        const string Text =
            "QUBIT_COORDS(0, 0) 0\nQUBIT_COORDS(2, 0) 1\nQUBIT_COORDS(8, 8) 2\nCX 0 1\nTICK\nCX 1 2\nTICK\n";
        Assert.Equal(
            [(0, 1, 0.001), (1, 2, 0.003)], Errors(CircuitNoise.Apply(Circuit.Parse(Text), Designed, 0.001).Circuit));

        var refusal =
            Assert.Throws<InputException>(() => CircuitNoise.Apply(Circuit.Parse(Text + "CX 2 3"), Designed, 0.001));
        Assert.Equal(8, refusal.Place?.Line);
        Assert.Contains("qubit 3 needs QUBIT_COORDS", refusal.Cause);
    }

    [Fact]
    public void AnExistingChipKeepsItsPitchWhicheverQubitsAreUsed()
    {
        const string Chip = Hardware + "chip:\n  couplers: [[0, 1], [1, 2]]\n";
        Target target = Target.Parse(
            Chip + "  qubits: [{index: 0, position: [0, 0]}, {index: 1, position: [1, 0]}, {index: 2, position: [4, 0]}]");
        Assert.Equal([(1, 2, 0.002)], Errors(CircuitNoise.Apply(Circuit.Parse("CX 1 2"), target, 0.001).Circuit));

        Target withDead = Target.Parse(
            target.Yaml.Replace("[4, 0]}", "[4, 0]}, {index: 3, position: [0.1, 0]}") + "\n  deadQubits: [3]");
        Assert.Equal([(1, 2, 0.002)], Errors(CircuitNoise.Apply(Circuit.Parse("CX 1 2"), withDead, 0.001).Circuit));
        Assert.Contains("needs a 'position'", Assert.Throws<InputException>(() => Target.Parse(Chip)).Cause);
    }

    private static IEnumerable<(int A, int B, double P)> Errors(Circuit circuit) =>
        from line in circuit.Flattened()
        where line.Gate.Name == "DEPOLARIZE2"
        from pair in line.Targets.Chunk(2)
        select (pair[0].Value, pair[1].Value, line.Arguments[0]);
}
