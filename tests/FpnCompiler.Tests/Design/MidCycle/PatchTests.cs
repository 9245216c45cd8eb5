using CsCheck;
using FpnCompiler.Codes;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Geometry;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using FpnCompiler.Tests.Design.Placement;
using Check = FpnCompiler.Codes.Check;

namespace FpnCompiler.Tests.Design.MidCycle;

public sealed class PatchTests
{
    /// <summary>The patch whose parts are best.</summary>
    internal static Patch First(CssCode code, Target target) =>
        GridPatches.Of(code, target, new PartCosts(target.Chip), places: 1).First();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALatticeIsDrawnFromItsEdgesAlone(bool isHexagonal) => Gen.Int.ForAll(
        seed =>
        {
            const int Side = 9;
            var random = new Random(seed);
            int[] name = [.. Enumerable.Range(0, Side * Side).OrderBy(_ => random.Next())];
            (int A, int B)[] edges =
            [
                .. from x in Enumerable.Range(0, Side)
                   from y in Enumerable.Range(0, Side)
                   from step in Cell.Directions[..2]
                   where x + step.X < Side && y + step.Y < Side && (!isHexagonal || step.Y == 0 || (x + y) % 2 == 0)
                   orderby random.Next()
                   select (name[(x * Side) + y], name[((x + step.X) * Side) + y + step.Y]),
            ];
            edges = edges[2..];
            Dictionary<int, Cell> cells = LatticeDrawing.Of(edges).MaxBy(drawing => drawing.Count)!;
            Assert.InRange(cells.Count, name.Length - 6, name.Length);
            Assert.Distinct(cells.Values);
            Assert.All(
                edges.Where(edge => cells.ContainsKey(edge.A) && cells.ContainsKey(edge.B)),
                edge => Assert.Equal(1, cells[edge.A].StepsTo(cells[edge.B])));
        },
        cases: 10);

    [Fact]
    public void AChipOnWhichAllQubitsAreCoupledIsNoLattice() => Assert.Empty(LatticeDrawing.Of(
        from a in Enumerable.Range(0, 30) from b in Enumerable.Range(0, a) select (a, b)));

    /// <summary>A line loses only its two ends in a layer, but a search meets that late.</summary>
    [Fact]
    public void TheSearchForTheTreesOfAHeavyCheckEnds()
    {
        int[] qubits = [.. Enumerable.Range(0, 24)];
        var code = CssCode.Create("heavy", qubits.Length, [new Check(Basis.Z, [.. qubits])]);
        var line = new Patch(
            MidCycleCode.Of(code, qubit => qubit),
            qubits[1..].Select(q => Connection.Along(q - 1, q)).ToImmutableSortedDictionary(c => c.Ends, c => c));
        Assert.Empty(ContractionTree.All(line, Basis.Z, qubits, layers: 8));
    }

    [Theory]
    [InlineData("surface-3", 3, 3)]
    [InlineData("surface-4", 4, 4)]
    [InlineData("surface-3x5", 3, 5)]
    public void ARotatedSurfaceCodeInAnyNumberingIsHalfwayTheUnrotatedOne(string name, int dx, int dz)
    {
        var named = CssCode.Load(name);
        var random = new Random(1);
        int[] number = [.. Enumerable.Range(0, named.N).OrderBy(_ => random.Next())];
        var bare = CssCode.Create("bare", named.N, named.Checks.OrderBy(_ => random.Next())
            .Select(check => new Check(check.Basis, [.. check.Qubits.Select(qubit => number[qubit]).Order()])));
        ImmutableArray<GridCode> halfway = GridCode.Of(bare);
        Assert.NotEmpty(halfway);
        Assert.All(halfway, found => Assert.Equal(
            ((dx * dz) + ((dx - 1) * (dz - 1)), dx, dz),
            (found.Code.N, Chips.Distance(found.Code, Basis.X), Chips.Distance(found.Code, Basis.Z))));
    }

    [Fact]
    public void ACodeThatFitsNoGridHasNoHalfwayCode() => Assert.Empty(GridCode.Of(CssCode.Load("toric-3")));

    [Fact]
    public void ADeadQubitMakesOneStabilizerOfTwoGaugeOperatorsInEachBasis()
    {
        MidCycleCode code = First(CssCode.Load("surface-5"), Chips.Lattice("square", 9, 9, "deadQubits: [40]")).Code;
        Assert.Equal(40, code.Qubits.Length);
        Assert.Equal(
            [(Basis.X, 2, 6), (Basis.Z, 2, 6)],
            code.Stabilizers.Where(s => s.Checks.Length > 1).Select(s => (s.Basis, s.Checks.Length, s.Qubits.Length)));
    }

    [Fact]
    public void ADeadCouplerAloneSplitsNoCheck()
    {
        Patch patch = First(CssCode.Load("surface-5"), Chips.Lattice("square", 9, 9, "deadCouplers: [[40, 41]]"));
        Assert.Equal((41, 40), (patch.Code.Qubits.Length, patch.Code.Checks.Length));
        Assert.Null(patch.Between(40, 41));
    }

    /// <summary>The two sides are folded in either direction, and then either end is the root.</summary>
    [Fact]
    public void ASquareHasEightTreesOfTwoLayers()
    {
        Patch patch = First(CssCode.Load("surface-3"), Chips.Lattice("square", 5, 5));
        Check square = patch.Code.Checks.First(check => check.Qubits.Length == 4);
        Assert.Equal(8, ContractionTree.All(patch, square.Basis, [.. square.Qubits], layers: 2).Count());
    }

    [Fact]
    public void TwoTreesFitExactlyIfTheirGatesTogetherFoldBothChecksAsEachDoesAlone()
    {
        Target target = Chips.Lattice("square", 5, 5);
        Patch patch = First(CssCode.Load("surface-3"), target) with { Spares = [] };
        var catalog = new TreeCatalog(patch, new PartCosts(target.Chip), layers: 3);
        HashSet<bool> outcomes = [];
        Gen.Int.ForAll(
            seed =>
            {
                var random = new Random(seed);
                int a = random.Next(catalog.CheckCount);
                int b = random.GetItems(catalog.Neighbours[a], 1)[0];
                ContractionTree[] trees = [Any(a), Any(b)];
                Fold[] together = [.. trees[0].Folds.Union(trees[1].Folds)];
                bool collide = together.SelectMany(f => new[] { (f.Layer, f.Gate.Control), (f.Layer, f.Gate.Target) })
                    .Distinct().Count() < 2 * together.Length;
                bool fit = !collide && trees[0].Root != trees[1].Root
                    && Undisturbed(a, trees[0]) && Undisturbed(b, trees[1]);
                Assert.Equal(fit, trees[0].Fits(trees[1]));
                outcomes.Add(fit);

                ContractionTree Any(int check) => random.GetItems(catalog.Trees[check], 1)[0];

                bool Undisturbed(int index, ContractionTree tree) => Enumerable.Range(1, 3)
                    .All(layers => After(index, together, layers).SequenceEqual(After(index, tree.Folds, layers)));
            },
            cases: 400);
        Assert.Equal(2, outcomes.Count);

        ImmutableArray<int> After(int index, Fold[] folds, int layers)
        {
            ImmutableArray<Cnot> Layer(int layer) => [.. folds.Where(f => f.Layer == layer).Select(f => f.Gate)];
            Check check = patch.Code.Checks[index];
            return new ContractionStep([.. Enumerable.Range(0, layers).Select(Layer)], [])
                .Folded(check.Basis, check.Qubits);
        }
    }
}
