using System.Numerics;
using CsCheck;
using FpnCompiler.Codes.Export;
using static FpnCompiler.Codes.Tests.Samples;

namespace FpnCompiler.Codes.Tests;

public class SubsystemTests
{
    private const string FourQubits = "gauges: [XXII, IIXX, ZIZI, IZIZ]\n";

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    public void BaconShorHasAStabilizerForEachPairOfNeighbouringLines(int d)
    {
        CssCode code = CssCode.Load($"bacon-shor-{d}");
        Assert.Equal((d * d, 1, (d - 1) * (d - 1), true), (code.N, code.K, code.GaugeQubits, code.IsMatchable));
        Assert.Equal(Enumerable.Repeat((2 * d, d), 2 * (d - 1)), Sizes(code));
        Assert.Equal((d, d), (code.Logicals(Basis.X)[0].Length, code.Logicals(Basis.Z)[0].Length));
        AssertSound(code);
    }

    [Fact]
    public void TheSubsystemToricCodeKeepsEveryLocalStabilizer() => Gen.Shuffle(Triangles(4).ToArray()).ForAll(
        gauges =>
        {
            CssCode code = CssCode.CreateSubsystem("triangles", 48, gauges);
            Assert.Equal((2, 16, true), (code.K, code.GaugeQubits, code.IsMatchable));
            Assert.Equal(Enumerable.Repeat((6, 2), 32), Sizes(code));
            AssertSound(code);
        },
        cases: 5);

    // Each Z gauge is a vertex of a grid and each X gauge an edge, so the stabilizers are cycles, and the lightest are
    // faces.
    [Fact]
    public void StabilizersThatShareGaugeOperatorsAreLocalToo()
    {
        const int side = 7;
        IEnumerable<Check> edges =
            from vertex in Enumerable.Range(0, side * side)
            from step in new[] { 1, side }
            where vertex + step < side * side && (step > 1 || (vertex + 1) % side != 0)
            select new Check(Basis.X, [vertex, vertex + step, (side * side) + (2 * vertex) + (step / side)]);
        IEnumerable<Check> vertices = Enumerable.Range(0, side * side).Select(vertex => new Check(Basis.Z, [vertex]));
        Gen.Shuffle(edges.Concat(vertices).ToArray()).ForAll(
            gauges => Assert.Equal(
                Enumerable.Repeat(4, (side - 1) * (side - 1)),
                CssCode.CreateSubsystem("grid", 3 * side * side, gauges).Stabilizers
                    .Where(stabilizer => stabilizer.Basis == Basis.X)
                    .Select(stabilizer => stabilizer.Checks.Length)),
            cases: 10);
    }

    [Fact]
    public void RandomGaugeGroupsAgreeWithBruteForce() => RandomCodes.Subsystem.ForAll(code =>
    {
        AssertSound(code);
        CssCode independent = code.WithoutRedundantChecks();
        AssertSound(independent);
        Assert.Equal(code.N - code.K + code.GaugeQubits, independent.Checks.Length);
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            HashSet<BigInteger> group = [0];
            Array.ForEach(
                Reference.Rows(code, basis), row => group.UnionWith([.. group.Select(element => element ^ row)]));
            int centre =
                group.Count(element => !Reference.Rows(code, basis.Dual()).Any(row => Reference.Odd(row & element)));
            Assert.Equal(centre, 1 << StabilizerRank(code, basis));
        }

        CssCode back = Load("a.yaml", SpecWriter.Write(code));
        Assert.Equal(Reference.Supports(code), Reference.Supports(back));
        Assert.Equal(code.GaugeQubits, back.GaugeQubits);
        Assert.Equal(SpecWriter.Write(code), SpecWriter.Write(LoadFile("random.npz", NumpyWriter.Write(code))));
    });

    [Fact]
    public void AnOrdinaryCodeHasAStabilizerForEachCheck()
    {
        CssCode code = CssCode.Load("toric-3");
        Assert.False(code.IsSubsystem);
        Assert.Equal(
            code.Checks.Select(
                (check, i) => new Stabilizer(check.Basis, check.Qubits, [i]) { Name = check.Name }), code.Stabilizers);
        Assert.False(Load("a.yaml", "gauges: [XXXX, ZZZZ]").IsSubsystem);
    }

    [Fact]
    public void AListedStabilizerIsMeasuredDirectly()
    {
        CssCode code = Load("a.yaml", FourQubits + "checks: [XXXX]");
        Assert.Equal(["X2: 0 1 2 3", "SZ0: 0 1 2 3"], code.Stabilizers.Select(stabilizer => stabilizer.ToString()));
        Assert.Equal([(4, 1), (4, 2)], Sizes(code));
    }

    [Fact]
    public void GaugeOperatorsMayComeFromFiles()
    {
        using var folder = new ScratchFolder();
        folder.Write("all.txt", "XXII\nIIXX\nZIZI\nIZIZ");
        folder.Write("x.txt", "1 1 0 0\n0 0 1 1");
        Assert.All(
            ["gauges: all.txt", "gauge_x: x.txt\ngauge_z: [1010, 0101]"],
            spec => Assert.Equal<Stabilizer>(
                Load("a.yaml", FourQubits).Stabilizers, CssCode.Load(folder.Write("a.yaml", spec)).Stabilizers));
    }

    [Fact]
    public void AGivenLogicalIsKeptAndGetsABarePartner()
    {
        CssCode code = Load("a.yaml", FourQubits + "logicals: [IXIX]");
        Assert.Equal<int>([1, 3], code.Logicals(Basis.X)[0]);
        AssertSound(code);
    }

    [Theory]
    [InlineData(FourQubits + "checks: [ZZZI]", 2, "anticommutes")]
    [InlineData(FourQubits + "logicals: [XIIX]", 2, "anticommutes")]
    [InlineData("checks: [XXII, IIXX, ZIZI, IZIZ]", 1, "may be gauge operators")]
    [InlineData(FourQubits + "k: 2", 2, "give 1")]
    [InlineData("gauges: [XI, ZI, IX]", 1, "k = 0")]
    [InlineData("gauges: [XXI, {qubits: IZZ, colour: red}]", 1, "take neither")]
    public void ABadSubsystemCodeIsExplained(string spec, int line, string cause) =>
        AssertRefused(() => Load("a.yaml", spec), line, cause);

    [Fact]
    public void AFormatWithoutGaugeOperatorsIsRefused() =>
        AssertRefused(() => CodeExport.ToTanner(CssCode.Load("bacon-shor-3")), 0, "subsystem code");

    // Bravyi, Duclos-Cianci, Poulin and Suchara: qubits on the vertices and edges of a torus, and a triangle in each
    // corner of a face.
    private static IEnumerable<Check> Triangles(int size)
    {
        return from y in Enumerable.Range(0, size)
               from x in Enumerable.Range(0, size)
               from dy in Enumerable.Range(0, 2)
               from dx in Enumerable.Range(0, 2)
               select new Check((Basis)(dx ^ dy), [Site(x + dx, y + dy), Site(x, y + dy) + 1, Site(x + dx, y) + 2]);

        int Site(int x, int y) => 3 * ((y % size * size) + (x % size));
    }

    private static IEnumerable<(int Weight, int Factors)> Sizes(CssCode code) =>
        code.Stabilizers.Select(stabilizer => (stabilizer.Qubits.Length, stabilizer.Checks.Length));

    private static int StabilizerRank(CssCode code, Basis basis) =>
        Reference.Rank(code.Stabilizers.Where(one => one.Basis == basis).Select(one => Reference.Bits(one.Qubits)));

    private static void AssertSound(CssCode code)
    {
        Reference.AssertSound(code);
        Assert.All(
            Enum.GetValues<Basis>(),
            basis => Assert.Equal(
                Reference.Rank(Reference.Rows(code, basis)) - code.GaugeQubits, StabilizerRank(code, basis)));
        foreach ((Basis basis, ImmutableArray<int> qubits, ImmutableArray<int> checks) in code.Stabilizers)
        {
            BigInteger bits = Reference.Bits(qubits);
            Assert.Equal(bits, Reference.Bits(checks.SelectMany(check => code.Checks[check].Qubits)));
            Assert.All(checks, check => Assert.Equal(basis, code.Checks[check].Basis));
            Assert.DoesNotContain(Reference.Rows(code, basis.Dual()), row => Reference.Odd(row & bits));
        }
    }
}
