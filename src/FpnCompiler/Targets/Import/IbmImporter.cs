using FpnCompiler.Circuits.OpenQasm;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>
/// Reads an IBM backend's configuration and properties. Every figure is looked up by name and converted by its unit.
/// </summary>
internal sealed class IbmImporter
{
    // One sample is a fraction of a ns to a few ns. Older versions of Qiskit saved it in seconds.
    private const double LongestDtInSeconds = 1e-6;

    // In order of preference, where they work on equally many couplers.
    private static readonly TwoQubitGate[] Entanglers = [TwoQubitGate.Cz, TwoQubitGate.Cx, TwoQubitGate.Ecr];

    private readonly YamlValue configuration;
    private readonly YamlValue properties;
    private readonly int qubitCount;

    // The properties also describe gates that the backend does not offer, so the gate's name is part of the key.
    private readonly Dictionary<(string Gate, int First, int Second), YamlValue> gates = [];

    private IbmImporter(YamlValue configuration, YamlValue properties)
    {
        (this.configuration, this.properties) = (configuration, properties);
        qubitCount = configuration["n_qubits"].AsInt(1, ChipReader.MaxIndex);
        foreach (YamlValue gate in properties["gates"].Items)
        {
            if (gate["qubits"].Items is { Count: 1 or 2 } qubits)
            {
                gates[(DeviceJson.Word(gate["gate"]), qubits[0].AsInt(), qubits[^1].AsInt())] = gate["parameters"];
            }
        }
    }

    /// <summary>Reads a backend; <paramref name="wanted"/> is the user's choice among its two-qubit gates.</summary>
    public static Device Read(YamlValue configuration, YamlValue properties, TwoQubitGate? wanted) =>
        new IbmImporter(configuration, properties).Read(wanted);

    private static YamlValue? Find(YamlValue? figures, string name) =>
        figures?.Items.FirstOrDefault(
            figure => DeviceJson.Word(figure["name"]) == name && figure.Optional("value") is not null);

    private static double? Probability(YamlValue? figures, string name) => Find(figures, name) switch
    {
        null => null,
        var figure when figure.Optional("unit")?.AsString() == "%" => figure["value"].AsDouble(0, 100) / 100,
        var figure => figure["value"].AsDouble(0, 1),
    };

    private static double? Ns(YamlValue? figures, string name) =>
        Find(figures, name) is { } figure ? DeviceJson.Ns(figure) : null;

    private static bool IsOutOfService(YamlValue? figures) =>
        Find(figures, "operational") is { } figure && DeviceJson.Word(figure["value"]) is "0" or "0.0" or "false";

    // An error of 1 means a stale calibration; scaling keeps it above every limit, so the part is then dead.
    private static double? GateError(YamlValue? figures, double depolarizing) =>
        figures is null || IsOutOfService(figures) ? 1 : Probability(figures, "gate_error") * depolarizing;

    private Device Read(TwoQubitGate? wanted)
    {
        string name = configuration["backend_name"].AsString();
        if (DeviceJson.Word(properties["backend_name"]) != DeviceJson.Word(configuration["backend_name"])
            || properties["qubits"].Items.Count != qubitCount)
        {
            throw properties["backend_name"].Error(
                $"these are not the properties of {Spelling.Quote(name)}, with its {qubitCount} qubits");
        }

        string[] basis = [.. configuration["basis_gates"].Items.Select(DeviceJson.Word)];
        TwoQubitGate[] entanglers = [.. Entanglers.Where(gate => basis.Contains(gate.Word()))];
        if (entanglers.Length == 0 || !basis.Contains("rz") || !basis.Contains("sx") || !basis.Contains("x"))
        {
            throw configuration["basis_gates"].Error(
                "the basis gates must include rz, sx, x and one of cz, ecr and cx");
        }

        TwoQubitGate entangler = ChooseEntangler(entanglers, wanted);
        string date = DeviceJson.Date(properties.Optional("last_update_date"));
        string[] instructions =
            [.. configuration.Optional("supported_instructions")?.Items.Select(DeviceJson.Word) ?? []];
        var device = new Device(name, $"IBM backend, calibrated {date}.")
        {
            TwoQubitGate = entangler,
            Directed = entangler != TwoQubitGate.Cz,
            TimeGrid = ReadGrid(),
            FastMeasure = ShortestVariant("measure", instructions),
            FastReset = ShortestVariant("reset", instructions),
        };
        for (int index = 0; index < qubitCount; index++)
        {
            device.Qubits[index] = WithFastFigures(ReadQubit(index), device);
        }

        foreach (YamlValue pair in configuration["coupling_map"].Items)
        {
            device.Add(ReadCoupler(pair, entangler), pair.Place);
        }

        foreach (TwoQubitGate other in entanglers.Where(gate => gate != entangler))
        {
            LeaveOutCouplersOf(other, device);
        }

        device.HasReset = (basis.Contains("reset") || instructions.Contains("reset")) && IsResetCalibrated(device);
        device.Durations = UsualDurations(device);
        return device;
    }

    /// <summary>Of the calibrated instructions such as <c>measure_2</c>, the one of least median length.</summary>
    private FastInstruction? ShortestVariant(string standard, string[] instructions)
    {
        double? MedianNs(string name) =>
            Device.Median(gates.Where(gate => gate.Key.Gate == name).Select(gate => Ns(gate.Value, "gate_length")));
        return instructions.Where(name => InstructionNames.IsVariant(name, standard))
            .Select(name => MedianNs(name) is { } ns ? new FastInstruction(name, ns) : null)
            .OfType<FastInstruction>()
            .MinBy(variant => variant.Ns);
    }

    private DeviceQubit WithFastFigures(DeviceQubit qubit, Device device)
    {
        (double? Error, double? Ns) Figures(FastInstruction? fast)
        {
            if (fast is null)
            {
                return default;
            }

            // Where it is missing or stale it counts as a coin flip. The qubit is still of use without it.
            YamlValue? figures = gates.GetValueOrDefault((fast.Name, qubit.Index, qubit.Index));
            double? error = GateError(figures, depolarizing: 1);
            return (error > MaxError.Flip ? MaxError.Flip : error, Ns(figures, "gate_length"));
        }

        (double? readoutError, double? readoutNs) = Figures(device.FastMeasure);
        (double? resetError, double? resetNs) = Figures(device.FastReset);
        return qubit with
        {
            FastReadoutError = readoutError,
            FastReadoutNs = readoutNs,
            FastResetError = resetError,
            FastResetNs = resetNs,
        };
    }

    /// <summary>A target has one two-qubit gate: by default, the one that works on the most couplers.</summary>
    private TwoQubitGate ChooseEntangler(TwoQubitGate[] offered, TwoQubitGate? wanted)
    {
        if (wanted is { } choice && !offered.Contains(choice))
        {
            throw configuration["basis_gates"].Error(
                $"--two-qubit-gate asks for {choice.Word()}, which is not a basis gate");
        }

        TwoQubitGate entangler = wanted ?? offered.MaxBy(gate => WorkingPairs(gate).Count);
        IReadOnlyList<YamlValue> pairs = configuration["coupling_map"].Items;
        if (pairs.Count > 0 && WorkingPairs(entangler).Count == 0)
        {
            string name = entangler.Word();
            throw properties["gates"].Error(gates.Keys.Any(key => key.Gate == name)
                ? $"every coupler's calibration is stale: each {name} has an error of 1, IBM's mark of that, "
                    + "or is out of service; fetch the properties again after the device's next calibration"
                : $"the properties calibrate no {name} gate, though the configuration lists it");
        }

        return entangler;
    }

    private HashSet<(int Low, int High)> WorkingPairs(TwoQubitGate gate) =>
    [
        .. configuration["coupling_map"].Items.Select(pair => ReadCoupler(pair, gate))
            .Where(coupler => !coupler.IsDead)
            .Select(coupler => Chip.Pair(coupler.First, coupler.Second)),
    ];

    private DeviceCoupler ReadCoupler(YamlValue pair, TwoQubitGate gate)
    {
        (int first, int second) = pair.Items is [var a, var b]
            ? (a.AsInt(0, qubitCount - 1), b.AsInt(0, qubitCount - 1))
            : throw pair.Error("a coupler is a list of two qubits");
        YamlValue? figures = gates.GetValueOrDefault((gate.Word(), first, second))
            ?? (gate == TwoQubitGate.Cz ? gates.GetValueOrDefault(("cz", second, first)) : null);
        return new DeviceCoupler(
            first, second, GateError(figures, Device.TwoQubitDepolarizing), Ns(figures, "gate_length"));
    }

    /// <summary>
    /// Couplers that work only with another gate are not dead, and nor are the qubits that only they reach.
    /// </summary>
    private void LeaveOutCouplersOf(TwoQubitGate other, Device device)
    {
        (int Low, int High)[] pairs =
            [.. WorkingPairs(other).Where(pair => device.Couplers.GetValueOrDefault(pair) is { IsDead: true }).Order()];
        if (pairs.Length == 0)
        {
            return;
        }

        Array.ForEach(pairs, pair => device.Couplers.Remove(pair));
        device.Notes.Add($"This chip mixes two-qubit gates, and a target has one, here {device.TwoQubitGate.Word()}. "
            + $"Left out, as they work only with {other.Word()} (--two-qubit-gate {other.Word()}): "
            + $"the couplers {string.Join(", ", pairs.Select(pair => $"{pair.Low}-{pair.High}"))}.");

        static IEnumerable<int> Ends(IEnumerable<(int Low, int High)> list) =>
            list.SelectMany(pair => new[] { pair.Low, pair.High });
        int[] stranded = [.. Ends(pairs).Except(Ends(device.Couplers.Keys)).Order()];
        Array.ForEach(stranded, qubit => device.Qubits.Remove(qubit));
        device.Note("Left out with those couplers", stranded);
    }

    private static bool IsResetCalibrated(Device device)
    {
        int[] without = [.. device.Qubits.Values.Where(qubit => qubit.ResetNs is null).Select(qubit => qubit.Index)];
        if (without.Length == device.Qubits.Count)
        {
            device.Notes.Add(
                "The configuration lists reset, but the properties give no length for it, so the target has no reset.");
            return false;
        }

        device.Note("With no length given for reset, the chip's median stands in", without);
        return true;
    }

    private Durations UsualDurations(Device device)
    {
        double Usual(string what, IEnumerable<double?> lengths) =>
            Device.Median(lengths) ?? throw properties.Error($"the properties give no length for {what}");
        return new Durations(
            Usual("sx", device.Qubits.Values.Select(qubit => qubit.GateNs)),
            Usual(device.TwoQubitGate.Word(), device.Couplers.Values.Select(coupler => coupler.GateNs)),
            Usual("readout", device.Qubits.Values.Select(qubit => qubit.ReadoutNs)),
            device.HasReset ? Usual("reset", device.Qubits.Values.Select(qubit => qubit.ResetNs)) : 0);
    }

    private TimeGrid? ReadGrid()
    {
        YamlValue? constraints = configuration.Optional("timing_constraints");
        int Alignment(string key) => constraints?.Optional(key)?.AsInt(1, 256) ?? 1;
        (int pulse, int acquire) = (Alignment("pulse_alignment"), Alignment("acquire_alignment"));
        int common =
            Enumerable.Range(1, acquire).Select(times => times * pulse).First(multiple => multiple % acquire == 0);
        if (configuration.Optional("dt") is not { } dt)
        {
            return null;
        }

        bool inSeconds = dt.AsDouble() is > 0 and < LongestDtInSeconds;
        int minLength = Math.Max(1, constraints?.Optional("min_length")?.AsInt(0, 1 << 16) ?? 1);
        return new TimeGrid(inSeconds ? dt.AsDouble() * 1e9 : dt.AsDouble(1e-3, 1e6), common, minLength);
    }

    private DeviceQubit ReadQubit(int index)
    {
        YamlValue figures = properties["qubits"].Items[index];
        YamlValue? Gate(string name) => gates.GetValueOrDefault((name, index, index));
        return new DeviceQubit(index)
        {
            Position = configuration.Optional("coords")?.Items.ElementAtOrDefault(index)?.Items is [var x, var y]
                ? (x.AsDouble(), y.AsDouble())
                : null,
            GateError = IsOutOfService(figures) ? 1 : GateError(Gate("sx"), Device.OneQubitDepolarizing),
            ReadoutError = Probability(figures, "readout_error") ?? Probability(Gate("measure"), "gate_error")
                ?? (Probability(figures, "prob_meas0_prep1") + Probability(figures, "prob_meas1_prep0")) / 2,
            ResetError = Probability(Gate("reset"), "gate_error") is { } error and < MaxError.Flip ? error : null,
            T1Us = Ns(figures, "t1") / 1000,
            T2Us = Ns(figures, "t2") / 1000,
            GateNs = Ns(Gate("sx"), "gate_length"),
            ReadoutNs = Ns(Gate("measure"), "gate_length") ?? Ns(figures, "readout_length"),
            ResetNs = Ns(Gate("reset"), "gate_length"),
        };
    }
}
