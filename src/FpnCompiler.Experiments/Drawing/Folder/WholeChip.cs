using FpnCompiler.Files;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Folder;

/// <summary>
/// A qubit, which has A = B, or a coupler of an existing chip. Its error is null unless it is calibrated.
/// </summary>
internal sealed record ChipPart(int A, int B, bool IsDead, double? Error);

/// <summary>
/// An existing chip as <c>network.device.json</c> gives it, without the dead parts that have no position.
/// </summary>
internal sealed record WholeChip(ChipLayout Layout, ChipPart[] Qubits, ChipPart[] Couplers)
{
    /// <exception cref="InputException">It is malformed, or lacks a qubit of the folder's network.</exception>
    public static WholeChip Read(string path, CompiledFolder folder)
    {
        YamlValue root = YamlReading.LoadJson(path);
        Dictionary<int, Point> positions = [];
        List<ChipPart> qubits = [];
        foreach (YamlValue qubit in root["qubits"].Items.Where(qubit => qubit.Optional("position") is not null))
        {
            int index = qubit["index"].AsInt(0);
            if (!positions.TryAdd(index, CompiledFolder.PointOf(qubit["position"])))
            {
                throw qubit["index"].Error("this qubit is listed twice");
            }

            qubits.Add(
                new ChipPart(index, index, qubit["dead"].AsBool(), qubit.Optional("readoutError")?.AsDouble(0, 1)));
        }

        if (folder.Indices.Where(qubit => !positions.ContainsKey(qubit)).ToArray() is [int missing, ..])
        {
            throw root["qubits"].Error($"qubit {missing} of network.json has no position here");
        }

        IEnumerable<ChipPart> couplers =
            from coupler in root["couplers"].Items
            let ends = CompiledFolder.PairOf(coupler["qubits"], qubit => qubit.AsInt(0))
            where positions.ContainsKey(ends.A) && positions.ContainsKey(ends.B)
            select new ChipPart(ends.A, ends.B, coupler["dead"].AsBool(), coupler.Optional("error")?.AsDouble(0, 1));
        Point[] working = [.. qubits.Where(qubit => !qubit.IsDead).Select(qubit => positions[qubit.A])];
        var layout =
            new ChipLayout(LayoutKind.Device, positions.Keys, [.. positions.Values], ChipLayout.PitchOf(working));
        return new WholeChip(layout, [.. qubits], [.. couplers]);
    }
}
