using System.Globalization;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>Reads an Amazon Braket device with cz, and prx (IQM) or rx and rz (Rigetti).</summary>
internal static class BraketImporter
{
    public static Device Read(YamlValue root, string name)
    {
        YamlValue paradigm = root["paradigm"];
        string[] native = [.. paradigm["nativeGateSet"].Items.Select(gate => DeviceJson.Word(gate))];
        bool hasRx = native.Contains("rx") && native.Contains("rz");
        if (!native.Contains("cz") || !(native.Contains("prx") || hasRx))
        {
            throw paradigm["nativeGateSet"].Error(
                $"this device's native gates are {Spelling.Quote(string.Join(", ", native))}, "
                + "and fpnc writes Braket programs only in prx and cz, or in rx, rz and cz; "
                + "to simulate its chip, import the couplers as an edge list");
        }

        string date = DeviceJson.Date(root.Optional("service")?.Optional("updatedAt"));
        var device = new Device(name, $"Amazon Braket device, updated {date}.")
        {
            OneQubitGates = native.Contains("prx") ? OneQubitGates.Prx : OneQubitGates.Rx,
            ListsBarrier = native.Contains("barrier"),
            HasReset = false,
            MidCircuitResults = false,
        };
        device.Notes.Add(
            "This device returns no mid-circuit results, so it can run only one round of one phase (--rounds 1).");
        device.Notes.Add(
            "Not measured: the file gives no durations, so they are those of the generic target 'square'.");
        if (!device.ListsBarrier)
        {
            device.Remarks.Add(
                "This device lists no barrier, so it need not keep to the steps that the noise assumes.");
        }

        YamlValue? calibration = root.Optional("standardized");
        foreach ((string label, YamlValue figures) in calibration?.Optional("oneQubitProperties")?.Entries ?? [])
        {
            int index = Index(label, figures);
            device.Qubits[index] = ReadQubit(index, figures);
        }

        YamlValue? pairs = calibration?.Optional("twoQubitProperties");
        foreach ((string label, YamlValue neighbours) in paradigm["connectivity"]["connectivityGraph"].Entries)
        {
            foreach (YamlValue neighbour in neighbours.Items)
            {
                string other = neighbour.AsString();
                YamlValue? figures = pairs?.Optional($"{label}-{other}") ?? pairs?.Optional($"{other}-{label}");
                YamlValue? cz = figures?["twoQubitGateFidelity"].Items
                    .FirstOrDefault(item => DeviceJson.Word(item["gateName"]) == "cz");

                // Where other couplers have a calibration, one without it is out of service.
                double? error = pairs is null ? null : (1 - Fidelity(cz)) * Device.TwoQubitDepolarizing ?? 1;
                device.Add(
                    new DeviceCoupler(Index(label, neighbours), Index(other, neighbour), error), neighbour.Place);
            }
        }

        return device;
    }

    /// <summary>
    /// Rigetti gives a part that failed its calibration 0.5, with a standard error of 1. That is dead.
    /// </summary>
    private static double? Fidelity(YamlValue? figure) =>
        figure?.Optional("standardError")?.AsDouble() >= 1 ? 0 : figure?["fidelity"].AsDouble(0, 1);

    private static int Index(string label, YamlValue at) =>
        int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            && index <= ChipReader.MaxIndex
            ? index
            : throw at.Error($"{Spelling.Quote(label)} is not a qubit's number");

    private static DeviceQubit ReadQubit(int index, YamlValue figures)
    {
        double? Figure(string type) => Fidelity(figures.Optional("oneQubitFidelity")?.Items
            .FirstOrDefault(item => DeviceJson.Word(item["fidelityType"]["name"]) == type));
        double? Us(string key) => figures.Optional(key) is { } time ? DeviceJson.Ns(time) / 1000 : null;
        double? fidelity = Figure("simultaneous_randomized_benchmarking") ?? Figure("randomized_benchmarking");
        return new DeviceQubit(index)
        {
            GateError = (1 - fidelity) * Device.OneQubitDepolarizing,

            // The READOUT_ERROR entries hold an error in their fidelity field.
            ReadoutError = (Figure("readout_error_0_to_1") + Figure("readout_error_1_to_0")) / 2
                ?? 1 - Figure("readout"),
            T1Us = Us("T1"),
            T2Us = Us("T2"),
        };
    }
}
