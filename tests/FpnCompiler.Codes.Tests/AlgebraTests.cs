using CsCheck;
using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Distance;

namespace FpnCompiler.Codes.Tests;

public class AlgebraTests
{
    [Fact]
    public void RanksAndLogicalsAgreeWithPlainElimination()
    {
        RandomCodes.Small.ForAll(Reference.AssertSound);
        RandomCodes.ProductSpecs.ForAll(spec => Reference.AssertSound(Samples.Load("product.yaml", spec)), cases: 20);
    }

    [Fact]
    public void DroppingRedundantChecksLeavesALightestBasis()
    {
        RandomCodes.Small.ForAll(AssertLightestBasis);
        RandomCodes.ProductSpecs.ForAll(spec => AssertLightestBasis(Samples.Load("product.yaml", spec)), cases: 8);
    }

    [Fact]
    public void DistanceAgreesWithBruteForce() => RandomCodes.Small.ForAll(
        code => Assert.All(Enum.GetValues<Basis>(), basis =>
        {
            CodeDistance distance = CodeDistance.Of(code, basis);
            int expected = Reference.Distance(code, basis);
            Assert.Equal((expected, expected, expected), (distance.Lower, distance.Upper, distance.Witness.Length));
            Assert.True(Reference.IsLogical(code, basis, Reference.Bits(distance.Witness)));
        }),
        cases: 150);

    [Fact]
    public void TheDistanceOfASubsystemCodeIsTheDressedOne() => RandomCodes.Subsystem.Where(code => code.IsSubsystem).ForAll(
        AssertDressed, cases: 60);

    [Fact]
    public void GaugeOperatorsMayShortenALogicalOperator() => Gen.Int.ForAll(seed =>
    {
        // Bravyi's generalized Bacon-Shor code of a matrix: its 1s are qubits, paired by X in columns and by Z in rows.
        var random = new Random(seed);
        int[] cells = [.. Enumerable.Range(0, 16).OrderBy(_ => random.Next()).Take(11).Order()];
        IEnumerable<Check> Pairs(Basis basis, Func<int, int> line) => Enumerable.Range(0, cells.Length)
            .GroupBy(qubit => line(cells[qubit]))
            .SelectMany(qubits => qubits.Zip(qubits.Skip(1), (a, b) => new Check(basis, [a, b])));
        AssertDressed(CssCode.CreateSubsystem(
            "matrix", cells.Length, [.. Pairs(Basis.X, cell => cell % 4), .. Pairs(Basis.Z, cell => cell / 4)]));
    }, cases: 30);

    [Theory]
    [InlineData("bb-72", 6)]
    [InlineData("gb-48", 8)]
    [InlineData("hcc-4-6-216", 8)]
    [InlineData("hcc-5-8-360", 6)]
    [InlineData("color-7", 7)]
    public void TheExhaustiveSearchAloneFindsTheDistance(string name, int distance)
    {
        CssCode code = CssCode.Load(name);
        var matrix = new FaultMatrix(code.Checks.Length, code.K);
        int[] Holding(IEnumerable<ImmutableArray<int>> rows, int qubit) =>
            [.. rows.Index().Where(row => row.Item.Contains(qubit)).Select(row => row.Index)];
        for (int qubit = 0; qubit < code.N; qubit++)
        {
            matrix.Add(Holding(code.Matrix(Basis.Z).Rows, qubit), Holding(code.Logicals(Basis.Z), qubit));
        }

        int[] witness = [];
        var bounds = new SearchBounds(1, code.N, logical => witness = logical);
        new LogicalSearch(matrix, new WorkBudget(long.MaxValue)).AlternateGuessAndProof(bounds, long.MaxValue, evenWeights: false);
        Assert.Equal((distance, distance), (bounds.Lower, witness.Length));
    }

    [Fact]
    public void ASearchThatEndsEarlyGivesBoundsAndSaysSo()
    {
        CodeDistance distance = CodeDistance.Of(CssCode.Load("bb-288"), Basis.X, TimeSpan.Zero);
        Assert.True(distance.Lower < 18 && distance.Upper >= 18);
        Assert.EndsWith("(bounds)", distance.ToString());
    }

    [Fact]
    public void TheProductOfCyclicRepetitionCodesTakesKFromRanks()
    {
        CssCode code = Samples.Load("torus.yaml", "family: hypergraph-product\nh1: [[1,1,0],[0,1,1],[1,0,1]]");
        Assert.Equal((18, 2, 18), (code.N, code.K, code.Checks.Length));
        Assert.Equal(("3", "3"), (CodeDistance.Of(code, Basis.X).ToString(), CodeDistance.Of(code, Basis.Z).ToString()));
    }

    [Fact]
    public void DependentChecksAreAcceptedAsTheyAre()
    {
        CssCode code = CssCode.Load("bb-72");
        Assert.Equal((12, 72, 60), (code.K, code.Checks.Length, code.WithoutRedundantChecks().Checks.Length));
        Assert.Empty(code.Warnings);
    }

    [Fact]
    public void ALargeCodeGetsStraightLogicals()
    {
        CssCode code = CssCode.Load("toric-112");
        Assert.Equal([112, 112, 112, 112], code.Logicals(Basis.X).Concat(code.Logicals(Basis.Z)).Select(logical => logical.Length));
    }

    [Theory]
    [InlineData("hcc-4-6-24")]
    [InlineData("hcc-4-8-32")]
    [InlineData("hcc-4-10-40")]
    [InlineData("hcc-4-6-216")]
    [InlineData("hcc-5-8-320")]
    [InlineData("color-7")]
    public void AColourCodeIsRecognisedWhenShuffledAndWithoutRedundantFaces(string name)
    {
        CssCode code = CssCode.Load(name).WithoutRedundantChecks();
        Assert.True(code.IsSelfDual);
        Gen.Shuffle(code.Checks.ToArray()).ForAll(
            shuffled =>
            {
                CssCode bare = CssCode.Create(name, code.N, shuffled.Select(check => check with { Colour = null }));
                Dictionary<string, int?> colours = code.Checks.ToDictionary(check => check.Name, check => check.Colour);
                Assert.True(bare.IsColourCode);
                Assert.Equal(3, bare.Checks.Select(check => (check.Colour, colours[check.Name])).Distinct().Count());
                Assert.Equal(3, bare.Checks.Select(check => check.Colour).Distinct().Count());
            },
            cases: 5);
    }

    [Fact]
    public void ALatticeWithMoreThanOneColouringGetsAProperOne() => Gen.Shuffle(CssCode.Load("color-488-7").Checks.ToArray()).ForAll(
        shuffled =>
        {
            CssCode bare = CssCode.Create("bare", 31, shuffled.Select(check => check with { Colour = null }));
            Assert.True(bare.IsColourCode);
            Assert.Distinct(bare.Checks.SelectMany(check => check.Qubits.Select(qubit => (qubit, check.Basis, check.Colour))));
        },
        cases: 10);

    [Fact]
    public void TheBasesMayLackDifferentFaces()
    {
        CssCode code = CssCode.Load("hcc-4-6-120");
        IEnumerable<Check> checks =
            code.Checks.Where(check => check.Name is not ("X0" or "Z1")).Select(check => check with { Colour = null });
        Assert.True(CssCode.Create("uneven", code.N, checks).IsColourCode);
    }

    [Theory]
    [InlineData("XXXX\nZZZZ", true)]
    [InlineData("XIXIXIX\nIXXIIXX\nIIIXXXX\nXXIXIIX\nZIZIZIZ\nIZZIIZZ\nIIIZZZZ\nZZIZIIZ", false)]
    [InlineData("XIXIXIX\nIXXIIXX\nIIIXXXX\nXXIXIIX", false)]
    [InlineData("XXXXIIII\nXXIIXXII\nIIXXXXII\nXIXIXIXI\nZZZZIIII\nZZIIZZII\nIIZZZZII\nZIZIZIZI", false)]
    public void OtherCodesAreNotColoured(string paulis, bool matchable)
    {
        CssCode code = Samples.Load("code.txt", paulis);
        Assert.Equal((false, matchable), (code.IsColourCode, code.IsMatchable));
    }

    // Taking checks greedily from light to heavy gives a basis of least weight.
    /// <summary>By brute force: the operator commutes with the centre of the gauge group, and is not in that group.</summary>
    private static void AssertDressed(CssCode code) => Assert.All(Enum.GetValues<Basis>(), basis =>
    {
        HashSet<int> Span(Basis of) => Reference.Rows(code, of)
            .Aggregate(new HashSet<int> { 0 }, (span, row) => [.. span, .. span.Select(bits => bits ^ (int)row)]);
        static bool Commute(int a, int b) => int.PopCount(a & b) % 2 == 0;
        HashSet<int> gauges = Span(basis);
        int[] centre = [.. Span(basis.Dual()).Where(other => gauges.All(gauge => Commute(gauge, other)))];
        bool IsDressed(int bits) => !gauges.Contains(bits) && centre.All(stabilizer => Commute(stabilizer, bits));
        int expected = Enumerable.Range(1, (1 << code.N) - 1).Where(IsDressed).Min(int.PopCount);
        CodeDistance distance = CodeDistance.Of(code, basis);
        Assert.Equal((expected, expected, expected), (distance.Lower, distance.Upper, distance.Witness.Length));
        Assert.True(IsDressed((int)Reference.Bits(distance.Witness)));
    });

    private static void AssertLightestBasis(CssCode code)
    {
        CssCode dropped = code.WithoutRedundantChecks();
        Assert.Subset(code.Checks.ToHashSet(), dropped.Checks.ToHashSet());
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            List<Check> greedy = [];
            foreach (Check check in code.ChecksOf(basis).OrderBy(check => check.Qubits.Length))
            {
                greedy.AddRange(
                    Reference.Rank(greedy.Append(check).Select(kept => Reference.Bits(kept.Qubits))) > greedy.Count ? [check] : []);
            }

            Assert.Equal(greedy.Count, Reference.Rank(Reference.Rows(dropped, basis)));
            Assert.Equal(greedy.Select(check => check.Qubits.Length), dropped.ChecksOf(basis).Select(check => check.Qubits.Length).Order());
        }
    }
}
