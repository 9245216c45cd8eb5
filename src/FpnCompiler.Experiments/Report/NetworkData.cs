using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Report;

/// <summary>Turns network.json into what the page's script draws, with every reference checked.</summary>
internal static class NetworkData
{
    private static readonly string[] Roles = ["data", "parity", "flag", "proxy"];

    /// <summary>
    /// JSON in which qubits are named by their position in the list. It holds no &lt;, so it can stand in a script
    /// element.
    /// </summary>
    /// <exception cref="InputException">A key is missing, or a qubit or phase does not exist.</exception>
    public static string ToJson(YamlValue network)
    {
        Dictionary<int, int> positions = [];
        foreach (YamlValue index in network["qubits"].Items.Select(qubit => qubit["index"]))
        {
            if (!positions.TryAdd(index.AsInt(0), positions.Count))
            {
                throw index.Error("this qubit is listed twice");
            }
        }

        if (positions.Count == 0)
        {
            throw network["qubits"].Error("the network has no qubits");
        }

        IReadOnlyList<YamlValue> phases = network["phases"].Items;
        bool isMidCycle = network.Optional("construction")?.AsString() == "mid-cycle";
        string json = JsonText.Of(new
        {
            qubits = network["qubits"].Items.Select(qubit => new
            {
                index = qubit["index"].AsInt(),
                roles = qubit["roles"].Items.Select(role => role.OneOf(Roles)).DefaultIfEmpty("proxy"),
            }),
            couplers = network["couplers"].Items.Select(
                coupler => Pair(coupler["qubits"]).Append(coupler.Optional("layer")?.AsInt(0, 1000) ?? 0)),
            bridges = isMidCycle ? positions.Values.Except(network["dataQubits"].Items.Select(Qubit)) : null,
            checks = isMidCycle ? phases.SelectMany(Readings) : network["checks"].Items.Select(object (check) => new
            {
                name = check["name"].AsString(),
                basis = check["basis"].OneOf("X", "Z"),
                phase = check["phase"].AsInt(0, phases.Count - 1),
                root = Qubit(check["root"]),
                tree = check["tree"].Items.Select(Pair),
                contacts = check["contacts"].Items.Select(Pair),
                proxies = check["proxies"].Items.Select(Qubit),
            }),
            phases = phases.Select(phase => new
            {
                prepared = phase[isMidCycle ? "prepared" : "ancillas"].Items.Select(Use),
                ancillas = phase["ancillas"].Items.Select(Use),
                layers = phase["layers"].Items.Select(layer => layer.Items.Select(Pair)),
            }),
            fused = network.Optional("fusedChecks") is not { } fusedChecks ? null : new
            {
                hadamards = network["hadamards"].Items.Select(layer => layer.Items.Select(Qubit)),
                outcomes = fusedChecks.Items.Select(check => check["outcomes"].Items.Select(Qubit)),
            },
        });
        return json.Replace("<", @"\u003C");

        object Use(YamlValue use) =>
            new { qubit = Qubit(use["qubit"]), role = use["role"].OneOf(Roles), basis = use["basis"].OneOf("X", "Z") };

        // Each reading of a mid-cycle check is drawn as a gadget whose contacts are the gates that fold it.
        IEnumerable<object> Readings(YamlValue phase, int index) =>
            from reading in phase["readings"].Items
            let check = network["checks"].Items[reading["check"].AsInt(0, network["checks"].Items.Count - 1)]
            let root = Qubit(reading["qubit"])
            let pair = reading.Optional("pair") is { } ends ? Pair(ends) : []
            select new
            {
                name = $"{check["name"].AsString()}, phase {index + 1}",
                basis = check["basis"].OneOf("X", "Z"),
                weight = check["data"].Items.Count,
                phase = index,
                root,
                tree = Array.Empty<int>(),
                contacts = pair.Select(end => new[] { root, end }).Concat(reading["tree"].Items.Select(Pair)),
                proxies = Array.Empty<int>(),
            };

        int Qubit(YamlValue index) =>
            positions.TryGetValue(index.AsInt(), out int position) ? position : throw index.Error("there is no such qubit");

        int[] Pair(YamlValue pair) =>
            pair.Items is [var first, var second] ? [Qubit(first), Qubit(second)] : throw pair.Error("two qubits are needed");
    }
}
