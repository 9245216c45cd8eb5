using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using FpnCompiler.Codes;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Files;
using FpnCompiler.Tests.Design.Placement;
using FpnCompiler.Verification;
using Check = FpnCompiler.Codes.Check;

namespace FpnCompiler.Tests.Design.MidCycle;

public sealed class MidCycleTests
{
    private static readonly Lazy<Compilation> OnHeavyHex =
        new(() => Regular(CssCode.Load("surface-3"), Chips.Lattice("heavy-hex", 6, 12), rounds: 3));

    [Theory]
    [InlineData("square", 9, 9)]
    [InlineData("heavy-hex", 9, 20)]
    public void AnyTreesRoundAnyDefectsMakeAMemoryOfTheMidCycleCode(string shape, int rows, int columns) =>
        Gen.Int.ForAll(seed =>
        {
            var random = new Random(seed);
            FpnCompiler.Targets.Chip perfect = Chips.Lattice(shape, rows, columns).Chip!;
            IEnumerable<int> qubits = random.GetItems(perfect.Qubits.AsSpan(), 2).Select(q => q.Index).Distinct();
            IEnumerable<(int, int)> couplers =
                random.GetItems(perfect.Couplers.AsSpan(), 4).Select(c => (c.First, c.Second)).Distinct();
            string dead = $"deadQubits: [{string.Join(", ", qubits)}], deadCouplers: {Chips.List(couplers)}";
            Target target = Chips.Lattice(shape, rows, columns, dead);
            var code = CssCode.Load("surface-5");
            var catalog = new TreeCatalog(PatchTests.First(code, target), new PartCosts(target.Chip), layers: 4);
            Contraction trees =
                Enumerable.Range(0, 10).Select(_ => Rows.Of(catalog, random)).OfType<Contraction>().First();
            AssertIsMemory(code, Shaken(trees, random), target with { HasReset = seed % 2 == 0 }, 1 + random.Next(3));
        },
        cases: 4);

    [Theory]
    [InlineData("steane", "heavy-hex", true)]
    [InlineData("bacon-shor-3", "square", false)]
    [InlineData("toric-2", "heavy-hex", false)]
    public void AnyCodeIsItsOwnMidCycleCode(string name, string shape, bool hasReset)
    {
        var code = CssCode.Load(name);
        Target target = Chips.Lattice(shape, 4, 6) with { HasReset = hasReset };
        Patch patch = OwnQubitPatch.Placed(code, target.Chip!, seed: 0)!;
        Contraction trees = ContractionSolver.Solve(patch, new PartCosts(target.Chip), maxDegree: null, effort: 1)!;
        AssertIsMemory(code, Shaken(trees, new Random(0)), target, rounds: 2);
    }

    /// <summary>Once a basis's only check is folded, nothing guards the qubits that wait against its errors.</summary>
    [Fact]
    public void ACodeThatFoldingLeavesBareIsRefused()
    {
        var code = CssCode.Create("four", 4, Enum.GetValues<Basis>().Select(basis => new Check(basis, [0, 1, 2, 3])));
        var options = new CompileOptions { Strategy = Strategy.MidCycle };
        Assert.Contains("bare qubits", Assert.Throws<InputException>(() => Compiler.Compile(code, options)).Message);
    }

    [Fact]
    public void AStepThatReadsNothingIsLeftOut()
    {
        var code = CssCode.Load("repetition-2");
        Target target = Chips.Lattice("square", 2, 2);
        Patch patch = OwnQubitPatch.Placed(code, target.Chip!, seed: 0)!;
        var catalog = new TreeCatalog(patch, new PartCosts(target.Chip), layers: 2);
        var trees = new Contraction(catalog, steps: 2) { [0, 0] = catalog.Trees[0][0] };
        Assert.Single(BridgeRouting.Round(trees).Phases);
        AssertIsMemory(code, trees, target, rounds: 2);
    }

    /// <summary>While half its checks are folded, three of the five qubits hold the code.</summary>
    [Fact]
    public void ARepetitionCodeStaysEncodedThoughThatHarmsItsOtherMemory()
    {
        var options = new CompileOptions { Strategy = Strategy.MidCycle, Rounds = 2 };
        Assert.Equal(3, Compiler.Compile(CssCode.Load("repetition-5"), options).Distance(Basis.Z).Bounds.Lower);
    }

    /// <summary>The layout of McEwen, Bacon and Gidney: 2d² − 1 qubits, and four layers a step.</summary>
    [Fact]
    public void TheSurfaceCodeKeepsItsDistanceAtDegreeThreeWithNoMoreQubits()
    {
        var options = new CompileOptions { Strategy = Strategy.MidCycle, Target = Target.Load("paper-degree-3") };
        Compilation compilation = Compiler.Compile(CssCode.Load("surface-3"), options);
        CompileReport report = compilation.Report;
        Assert.Equal((17, 3, 2, 8), (report.Qubits, report.MaxDegree, report.Phases, report.CnotLayers));
        AssertDistance(3, compilation);
        Assert.Throws<InvalidOperationException>(() => compilation.Network);
    }

    [Fact]
    public void BridgesKeepTheDistanceOnHeavyHex()
    {
        Assert.Equal((37, 14), (OnHeavyHex.Value.Report.Qubits, OnHeavyHex.Value.Report.CnotLayers));
        AssertDistance(3, OnHeavyHex.Value);
    }

    [Fact]
    public void ADeadQubitNeedCostOnlyOneUnitOfDistance()
    {
        var code = CssCode.Load("surface-4");
        Target target = Chips.Lattice("square", 7, 7, "deadQubits: [24]");
        var options = new CompileOptions { Strategy = Strategy.MidCycle, Target = target, Rounds = 2 };
        AssertDistance(3, Compiler.Compile(code, options));
    }

    [Fact]
    public Task TheSmallestSurfaceCode() =>
        Verify(Regular(CssCode.Load("surface-2"), Chips.Lattice("square", 3, 3), rounds: 1).Design.PassesText());

    [Fact]
    public void AChipThatIsTooSmallIsRefused()
    {
        var options = new CompileOptions { Strategy = Strategy.MidCycle, Target = Chips.Lattice("square", 2, 3) };
        Assert.Contains(
            "it needs 9 connected qubits",
            Assert.Throws<InputException>(() => Compiler.Compile(CssCode.Load("surface-3"), options)).Message);
    }

    [FactNeeding("stim")]
    public void StimDerivesTheSameModel()
    {
        using var folder = new ScratchFolder();
        OnHeavyHex.Value.WriteTo(folder.Root);
        folder.Write("memory_x.dem", Outside.Run("stim", "analyze_errors", "--approximate_disjoint_errors", "--in",
            folder["memory_x.stim"]).Output);
        Assert.True(Verification.Verifier.Verify(folder.Root).Passed);
    }

    [Theory]
    [InlineData("nothing", null)]
    [InlineData("contraction", "does not fold check")]
    [InlineData("reading", "no phase reads all the checks")]
    [InlineData("logical", "does not")]
    [InlineData("detector", "has no detector on its outcomes")]
    public void TheVerifierRefusesAnotherRoundOrCode(string edited, string? fault)
    {
        using var folder = new ScratchFolder();
        OnHeavyHex.Value.WriteTo(folder.Root);
        JsonNode network = JsonNode.Parse(File.ReadAllText(folder["network.json"]))!;
        JsonNode phase = network["phases"]![0]!;
        List<string> lines = [.. File.ReadLines(folder["memory_z.stim"])];
        switch (edited)
        {
            case "contraction":
                phase["contraction"]![0]!.AsArray().RemoveAt(0);
                break;
            case "reading":
                phase["readings"]!.AsArray().Clear();
                break;
            case "logical":
                network["logicals"]!["z"]![0] = network["stabilizers"]!.AsArray()[^1]!["data"]!.DeepClone();
                break;
            case "detector":
                lines.RemoveAt(lines.FindLastIndex(line => Regex.IsMatch(line, @"DETECTOR\(0, [01], 0, 3\)")));
                break;
        }

        folder.Write("network.json", network.ToJsonString());
        File.WriteAllLines(folder["memory_z.stim"], lines);
        CheckResult measured = Verification.Verifier.Verify(folder.Root).Checks
            .Single(check => check is { File: "memory_z.stim", Name: "checks-measured" });
        Assert.Equal(fault is null ? CheckOutcome.Passed : CheckOutcome.Failed, measured.Outcome);
        Assert.Contains(fault ?? "is measured in each of 3 rounds", measured.Detail);
    }

    [Theory]
    [InlineData("contraction", "a qubit is in two gates of this layer")]
    [InlineData("ancillas", "a phase must measure a qubit")]
    public void TheVerifierRefusesAStepThatCannotRun(string key, string cause)
    {
        using var folder = new ScratchFolder();
        JsonNode network = JsonNode.Parse(OnHeavyHex.Value.NetworkText)!;
        JsonNode phase = network["phases"]![0]!;
        phase[key] = JsonNode.Parse(key == "contraction" ? "[[[1, 2], [2, 1]]]" : "[]");
        folder.Write("network.json", network.ToJsonString());
        Assert.Contains(cause, Assert.Throws<InputException>(() => Verification.Verifier.Verify(folder.Root)).Message);
    }

    /// <summary>The rows with the fewest gates, on the best place, with no search by error rate.</summary>
    private static Compilation Regular(CssCode code, Target target, int rounds)
    {
        var catalog = new TreeCatalog(PatchTests.First(code, target), new PartCosts(target.Chip), layers: 3);
        MidCycleDesign design = Enumerable.Range(0, 12).Select(seed => Rows.Of(catalog, new Random(seed)))
            .OfType<Contraction>().Select(trees => new MidCycleDesign(code, BridgeRouting.Round(trees), target))
            .MinBy(found => found.Schedule.Phases.SelectMany(phase => phase.Layers).Sum(layer => layer.Length))!;
        return new Compilation(new CompileOptions { Strategy = Strategy.MidCycle, Target = target }, rounds, design);
    }

    private static Contraction Shaken(Contraction trees, Random random) =>
        Enumerable.Range(0, 20).Aggregate(trees, (now, _) => now.Changed(random) ?? now);

    private static void AssertIsMemory(CssCode code, Contraction trees, Target target, int rounds)
    {
        var design = new MidCycleDesign(code, BridgeRouting.Round(trees), target);
        Assert.All(design.Couplers(), coupler => Assert.NotNull(target.Chip!.Between(coupler.A, coupler.B)));
        var options = new CompileOptions { Strategy = Strategy.MidCycle, Target = target };
        Assert.All(
            new Compilation(options, rounds, design).CheckStructure().Checks,
            check => Assert.True(check.Outcome == CheckOutcome.Passed, check.ToString()));
    }

    private static void AssertDistance(int distance, Compilation compilation) => Assert.All(
        Enum.GetValues<Basis>().Select(basis => compilation.Distance(basis).Bounds),
        bounds => Assert.Equal((distance, distance), (bounds.Lower, bounds.Upper)));
}
