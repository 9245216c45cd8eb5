using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Design.Lean;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Tests.Design;

public sealed class OrbitRepairTests
{
    private const long AmpleWork = 1_000_000_000;

    /// <summary>The Golay code is perfect, so any shortcut lowers its distance.</summary>
    private static CssCode Golay => CssCode.Create(
        "golay",
        23,
        from basis in Enum.GetValues<Basis>()
        from shift in Enumerable.Range(0, 11)
        select new Check(basis, [.. ((int[])[0, 1, 2, 3, 4, 7, 10, 12]).Select(qubit => qubit + shift)]));

    [Theory]
    [InlineData("toric-5", 25, 1)]
    [InlineData("hsc-5-5-30", 3, 2)]
    [InlineData("hcc-4-6-120", 5, 3)]
    public void ASearchFromOneErrorAnOrbitFindsTheLightestOfAll(string name, int leastOrder, int seed)
    {
        LeanLayout layout = Layout(CssCode.Load(name));
        var orbits = new FaceOrbits(layout, findsSymmetries: true);
        Assert.InRange(orbits.Order, leastOrder, layout.Choices.Length);

        // Flagless gadgets in random orders have light errors.
        var random = new Random(seed);
        foreach (GadgetChoice choice in layout.Choices)
        {
            GadgetSize flagless = choice.Size with { Own = 1 };
            choice.Arrangement = choice.Arrangement with { Template = TemplateLibrary.For(8)[flagless][0] };
            random.Shuffle(choice.Arrangement.Positions);
        }

        var editor = new OrbitEditor(layout, orbits);
        HookModel hooks = HookModel.Of(layout.Code, Basis.X, editor);
        int distance = Enumerable.Range(1, 9).First(weight => !hooks.LighterThan(weight + 1, AmpleWork).ProvenNone);
        ShortcutModel shortcuts = editor.Shortcuts(layout.Code, Basis.X);
        Assert.True(shortcuts.LighterThan(distance, AmpleWork).ProvenNone);
        Assert.NotEmpty(shortcuts.LighterThan(distance + 1, AmpleWork).Found);
    }

    [Fact]
    public void ARepairOfOrbitsHoldsForEveryFace()
    {
        LeanLayout layout = Layout(CssCode.Load("hcc-4-6-24"));
        var orbits = new FaceOrbits(layout, findsSymmetries: true);
        Assert.True(orbits.Order > 1);
        Assert.Equal(0, new OrbitRepair(layout, orbits, effort: 1).Run(Basis.X, 4));
        Assert.Equal(4, CircuitDistanceOf(layout));
    }

    [Fact]
    public void WithNoBudgetTheGadgetsFallBackToOnesThatKeepTheDistance()
    {
        LeanLayout layout = Layout(Golay);
        var repair = new OrbitRepair(layout, new FaceOrbits(layout, findsSymmetries: true), effort: 0);
        Assert.True(repair.HasDoubt(Basis.X, 7));
        Assert.Equal(0, repair.Run(Basis.X, 7));
        Assert.Equal(7, CircuitDistanceOf(layout));
    }

    [Theory]
    [InlineData(7, 0)]
    [InlineData(8, 4)]
    [InlineData(10, 2)]
    public void AStarHasNoShortcutWithinItsToleranceAndTheLastHasNone(int weight, int shared)
    {
        Star[] stars = [.. Star.Ascending(weight, shared)];
        Assert.All(stars, star => Assert.True(star.Template.HasTable));
        Assert.All(stars, star => Assert.DoesNotContain(star.Template.Shortcuts, s => s.Faults <= star.Tolerance));
        Assert.Empty(stars[^1].Template.Shortcuts);
    }

    [Fact]
    public void TheShortcutsFromCutsMakeUpTheTable() => CsCheck.Gen.Int.ForAll(
        seed =>
        {
            const int Weight = 9;
            Gadget gadget = TreeSketch.Draw(new GadgetSize(Weight, 1, 5), 4, new Random(seed), false).ToGadget();
            var template = new GadgetTemplate(gadget);
            var cut = new FaultCut(gadget with { Contacts = [.. gadget.Contacts.OrderBy(contact => contact.Data)] });
            int[] faults = [.. Enumerable.Range(0, 1 << Weight).Select(error => HookErrors.Weight(error, Weight))];
            foreach (Shortcut shortcut in cut.Shortcuts(mostFaults: 3))
            {
                faults = [.. faults.Select((n, e) => Math.Min(n, faults[e ^ (int)shortcut.Error] + shortcut.Faults))];
            }

            Assert.Equal(faults.Select((_, error) => template.Faults(error)), faults);
        },
        cases: 30);

    [Fact]
    public void ChanceCountsTheLightSetsThatUseAShortcut()
    {
        // Below weight 3: the shortcut alone, or with one of 7 data errors. There are 8 syndromes.
        var model = new ShortcutModel(CssCode.Load("steane"), Basis.X, []);
        Assert.Equal(0, model.ExpectedByChance(3));
        model.AddOrbit([(new GadgetError(0, new BigInteger(0b11)), [0, 1])], faults: 1);
        Assert.Equal(1, model.ExpectedByChance(3), precision: 9);
    }

    [Fact]
    public void AFaceWithoutATableMeetsItsRequirementsUntilItsWorkIsSpent()
    {
        const int Weight = 32;
        IEnumerable<Check> checks =
            Enum.GetValues<Basis>().Select(basis => new Check(basis, [.. Enumerable.Range(0, Weight)]));
        LeanLayout layout = Layout(CssCode.Create("iceberg", Weight, checks));
        Assert.False(layout.Choices[0].Size.HasTable);
        var editor = new TemplateEditor(layout);

        // Every try can meet these, so only the limit on work ends the loop.
        FaultRequirement[] requirements =
        [
            .. from first in Enumerable.Range(0, Weight)
               from second in Enumerable.Range(0, first)
               where first - second <= 4
               select new FaultRequirement((BigInteger.One << first) | (BigInteger.One << second), Faults: 2),
        ];
        int successes = 0;
        while (successes < 100 && editor.TryMeet(0, requirements, addedFlags: 0))
        {
            Assert.All(requirements, required => Assert.Equal(2, editor.Faults(0, required.Error)));
            successes++;
        }

        Assert.InRange(successes, 1, 99);
    }

    private static LeanLayout Layout(CssCode code)
    {
        Network network = Compiler.RunPass("faces", Compiler.FirstNetwork(code)).Network;
        var layout = new LeanLayout(network, new DesignContext(Target.Default, Effort: 1, ShareFlags: true));
        layout.KeepPresentGadgets();
        return layout;
    }

    /// <summary>The proven distance of the noisy circuit, with its proxies and as scheduled.</summary>
    private static int CircuitDistanceOf(LeanLayout layout)
    {
        Network routed = AddProxies.Run(layout.ToNetwork(), Target.Default.MaxDegree);
        var options = new CompileOptions { Strategy = Strategy.Direct, Rounds = 1 };
        Compilation compiled = Compiler.Compile(layout.Code, options, _ => routed);
        return compiled.Distance(Basis.Z).Bounds.Lower;
    }
}
