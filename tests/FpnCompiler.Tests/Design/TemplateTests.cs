using FpnCompiler.Analysis;
using FpnCompiler.Codes;
using FpnCompiler.Design.Lean;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Tests.Design;

public sealed class TemplateTests
{
    private static readonly TemplateLibrary Library = TemplateLibrary.For(4);

    [Theory]
    [InlineData(3, 1, false)]
    [InlineData(4, 1, true)]
    [InlineData(4, 2, false)]
    [InlineData(5, 2, false)]
    [InlineData(6, 2, true)]
    public void OneFlagIsEnoughUpToWeightFive(int weight, int ancillas, bool hasShortcuts) =>
        Assert.All(Library[new GadgetSize(weight, 0, ancillas)].Take(1), template =>
            Assert.Equal(hasShortcuts, !template.Shortcuts.IsEmpty));

    [Theory]
    [InlineData(4, 0, 1)]
    [InlineData(4, 2, 0)]
    [InlineData(6, 0, 2)]
    [InlineData(6, 2, 1)]
    [InlineData(8, 0, 3)]
    public void TheTableEqualsFaultsPushedThroughTheScheduledGates(int weight, int shared, int own)
    {
        CssCode code = CssCode.Create("one", weight, [new Check(Basis.X, [.. Enumerable.Range(0, weight)])]);
        foreach (GadgetTemplate template in Library[new GadgetSize(weight, shared, own)])
        {
            var network = new Network(code, [.. Enumerable.Range(0, weight)], [template.Gadget]);
            NetworkInvariants.Check(network, 4);
            Dictionary<int, int> exact = FewestFaults(network);
            Dictionary<int, int> relaxed = FewestFaults(network with { Gadgets = [template.Relaxed] });
            for (int error = 0; error < 1 << weight; error++)
            {
                Assert.Equal(exact[error], template.Faults((ulong)error));
                Assert.True(relaxed[error] >= exact[error]);
            }
        }
    }

    [Theory]
    [InlineData("steane", Strategy.Direct)]
    [InlineData("hsc-5-5-30", Strategy.Direct)]
    [InlineData("color-5", Strategy.Fast)]
    public void TheHookModelNeverOverstatesTheDistance(string name, Strategy strategy)
    {
        Compilation compiled =
            Compiler.Compile(CssCode.Load(name), new CompileOptions { Strategy = strategy, Rounds = 2 });
        var model = new HookModel(compiled.Code, Basis.X);
        List<Cnot> gates = [.. compiled.Schedule.Phases[0].Layers.SelectMany(layer => layer)];
        foreach (Gadget gadget in compiled.Network.Gadgets.Where(g => g.Basis == Basis.X))
        {
            IEnumerable<GateOrder> asScheduled = gadget.Links.IsEmpty
                ? [GateOrder.Exactly(
                    [.. gadget.MovesOf(gadget.Root).OrderBy(move => gates.IndexOf(new Cnot(move.Near, move.Far)))])]
                : gadget.Orders;
            ImmutableArray<int> data = compiled.Code.Checks[gadget.Check].Qubits;
            IEnumerable<int[]> hooks = HookErrors.Of(gadget with { Orders = [.. asScheduled] });
            model.AddGadget(gadget.Check, data, [.. hooks.Select(hook => HookErrors.Split(hook, data))]);
        }

        DistanceBounds circuit = compiled.Distance(Basis.Z).Bounds;
        Assert.True(circuit.IsExact);
        Assert.NotEmpty(model.LighterThan(circuit.Lower + 1, 100_000_000).Found);
    }

    /// <summary>
    /// Breadth-first search over every one- and two-qubit X fault of the gadget's circuit, propagated gate by gate.
    /// </summary>
    private static Dictionary<int, int> FewestFaults(Network network)
    {
        Cnot[] gates = [.. Scheduler.Shallow(network, 1).Schedule.Phases[0].Layers.SelectMany(layer => layer)];
        int root = 1 << network.Gadgets[0].Root, check = (1 << network.Code.N) - 1;
        int Push(int error, int from) =>
            gates.Skip(from).Aggregate(error, (e, gate) => e ^ (((e >> gate.Control) & 1) << gate.Target)) & ~root;
        HashSet<int> faults = [.. gates.SelectMany((gate, i) => new[]
        {
            Push(1 << gate.Control, i), Push(1 << gate.Target, i), Push(1 << gate.Control, i + 1),
                Push(1 << gate.Target, i + 1),
            Push((1 << gate.Control) | (1 << gate.Target), i + 1),
        })];
        Dictionary<int, int> fewest = new() { [0] = 0, [check] = 0 };
        for (var queue = new Queue<int>(fewest.Keys); queue.TryDequeue(out int state);)
        {
            foreach (int next in faults.Select(fault => state ^ fault)
                .Where(next => fewest.TryAdd(next, fewest[state] + 1)))
            {
                queue.Enqueue(next);
            }
        }

        return fewest;
    }
}
