using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Networks;
using FpnCompiler.Targets;
using FpnCompiler.Tests.Layers;

namespace FpnCompiler.Tests.Design.Placement;

public class PlacerTests
{
    [Fact]
    public void FindsTheStandardSurfaceCodeFromItsChecksAlone()
    {
        var random = new Random(1);
        int[] name = Graphs.Shuffled(Enumerable.Range(0, 25), random);
        IEnumerable<Check> checks = CssCode.Load("surface-5").Checks
            .Select(check => new Check(check.Basis, [.. check.Qubits.Select(q => name[q]).Order()]));
        Target target = Chips.Lattice("square", 9, 9);
        CssCode code = CssCode.Create("unnamed", 25, Graphs.Shuffled(checks, random));
        Compilation compiled = Compiler.Compile(code, new CompileOptions { Target = target });
        Assert.Equal((49, 80), (compiled.Report.Qubits, compiled.Network.Couplers().Length));
        Assert.Equal(4, Assert.Single(compiled.Schedule.Phases).Layers.Length);
        Assert.Equal((5, 5), Chips.CircuitDistances(compiled.Network, target));
    }

    [Fact]
    public void MovesAwayFromADeadCouplerWhereThereIsRoom()
    {
        Network network =
            Chips.Place(CssCode.Load("surface-3"), Chips.Lattice("square", 5, 9, "deadCouplers: [[20, 21]]"));
        Assert.Equal((17, 1), (network.Qubits().Length, network.PhaseCount));
        Assert.DoesNotContain((20, 21), network.Couplers());
    }

    [Fact]
    public void ARepetitionCodeTakesTheBestPartOfALine()
    {
        Target line = Chips.Lattice(
            "square", 1, 16,
            "couplers: [{qubits: [3, 4], error: 0.02}], qubits: [{index: 9, readoutError: 0.3}, {index: 13, t1Us: 2}]");
        Assert.Equal([4, 5, 6, 7, 8], Chips.Place(CssCode.Load("repetition-3"), line).Qubits().ToArray());
    }

    [Fact]
    public void AQubitInNoCheckGetsAPlace()
    {
        CssCode code = CssCode.Create("loose", 3, [new Check(Basis.Z, [0, 2])]);
        Network network = Chips.Place(code, Chips.Lattice("square", 2, 2));
        NetworkInvariants.Check(network);
        Assert.Equal([0, 1, 2, 3], network.Qubits().ToArray());
    }

    [Fact]
    public void SaysWhatIsMissing()
    {
        string Refusal(CssCode code, Target target) =>
            Assert.Throws<InputException>(() => Chips.Place(code, target)).Message;
        CssCode steane = CssCode.Load("steane");
        Assert.Contains("short of qubits: 6 work, and the code needs 7", Refusal(steane, Chips.Lattice("square", 2, 3)),
            StringComparison.Ordinal);
        Assert.Contains("join at most 6 of its 12", Refusal(steane, Chips.Lattice("square", 1, 13, "deadQubits: [6]")),
            StringComparison.Ordinal);

        // On a line, ancillas reach only two data qubits.
        CssCode triple = CssCode.Create("triple", 3, [new Check(Basis.Z, [0, 1, 2])]);
        Assert.Matches("short of connectivity.* for 2 data qubits, and the code has 3",
            Refusal(triple, Chips.Lattice("square", 1, 9)));
    }

    [TheoryNeeding("shared")]
    [InlineData("ibm_miami", "surface-3", 3, 3)]
    [InlineData("google_willow", "surface-3", 3, 3)]
    [InlineData("ibm_torino", "repetition-9", 9, 1)]
    [InlineData("ibm_sherbrooke", "repetition-9", 9, 1)]
    public void EmbedsDirectlyOnRealDevices(string device, string code, int x, int z)
    {
        Target target = Imported(device);
        Network network = Chips.Place(CssCode.Load(code), target);
        Assert.Equal((17, 1), (network.Qubits().Length, network.PhaseCount));
        Assert.Equal((x, z), Chips.CircuitDistances(network, target));
    }

    [TheoryNeeding("shared")]
    [InlineData("ibm_miami", "steane")]
    [InlineData("ibm_sherbrooke", "surface-3")]
    public void RoutesOnRealDevices(string device, string code)
    {
        Target target = Imported(device);
        Assert.Equal((3, 3), Chips.CircuitDistances(Chips.RouteQuickly(CssCode.Load(code), target)!.Network, target));
    }

    private static Target Imported(string device) =>
        TargetImport.Read(Directory.GetFiles(Outside.Data($"devices/{device}")).Order()).Target;
}
