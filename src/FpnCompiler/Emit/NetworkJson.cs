using FpnCompiler.Codes;
using FpnCompiler.Design.Fused;
using FpnCompiler.Files;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary><c>network.json</c>: the chip, the code on it and the round. docs/compiler.md gives the format.</summary>
internal static class NetworkJson
{
    // Version 1 cannot express a fused round.
    private const int TreesVersion = 1;
    private const int FusedVersion = 2;

    /// <param name="compilation">What to describe.</param>
    /// <param name="layers">The planar layer of each of the network's couplers.</param>
    public static string Of(Compilation compilation, ImmutableArray<int> layers)
    {
        (Network network, Target target) = (compilation.Network, compilation.Options.Target);
        var fused = compilation.Design as FusedDesign;
        ILookup<int, Role> roles = compilation.Schedule.Phases.SelectMany(phase => phase.Ancillas)
            .ToLookup(use => use.Qubit, use => use.Role);
        object version = fused is null
            ? new { formatVersion = TreesVersion }
            : new { formatVersion = FusedVersion, construction = fused.Construction };
        var common = new
        {
            target = target.Name,
            degreeLimit = compilation.Options.Strategy == Strategy.Direct ? (int?)null : target.MaxDegree,
            directed = target.Chip?.Directed ?? false,
            dataQubits = network.DataQubits,
            qubits = network.Qubits().Select(qubit =>
                new { index = qubit, roles = roles[qubit].Distinct().Order().Select(Name).DefaultIfEmpty("data") }),
            couplers = network.Couplers()
                .Zip(layers, (coupler, layer) => new { qubits = Ends(coupler, target.Chip), layer }),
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
            phases = compilation.Schedule.Phases.Select(phase => new
            {
                ancillas = phase.Ancillas
                    .Select(use => new { qubit = use.Qubit, role = Name(use.Role), basis = use.Basis.ToString() }),
                layers = phase.Layers.Select(layer => layer.Select(gate => new[] { gate.Control, gate.Target })),
            }),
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
        return JsonText.Of(
            version, common, network.Code.IsSubsystem ? ofSubsystem : null, fused is null ? null : OfFusion(fused));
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
