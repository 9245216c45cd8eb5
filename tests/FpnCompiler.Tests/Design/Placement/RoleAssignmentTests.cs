using CsCheck;
using FpnCompiler.Codes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Tests.Design.Placement;

public class RoleAssignmentTests
{
    [Fact]
    public void TheMinimumCutIsTheFewestFaultsByBruteForce() =>
        Gen.Select(Gen.Int[2, 7], Gen.Int[1, 6], Gen.Int).ForAll(draw =>
    {
        int weight = draw.Item1;
        Gadget gadget = Build(RandomRoles(weight, draw.Item2, new Random(draw.Item3)));

        // Breadth-first over sets of flipped qubits, one data error or hook at a time.
        int[] faults = [.. HookErrors.Of(gadget).Select(hook => hook.Sum(qubit => 1 << qubit)),
            .. Enumerable.Range(0, weight).Select(q => 1 << q)];
        Dictionary<int, int> fewest = new() { [0] = 0, [(1 << weight) - 1] = 0 };
        for (Queue<int> states = new(fewest.Keys); states.TryDequeue(out int state);)
        {
            Array.ForEach([.. faults.Select(fault => state ^ fault)
                .Where(next => fewest.TryAdd(next, fewest[state] + 1))], states.Enqueue);
        }

        var cut = new FaultCut(gadget);
        Assert.All(Enumerable.Range(0, 1 << weight), error => Assert.Equal(fewest[error], cut.Faults((ulong)error)));
    });

    [Fact]
    public void ACostlierCouplerAddsItsCostOnceForEachCnot() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int[1, 8], Gen.Int).ForAll(draw =>
    {
        RoleAssignment roles = RandomRoles(draw.Item1, draw.Item2, new Random(draw.Item3));
        Gadget gadget = Build(roles);
        int cnots = gadget.Orders.SelectMany(order => order.Moves)
            .Sum(move => (2 * gadget.Route(move.Near, move.Far).Length) + 1);
        TreeEdge Costlier(TreeEdge edge) => edge with { Cost = edge.Cost + 1 };
        Tree costlier = roles.Tree with
        {
            Members = [.. roles.Tree.Members.Select(member => (member.Node, Costlier(member.Up)))],
            Contacts = [.. roles.Tree.Contacts.Select(Costlier)],
        };
        var graph = new ChipGraph(Chips.Lattice("square", 4, 4).Chip!, Enumerable.Range(0, 16));
        Assert.Equal(cnots, (roles with { Tree = costlier }).Cost(graph) - roles.Cost(graph));
    });

    [Theory]
    [InlineData("steane", 6)]
    [InlineData("surface-3", 0)]
    [InlineData("surface-9", 0)]
    [InlineData("toric-4", 0)]
    public void FlagsAreWantedOnlyWhereNoOrderIsSafe(string name, int flagged)
    {
        CssCode code = CssCode.Load(name);
        var orders = FlaglessOrderEditor.Repaired(code, effort: 1);
        Assert.Equal(flagged, Enumerable.Range(0, code.Checks.Length).Count(orders.NeedsFlag));
    }

    /// <summary>Data qubits are the first nodes, and the tree's follow.</summary>
    private static RoleAssignment RandomRoles(int weight, int size, Random random)
    {
        int root = random.Next(size);
        var tree = new Tree(
            0,
            [.. Enumerable.Range(0, size)
                .Select(member => (weight + member, new TreeEdge(member == 0 ? -1 : random.Next(member), 100)))],
            [.. Enumerable.Range(0, weight).Select(_ => new TreeEdge(random.Next(size), 100))]);
        return new RoleAssignment(
            tree, root, [.. Enumerable.Range(0, size).Select(member => member != root && random.Next(3) == 0)])
        {
            Ranks = Enum.GetValues<MoveKind>()
                .SelectMany(kind => Enumerable.Range(0, weight + size).Select(far => (kind, far)))
                .ToImmutableDictionary(move => move, _ => random.Next(3 * RoleAssignment.RanksPerKind)),
        };
    }

    private static Gadget Build(RoleAssignment roles)
    {
        ImmutableArray<int> data = [.. Enumerable.Range(0, roles.Tree.Contacts.Length)];
        return roles.ToGadget(CssCode.Create("one", data.Length + 1, [new Codes.Check(Basis.X, data)]), 0, data);
    }
}
