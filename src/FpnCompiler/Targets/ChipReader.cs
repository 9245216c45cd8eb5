using FpnCompiler.Files;

namespace FpnCompiler.Targets;

/// <summary>Reads the <c>chip</c> of a target. Dead parts are left out, and need no calibration.</summary>
internal sealed class ChipReader
{
    public const int MaxIndex = 999_999;

    private static readonly string[] QubitFigures =
        ["gateError", "readoutError", "resetError", "t1Us", "t2Us", "fastReadoutError", "fastResetError"];

    private static readonly string[] QubitLengths = ["gateNs", "readoutNs", "resetNs", "fastReadoutNs", "fastResetNs"];

    private readonly YamlValue chip;
    private readonly YamlValue? defaults;
    private readonly Durations durations;
    private readonly NoiseRatios? ratios;
    private readonly Lattice? lattice;

    // Each part's own entry, where it has one.
    private readonly Dictionary<int, YamlValue?> qubits = [];
    private readonly Dictionary<(int Low, int High), (int First, int Second, YamlValue? Entry)> couplers = [];

    private ChipReader(YamlValue chip, Durations durations, NoiseRatios? ratios)
    {
        this.chip =
            chip.AllowKeys("lattice", "directed", "defaults", "qubits", "couplers", "deadQubits", "deadCouplers");
        (this.durations, this.ratios) = (durations, ratios);
        defaults = chip.Optional("defaults")?.AllowKeys([.. QubitFigures, "couplerError"]);
        lattice = chip.Optional("lattice") is { } map ? Lattice.Read(map) : null;
        foreach ((int first, int second) in lattice?.Edges ?? [])
        {
            AddCoupler(first, second, null);
        }

        for (int index = 0; index < lattice?.Positions.Count; index++)
        {
            qubits[index] = null;
        }
    }

    private FastInstruction? FastMeasure { get; init; }

    private FastInstruction? FastReset { get; init; }

    public static Chip Read(
        YamlValue chip, Durations durations, NoiseRatios? ratios, FastInstruction? measure, FastInstruction? reset) =>
        new ChipReader(chip, durations, ratios) { FastMeasure = measure, FastReset = reset }.Read();

    private Chip Read()
    {
        ReadCouplers();
        ReadQubits();
        HashSet<int> dead = [.. List("deadQubits").Select(KnownQubit)];
        HashSet<(int, int)> cut = [.. List("deadCouplers").Select(KnownCoupler)];
        bool IsWorking(int a, int b) => !cut.Contains(Chip.Pair(a, b)) && !dead.Contains(a) && !dead.Contains(b);
        var byState = couplers.Values.ToLookup(coupler => IsWorking(coupler.First, coupler.Second));
        Coupler[] working = [.. byState[true].Select(each => ToCoupler(each.First, each.Second, each.Entry))];
        if (working.Length == 0)
        {
            throw chip.Error("the chip has no working coupler; give a 'lattice' or a list of 'couplers'");
        }

        bool directed = chip.Optional("directed")?.AsBool() ?? false;
        return new Chip(qubits.Keys.Except(dead).Select(index => ToQubit(index, qubits[index])), working, directed)
        {
            DeadQubits = [.. dead.Order().Select(index => new ChipQubit(index) { Position = DeadPosition(index) })],
            DeadCouplers = [.. byState[false].Select(each => new Coupler(each.First, each.Second))],
        };
    }

    private IReadOnlyList<YamlValue> List(string key) => chip.Optional(key)?.Items ?? [];

    private void ReadCouplers()
    {
        var listed = new HashSet<(int, int)>();
        foreach (YamlValue item in List("couplers"))
        {
            YamlValue? entry = item.IsMap ? item.AllowKeys("qubits", "error", "gateNs") : null;
            YamlValue ends = entry?["qubits"] ?? item;
            (int first, int second) = Ends(ends);
            if (!listed.Add(lattice is null ? Chip.Pair(first, second) : KnownCoupler(ends)))
            {
                throw item.Error(
                    $"the coupler between {first} and {second} is listed twice; list each pair once, in either order");
            }

            AddCoupler(first, second, entry);
        }
    }

    private void AddCoupler(int first, int second, YamlValue? entry)
    {
        couplers[Chip.Pair(first, second)] = (first, second, entry);
        qubits[first] = qubits[second] = null;
    }

    private void ReadQubits()
    {
        foreach (YamlValue entry in List("qubits"))
        {
            entry.AllowKeys(["index", "position", .. QubitLengths, .. QubitFigures]);
            int index = lattice is null ? entry["index"].AsInt(0, MaxIndex) : KnownQubit(entry["index"]);
            qubits[index] = qubits.GetValueOrDefault(index) is null
                ? entry
                : throw entry.Error($"qubit {index} is listed twice");
        }
    }

    private static (int First, int Second) Ends(YamlValue pair) =>
        pair.Items is [var first, var second] && first.AsInt(0, MaxIndex) != second.AsInt(0, MaxIndex)
            ? (first.AsInt(), second.AsInt())
            : throw pair.Error("a coupler is a list of two different qubits, such as [0, 1]");

    private int KnownQubit(YamlValue index) =>
        qubits.ContainsKey(index.AsInt()) ? index.AsInt() : throw index.Error($"the chip has no qubit {index.AsInt()}");

    private (int, int) KnownCoupler(YamlValue pair)
    {
        (int first, int second) = Ends(pair);
        return couplers.ContainsKey(Chip.Pair(first, second))
            ? Chip.Pair(first, second)
            : throw pair.Error($"the chip has no coupler between {first} and {second}");
    }

    private ChipQubit ToQubit(int index, YamlValue? entry)
    {
        double? Figure(string key, double least, double most) =>
            (entry?.Optional(key) ?? defaults?.Optional(key))?.AsDouble(least, most);
        double Needed(string key, double least, double most, double? otherwise) =>
            Figure(key, least, most) ?? otherwise ?? throw Missing(entry, $"qubit {index}", key);
        double t1 = Needed("t1Us", 1e-3, 1e12, ratios is null ? null : double.PositiveInfinity);
        double readout = Needed("readoutError", 0, MaxError.Flip, ratios?.Measure * Target.CalibratedP);
        double fastReadout = FastMeasure is null
            ? readout
            : Needed("fastReadoutError", 0, MaxError.Flip, ratios?.Measure * Target.CalibratedP);

        // A reset is commonly a measurement and a conditional flip, and so fails as often.
        double? reset = Figure("resetError", 0, MaxError.Flip) ?? (ratios?.Reset * Target.CalibratedP);
        double fastReset = Figure("fastResetError", 0, MaxError.Flip) ?? reset ?? fastReadout;
        return new ChipQubit(index)
        {
            Position = PositionOf(index),
            GateError = Needed("gateError", 0, MaxError.OneQubit, ratios?.OneQubit * Target.CalibratedP),
            ReadoutError = readout,
            ResetError = reset ?? readout,
            T1Us = t1,

            // T1 and T2 are measured at different times, so a calibration can break the physical bound.
            T2Us = Math.Min(Figure("t2Us", 1e-3, 1e12) ?? t1, 2 * t1),
            GateNs = Ns(entry, "gateNs") ?? durations.OneQubit,
            ReadoutNs = Ns(entry, "readoutNs") ?? durations.Measure,
            ResetNs = Ns(entry, "resetNs") ?? durations.Reset,
            FastReadout = new OperationFigures(fastReadout, Ns(entry, "fastReadoutNs") ?? FastMeasure?.Ns ?? 0),
            FastReset = new OperationFigures(fastReset, Ns(entry, "fastResetNs") ?? FastReset?.Ns ?? 0),
        };
    }

    private Coupler ToCoupler(int first, int second, YamlValue? entry) => new(first, second)
    {
        Error = (entry?.Optional("error") ?? defaults?.Optional("couplerError"))?.AsDouble(0, MaxError.TwoQubit)
            ?? (ratios?.TwoQubit * Target.CalibratedP)
            ?? throw Missing(entry, $"the coupler between {first} and {second}", "couplerError"),
        GateNs = Ns(entry, "gateNs") ?? durations.TwoQubit,
    };

    private static double? Ns(YamlValue? entry, string key) =>
        entry?.Optional(key)?.AsDouble(TargetReader.MinNs, TargetReader.MaxNs);

    public static (double X, double Y) Position(YamlValue value) => value.Items is [var x, var y]
        ? (x.AsDouble(-1e9, 1e9), y.AsDouble(-1e9, 1e9))
        : throw value.Error("a position is a list of two numbers");

    /// <summary>Nothing of a dead qubit's entry has to be valid, so a faulty position is just not drawn.</summary>
    private (double X, double Y)? DeadPosition(int index)
    {
        try
        {
            return PositionOf(index);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private (double X, double Y)? PositionOf(int index) =>
        qubits[index]?.Optional("position") is { } position ? Position(position) : lattice?.Positions[index];

    private InputException Missing(YamlValue? entry, string part, string key) =>
        (entry ?? chip).Error($"calibrated noise needs a figure for {part}: give its own, or '{key}' under 'defaults'");
}
