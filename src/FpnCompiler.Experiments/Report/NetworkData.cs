using FpnCompiler.Experiments.Drawing;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Files;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Report;

/// <summary>
/// What the page's script needs, as Page/types.d.ts describes it. Every reference is checked, and a qubit is named by
/// its place in the list.
/// </summary>
internal sealed class NetworkData(CompiledFolder folder)
{
    /// <summary>JSON that holds no &lt;, so it can stand in a script element.</summary>
    /// <param name="chip">The drawing that the script marks.</param>
    /// <param name="rounds">The memory's round and then each measurement's; null where its circuit is gone.</param>
    /// <exception cref="InputException">A key is missing, or a qubit or phase does not exist.</exception>
    public string ToJson(ChipView chip, DrawnRound?[] rounds)
    {
        string json = JsonText.Of(new
        {
            radius = Math.Round(chip.Frame.Radius, 2),
            qubits = folder.Qubits.Select(qubit => OfQubit(qubit, chip.Frame[qubit.Index].Rounded(2))),
            couplers = folder.Couplers.Select(coupler => new
            {
                ends = new[] { folder.OrdinalOf(coupler.A), folder.OrdinalOf(coupler.B) },
                layer = coupler.Layer,
                path = chip.Frame.Coupler(coupler.A, coupler.B),
            }),
            bridges = folder.IsMidCycle ? folder.Indices.Except(folder.DataQubits).Select(folder.OrdinalOf) : null,
            rounds = folder.Rounds.Select((network, i) => OfRound(network, rounds.ElementAtOrDefault(i))),
        });
        return json.Replace("<", @"\u003C");
    }

    private static object OfQubit(DrawnQubit qubit, Point at) =>
        new { index = qubit.Index, role = QubitMarks.Name(qubit.Role), fill = Palette.Of(qubit), x = at.X, y = at.Y };

    private static object OfStep(DrawnStep step) =>
        new { name = step.Name, span = step.Span, ns = step.Ns, count = step.Count, fill = Palette.Of(step.Purpose) };

    private object OfRound(YamlValue network, DrawnRound? round)
    {
        IReadOnlyList<YamlValue> phases = network["phases"].Items;
        return new
        {
            name = network.Optional("operator") is { } measured ? $"while {measured.AsString()} is measured" : "memory",
            steps = (round?.Steps ?? []).Select(OfStep),
            checks = folder.IsMidCycle
                ? phases.SelectMany(Readings)
                : network["checks"].Items.Select(check => OfCheck(check, phases.Count)),
            phases = phases.Select(phase => new
            {
                prepared = phase[folder.IsMidCycle ? "prepared" : "ancillas"].Items.Select(Use),
                ancillas = phase["ancillas"].Items.Select(Use),
                layers = phase["layers"].Items.Select(layer => layer.Items.Select(Pair)),
            }),
            fused = network.Optional("fusedChecks") is not { } fusedChecks ? null : new
            {
                hadamards = network["hadamards"].Items.Select(layer => layer.Items.Select(Qubit)),
                outcomes = fusedChecks.Items.Select(check => check["outcomes"].Items.Select(Qubit)),
            },
        };
    }

    private object OfCheck(YamlValue check, int phases) => new
    {
        name = check["name"].AsString(),
        basis = check["basis"].OneOf("X", "Z"),
        weight = check["contacts"].Items.Count,
        phase = check["phase"].AsInt(0, phases - 1),
        root = Qubit(check["root"]),
        tree = check["tree"].Items.Select(Pair),
        contacts = check["contacts"].Items.Select(Pair),
        proxies = check["proxies"].Items.Select(Qubit),
    };

    /// <summary>
    /// Each reading of a mid-cycle check is drawn as a gadget whose contacts are the gates that fold it.
    /// </summary>
    private IEnumerable<object> Readings(YamlValue phase, int index) =>
        from reading in phase["readings"].Items
        let check = folder.Checks[reading["check"].AsInt(0, folder.Checks.Length - 1)]
        let root = Qubit(reading["qubit"])
        let pair = reading.Optional("pair") is { } ends ? Pair(ends) : []
        select new
        {
            name = $"{check.Name}, phase {index + 1}",
            basis = check.Basis.ToString(),
            weight = check.Data.Length,
            phase = index,
            root,
            tree = Array.Empty<int>(),
            contacts = pair.Select(end => new[] { root, end }).Concat(reading["tree"].Items.Select(Pair)),
            proxies = Array.Empty<int>(),
        };

    private object Use(YamlValue use) => new
    {
        qubit = Qubit(use["qubit"]),
        role = use["role"].OneOf(CompiledFolder.Roles),
        basis = use["basis"].OneOf("X", "Z"),
    };

    private int Qubit(YamlValue index) => folder.OrdinalOf(folder.Qubit(index));

    private int[] Pair(YamlValue pair)
    {
        (int a, int b) = CompiledFolder.PairOf(pair, Qubit);
        return [a, b];
    }
}
