using FpnCompiler.Codes;
using FpnCompiler.Design.Fused;
using FpnCompiler.Design.Merging;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary><c>network.json</c>: the chip, the code on it and the round. docs/compiler.md gives the format.</summary>
internal static class NetworkJson
{
    // Version 1 can express only a round of trees.
    private const int TreesVersion = 1;
    private const int OthersVersion = 2;

    /// <param name="compilation">What to describe.</param>
    /// <param name="layers">The planar layer of each of the design's couplers.</param>
    public static string Of(Compilation compilation, ImmutableArray<int> layers)
    {
        (ChipDesign design, Target target) = (compilation.Design, compilation.Options.Target);
        RoundSchedule schedule = design.Schedule;
        ILookup<int, Role> roles = design.AncillaRoles();
        object version = design is FusedDesign or MidCycleDesign
            ? new { formatVersion = OthersVersion, construction = design.Construction }
            : new { formatVersion = TreesVersion };
        var chip = new
        {
            target = target.Name,
            degreeLimit = compilation.Options.Strategy == Strategy.Direct ? (int?)null : target.MaxDegree,
            directed = target.Chip?.Directed ?? false,
            dataQubits = (design as MidCycleDesign)?.Round.Code.Qubits ?? schedule.DataQubits,
            qubits = design.Qubits().Select(qubit => new
            {
                index = qubit,
                roles = roles[qubit].Distinct().Order().Select(Name).DefaultIfEmpty("data"),
                position = Of(compilation.Layout[qubit]),
            }),
            couplers = design.Couplers()
                .Zip(layers, (coupler, layer) => new { qubits = Ends(coupler, target.Chip), layer }),
        };
        object?[] round = design is MidCycleDesign midCycle
            ? [MidCycleJson.Of(midCycle)]
            : OfGadgets(compilation.Network, schedule, design as FusedDesign);
        return JsonText.Of([version, chip, .. round, OfMerges(design)]);
    }

    public static double[] Of(Point position) => [position.X, position.Y];

    public static object Of(AncillaUse use) =>
        new { qubit = use.Qubit, role = Name(use.Role), basis = use.Basis.ToString() };

    public static object Of(ImmutableArray<ImmutableArray<Cnot>> layers) =>
        layers.Select(layer => layer.Select(gate => new[] { gate.Control, gate.Target }));

    /// <summary>Each logical measurement, with its merged code and round in the form of the memory's.</summary>
    private static object? OfMerges(ChipDesign design) => design is not MeasurementDesign measuring ? null : new
    {
        measurements = measuring.Merges.Select(merge => JsonText.Joined(
        [
            new
            {
                @operator = merge.Graph.Operator.ToString(),
                vertices = merge.Graph.Vertices,
                edges = merge.Graph.Edges.Select(edge => new[] { edge.A, edge.B }),
                dataQubits = merge.Network.DataQubits,
            },
            .. OfGadgets(merge.Network, merge.Schedule, fused: null),
        ])),
    };

    private static object?[] OfGadgets(Network network, RoundSchedule schedule, FusedDesign? fused)
    {
        var common = new
        {
            checks = network.Gadgets.Zip(network.Code.Checks, (gadget, check) => new
            {
                name = check.Name,
                basis = check.Basis.ToString(),
                data = check.Qubits,
                colour = check.Colour,
                phase = fused is null ? gadget.Phase : 0,
                root = gadget.Root,
                tree = gadget.Links.Select(link => new[] { link.Parent, link.Child }),
                contacts = gadget.Contacts.Select(contact => new[] { contact.Ancilla, contact.Data }),
                proxies = gadget.Proxies.Distinct(),
            }),
            logicals = new { x = network.Code.Logicals(Basis.X), z = network.Code.Logicals(Basis.Z) },
            phases = schedule.Phases
                .Select(phase => new { ancillas = phase.Ancillas.Select(Of), layers = Of(phase.Layers) }),
        };
        var ofSubsystem = new
        {
            stabilizers = network.Code.Stabilizers.Select(stabilizer => new
            {
                name = stabilizer.Name,
                basis = stabilizer.Basis.ToString(),
                data = stabilizer.Qubits,
                checks = stabilizer.Checks,
            }),
        };
        return [common, network.Code.IsSubsystem ? ofSubsystem : null, fused is null ? null : OfFusion(fused)];
    }

    /// <summary>What a fused round adds: its H gates, and what its outcomes mean.</summary>
    private static object OfFusion(FusedDesign design)
    {
        Phase phase = design.Schedule.Phases.Single();
        return new
        {
            hadamards = phase.Layers.Select((_, layer) => phase.HadamardsBefore(layer)),
            fusedChecks = design.Network.Gadgets.Select(gadget =>
                new { turn = gadget.Phase, outcomes = design.Outcomes.OfChecks([gadget.Check]) }),
            frame =
                from qubit in design.Network.DataQubits
                from basis in Enum.GetValues<Basis>()
                let outcomes = design.Outcomes.Flipping([qubit], basis)
                where !outcomes.IsEmpty
                select new { qubit, pauli = basis.Dual().ToString(), outcomes },
        };
    }

    private static string Name(Role role) => role.ToString().ToLowerInvariant();

    private static int[] Ends((int A, int B) coupler, Chip? chip) =>
        chip?.Between(coupler.A, coupler.B) is { } real ? [real.First, real.Second] : [coupler.A, coupler.B];
}
