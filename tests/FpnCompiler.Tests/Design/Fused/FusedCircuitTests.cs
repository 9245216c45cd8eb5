using System.Text.Json.Nodes;
using CsCheck;
using FpnCompiler.Analysis;
using FpnCompiler.Codes;
using FpnCompiler.Design.Fused;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;
using FpnCompiler.Tests.Lowering;
using Check = FpnCompiler.Codes.Check;

namespace FpnCompiler.Tests.Design.Fused;

/// <summary>Random trees, one phase each, that draw their ancillas and proxies from one pool.</summary>
public class FusedCircuitTests
{
    private const int Rounds = 3;
    private const int SpareAncillas = 2;

    private static readonly CssCode[] Codes =
        [HandSchedules.FourTwoTwo, CssCode.Load("steane"), CssCode.Load("bacon-shor-3")];

    [Fact]
    public void AnyTreesFuseIntoAMemoryThatTheVerifierAccepts() =>
        Gen.Select(Gen.Int[0, Codes.Length - 1], Gen.Int, Gen.Bool, Gen.Bool).ForAll(drawn =>
        {
            (int code, int seed, bool isCz, bool reset) = drawn;
            Compilation compilation = Compile(RandomCircuit(Codes[code], seed), isCz ? "sx cz" : "sx cx", reset);
            Assert.Equal(1, compilation.Report.Phases);
            Assert.Empty(compilation.CheckStructure().Checks
                .Where(check => check.Outcome != Verification.CheckOutcome.Passed));
        },
        cases: 16);

    [Fact]
    public void TheSearchFindsTheDistanceOfTheEmittedCircuit() => Gen.Select(Gen.Int, Gen.Bool).ForAll(drawn =>
        {
            (int seed, bool reset) = drawn;
            FusedCircuit circuit = RandomCircuit(Codes[1], seed);
            Compilation compilation = Compile(circuit, "sx cz", reset);
            Basis memory = seed % 2 == 0 ? Basis.X : Basis.Z;
            DistanceBounds emitted = CircuitDistance.Of(compilation.Dem(memory));
            var faults =
                new FusedFaults(circuit, circuit.TimesInGivenOrder(), compilation.Options.Target, memory, Rounds);
            List<LightError> found = faults.LighterThan(3, DistanceOptions.DefaultWork);
            Assert.True(emitted.IsExact);
            Assert.Equal(emitted.Lower, found.Select(error => error.Weight).DefaultIfEmpty(3).Min());
        },
        cases: 6);

    [Fact]
    public void ChecksThatHaveOneAncillaBetweenThemNeedASecond()
    {
        CssCode code = HandSchedules.FourTwoTwo;
        ImmutableArray<Contact> contacts = [.. Enumerable.Range(0, 4).Select(qubit => new Contact(4, qubit))];
        var network = new Network(
            code, [0, 1, 2, 3], [new(0, Basis.X, 0, 4, [], contacts), new(1, Basis.Z, 1, 4, [], contacts)]);
        Assert.Null(DistinctRoots.Of(network));

        Network rooted = DistinctRoots.Of(DistinctRoots.WithSecondAncillas(network))!;
        Assert.Equal([4, 5], rooted.Gadgets.Select(gadget => gadget.Root));

        // The link closes the X check and opens the Z check, so two of its four gates cancel.
        var circuit = new FusedCircuit(rooted, Scheduler.Greedy(rooted).Schedule);
        Assert.Equal(10, circuit.Gates.Length);
        Assert.Empty(circuit.Hadamards);

        // The X check's parity qubit is a flag of the Z check, and leaves its value as Z on the qubits that it touches.
        JsonNode json = JsonNode.Parse(Compile(circuit, "sx cz", reset: true).NetworkText)!;
        Assert.Equal((2, "fused"), ((int)json["formatVersion"]!, (string)json["construction"]!));
        Assert.Equal("""[{"turn":0,"outcomes":[4]},{"turn":1,"outcomes":[5]}]""", json["fusedChecks"]!.ToJsonString());
        Assert.Equal(
            """[{"qubit":0,"pauli":"Z","outcomes":[4]},{"qubit":1,"pauli":"Z","outcomes":[4]}]""",
            json["frame"]!.ToJsonString());
    }

    private static Compilation Compile(FusedCircuit circuit, string gates, bool reset)
    {
        Target target = HandSchedules.Device(gates, circuit.Network.Qubits()[^1] + 1, reset);
        FusedDesign design = circuit.ToDesign(circuit.TimesInGivenOrder(), target);
        return new Compilation(new CompileOptions { Target = target }, Rounds, design);
    }

    private static FusedCircuit RandomCircuit(CssCode code, int seed)
    {
        var random = new Random(seed);
        Network? network = null;
        while (network is null)
        {
            IEnumerable<Gadget> gadgets = code.Checks.Select((_, check) => RandomGadget(code, check, random));
            network = DistinctRoots.Of(new Network(code, [.. Enumerable.Range(0, code.N)], [.. gadgets]));
        }

        NetworkInvariants.Check(network);
        RoundSchedule schedule = Scheduler.Greedy(network).Schedule;
        ScheduleInvariants.Check(code, schedule);
        return new FusedCircuit(network, schedule);
    }

    /// <summary>Up to three ancillas, and a proxy on one link or contact.</summary>
    private static Gadget RandomGadget(CssCode code, int index, Random random)
    {
        Check check = code.Checks[index];
        int[] pool = [.. Enumerable.Range(code.N, code.Checks.Length + SpareAncillas)];
        random.Shuffle(pool);
        int[] tree = pool[..random.Next(1, 4)];
        var gadget = new Gadget(
            index,
            check.Basis,
            Phase: index,
            tree[0],
            [.. Enumerable.Range(1, tree.Length - 1).Select(i => new Link(tree[random.Next(i)], tree[i]))],
            [.. check.Qubits.Select(qubit => new Contact(tree[random.Next(tree.Length)], qubit))]);
        (int, int)[] edges = [.. gadget.Edges];
        return gadget with { Routes = gadget.Routes.Add(edges[random.Next(edges.Length)], [pool[^1]]) };
    }
}
