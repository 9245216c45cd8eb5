using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Geometry;

namespace FpnCompiler.Tests.Geometry;

public sealed class LayoutTests
{
    [Theory]
    [InlineData("surface-2", "paper")]
    [InlineData("surface-3x6", "paper")]
    [InlineData("surface-4", "paper-degree-3")]
    [InlineData("steane", "paper")]
    [InlineData("color-3", "paper")]
    [InlineData("color-5", "paper")]
    [InlineData("color-488-5", "paper")]
    [InlineData("bacon-shor-3", "paper")]
    public void APlanarCodeHasShortCouplersHoweverItsQubitsAreNumbered(string name, string target)
    {
        CssCode code = CssCode.Load(name);
        foreach (CssCode numbered in code.IsSubsystem ? [code] : new[] { code, Shuffled(code) })
        {
            Compilation compiled =
                Compiler.Compile(numbered, new CompileOptions { Target = Target.Load(target), Rounds = 1 });
            double[] lengths = GateLengths(compiled.Memory(Basis.Z));
            Assert.InRange(lengths.Max(), 1, 1.5);
            Assert.Equal(compiled.Report.Couplers, lengths.Length);
            Assert.Equal(lengths.Max(), compiled.Lengths.Longest, 9);
            Assert.Equal(lengths.Average(), compiled.Lengths.Mean, 9);
        }
    }

    [Fact]
    public void SeparatePatchesLieSideBySide()
    {
        CssCode one = CssCode.Load("surface-3");
        IEnumerable<Codes.Check> checks = one.Checks.SelectMany(check => new Codes.Check[]
        {
            new(check.Basis, check.Qubits), new(check.Basis, [.. check.Qubits.Select(qubit => qubit + one.N)]),
        });
        Compilation compiled = Compiler.Compile(CssCode.Create("two", 2 * one.N, checks));
        Assert.Equal((1, 0), (GateLengths(compiled.Memory(Basis.X)).Max(), compiled.Lengths.Crossings));
    }

    [Fact]
    public void ASurfaceCodeStandsAsInStim()
    {
        Dictionary<int, Point> at = Positions(Compiler.Compile(CssCode.Load("surface-3")).Memory(Basis.Z));
        Assert.All(Enumerable.Range(0, 9), qubit =>
            Assert.Equal(new Point(1 + (2 * (qubit % 3)), 1 + (2 * (qubit / 3))), at[qubit]));
        Assert.All(Enumerable.Range(9, 8), qubit => Assert.Equal((0, 0), (at[qubit].X % 2, at[qubit].Y % 2)));
    }

    [Theory]
    [InlineData("color-3")]
    [InlineData("color-11")]
    [InlineData("color-488-5")]
    [InlineData("color-488-7")]
    [InlineData("color-488-13")]
    public void EachFaceOfAColourLatticeIsAChainOfUnitEdges(string name)
    {
        CssCode code = Shuffled(CssCode.Load(name));
        Point[] sites = ColourLattice.Of(code.N, code.Checks)!;
        Assert.Equal(1, LeastDistance(sites), 6);
        Assert.All(code.Checks, face => Assert.InRange(
            Pairs([.. face.Qubits]).Count(pair => sites[pair.A].DistanceTo(sites[pair.B]) < 1.001),
            face.Qubits.Length - 1,
            face.Qubits.Length));
    }

    [Fact]
    public void AHyperbolicColourCodeIsOfNoLattice()
    {
        CssCode code = CssCode.Load("hcc-4-6-24");
        Assert.Null(ColourLattice.Of(code.N, code.Checks));
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, true)]
    public void FoldingAToricCodeDoublesItsCouplersAtMost(int distance, bool drops)
    {
        var options = new CompileOptions { Strategy = Strategy.Direct, DropRedundantChecks = drops, Rounds = 1 };
        Compilation compiled = Compiler.Compile(CssCode.Load($"toric-{distance}"), options);
        Assert.Equal((LayoutKind.FoldedTorus, 2), (compiled.Layout.Kind, GateLengths(compiled.Memory(Basis.Z)).Max()));
    }

    [Fact]
    public void ABicycleCodesTorusIsRecognised()
    {
        CssCode code = CssCode.Load("bb-144");
        Assert.Equal(new CodeTorus(new Cell(6, 12), BlockStride: 72), CodeTorus.Of(code.N, code.Checks));
        Assert.Null(CodeTorus.Of(code.N, Shuffled(code).Checks));
    }

    [Fact]
    public void AnnealingFindsTheBestPlacementOfSixQubits() => Gen.Bool.Array[15].ForAll(
        isCoupled =>
        {
            (int A, int B)[] couplers = [.. Pairs([0, 1, 2, 3, 4, 5]).Where((_, i) => isCoupled[i])];
            double Cost(Point[] at) => couplers.Sum(coupler => (at[coupler.A] - at[coupler.B]).LengthSquared);
            static IEnumerable<Point[]> Orders(Point[] sites) => sites.Length == 0
                ? [[]]
                : sites.SelectMany(
                    first => Orders([.. sites.Except([first])]), (first, rest) => (Point[])[first, .. rest]);
            Point[] grid = [.. Enumerable.Range(0, 6).Select(site => new Point(site % 3, site / 3))];
            Point[] placed = GridAnnealer.Place(new LayoutProblem(6, couplers, [], []), grid, effort: 1);
            Assert.Equal(Orders(grid).Min(Cost), Cost(placed));
        },
        cases: 10);

    [Fact]
    public void AnyGraphGetsDistinctPositions() =>
        Gen.Select(Gen.Int[0, 8], Gen.Int[0, 8]).Array[0, 14].ForAll(
            pairs =>
            {
                int[] qubits = [.. pairs.SelectMany(pair => new[] { pair.Item1, pair.Item2 }).Append(3).Distinct()];
                IEnumerable<(int, int)> couplers = pairs.Where(pair => pair.Item1 < pair.Item2).Distinct();
                ChipLayout layout = Layouts.Of(qubits, couplers, [], []);
                Assert.True(LeastDistance([.. qubits.Select(qubit => layout[qubit])]) > 0.99);
            },
            cases: 40);

    [Fact]
    public void CrossingsAreThoseOfPointsThatTwoEdgesShare() =>
        Gen.Select(Gen.Int[0, 8], Gen.Int[0, 8]).Array[0, 10].ForAll(pairs =>
        {
            // On a grid of 3 by 3, edges meet at multiples of 1/840 of their lengths.
            const int Parts = 840;
            (int A, int B)[] edges = [.. pairs.Where(pair => pair.Item1 < pair.Item2).Distinct()];
            HashSet<(int, int)>[] along = Array.ConvertAll(edges, edge => Enumerable.Range(0, Parts + 1).Select(t =>
                ((edge.A % 3 * t) + (edge.B % 3 * (Parts - t)), (edge.A / 3 * t) + (edge.B / 3 * (Parts - t)))).ToHashSet());
            int expected = Pairs([.. Enumerable.Range(0, edges.Length)]).Count(pair => along[pair.A].Overlaps(along[pair.B])
                && new[] { edges[pair.A].A, edges[pair.A].B, edges[pair.B].A, edges[pair.B].B }.Distinct()
                    .Count() == 4);
            Point[] points = [.. Enumerable.Range(0, 9).Select(qubit => new Point(qubit % 3, qubit / 3))];
            Assert.Equal(expected, Spacing.Crossings(points, edges));
        });

    internal static Dictionary<int, Point> Positions(Circuit circuit) => circuit.Flattened()
        .Where(line => line.Gate.Name == "QUBIT_COORDS")
        .ToDictionary(line => line.Targets.Single().Value, line => new Point(line.Arguments[0], line.Arguments[1]));

    /// <summary>In pitches, from nothing but the circuit.</summary>
    private static double[] GateLengths(Circuit circuit)
    {
        Dictionary<int, Point> at = Positions(circuit);
        double pitch = LeastDistance([.. at.Values]);
        return
        [
            .. circuit.Flattened().Where(line => line.Gate.Name == "CX")
                .SelectMany(line => line.Targets.Select(target => target.Value).Chunk(2))
                .Select(pair => (A: pair.Min(), B: pair.Max())).Distinct()
                .Select(pair => at[pair.A].DistanceTo(at[pair.B]) / pitch),
        ];
    }

    private static double LeastDistance(Point[] points) => Pairs([.. Enumerable.Range(0, points.Length)])
        .Select(pair => points[pair.A].DistanceTo(points[pair.B])).DefaultIfEmpty(1).Min();

    private static IEnumerable<(int A, int B)> Pairs(int[] items) =>
        items.SelectMany((a, i) => items[(i + 1)..].Select(b => (a, b)));

    /// <summary>As a user's file would give it: with other numbers, and no colours or gate order.</summary>
    private static CssCode Shuffled(CssCode code)
    {
        int[] number = [.. Enumerable.Range(0, code.N)];
        new Random(7).Shuffle(number);
        return CssCode.Create(
            "shuffled", code.N, code.Checks.Select(check =>
                new Codes.Check(check.Basis, [.. check.Qubits.Select(q => number[q])])));
    }
}
