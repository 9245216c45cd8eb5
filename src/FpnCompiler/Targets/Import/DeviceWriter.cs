using System.Globalization;
using System.Text;
using System.Text.Json;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>Decides which parts of a device are dead, fills in missing figures, and writes the target's YAML.</summary>
internal static class DeviceWriter
{
    public static string ToYaml(Device device)
    {
        (SortedSet<int> dead, DeviceCoupler[] cut) = FindDeadParts(device);
        DeviceQubit[] working = [.. device.Qubits.Values.Where(qubit => !dead.Contains(qubit.Index))];
        DeviceCoupler[] couplers = [.. device.Couplers.Values.Where(coupler => !coupler.IsDead)];
        string defaults = Defaults(device, working, couplers);
        var yaml = new StringBuilder();
        void Line(string? line) => yaml.Append(line).Append(line is null ? "" : "\n");

        device.Notes.ForEach(note => Line($"# {note}"));
        Line($"formatVersion: 1\nname: {Quoted(device.Name)}\ndescription: {Quoted(device.Description)}");
        Line("gates: " + Map(("oneQubit", device.OneQubitGates.Word()), ("twoQubit", device.TwoQubitGate.Word())));
        Durations usual = device.Durations;
        Line("durationsNs: " + Map(
            ("oneQubit", usual.OneQubit), ("twoQubit", usual.TwoQubit), ("measure", usual.Measure),
            ("reset", Unless(0, usual.Reset))));
        if (device.TimeGrid is { } grid)
        {
            string dt = grid.DtNs.ToString(CultureInfo.InvariantCulture);
            double? minLength = Unless(1, grid.MinLength);
            Line("timeGrid: " + Map(("dtNs", dt), ("alignment", grid.Alignment), ("minLength", minLength)));
        }

        string? Fast(string key, FastInstruction? fast) => fast is null
            ? null
            : $"{key}: {Map(("instruction", fast.Name), ("ns", fast.Ns), ("always", Flag(device.AlwaysFast)))}";
        Line(Fast("fastMeasure", device.FastMeasure));
        Line(Fast("fastReset", device.FastReset));
        Line($"reset: {Flag(device.HasReset)}\nmidCircuitResults: {Flag(device.MidCircuitResults)}");
        Line($"decoupling: {Flag(device.Decoupling)}");
        Line(device.ListsBarrier ? "barrier: true" : null);
        Line($"noise: calibrated\nchip:\n  directed: {Flag(device.Directed)}\n  defaults: {defaults}");
        Line($"  deadQubits: [{string.Join(", ", dead)}]");
        Line($"  deadCouplers: [{string.Join(", ", cut.Select(Ends))}]\n  qubits:");
        foreach (DeviceQubit qubit in device.Qubits.Values)
        {
            var uncalibrated = new DeviceQubit(qubit.Index) { Position = qubit.Position };
            Line("    - " + Entry(dead.Contains(qubit.Index) ? uncalibrated : qubit, device));
        }

        Line("  couplers:");
        foreach (DeviceCoupler coupler in device.Couplers.Values)
        {
            double? ns = Unless(usual.TwoQubit, coupler.GateNs);
            string entry = Map(("qubits", Ends(coupler)), ("error", coupler.Error), ("gateNs", ns));
            Line("    - " + (coupler.IsDead ? Ends(coupler) : entry));
        }

        return yaml.ToString();
    }

    private static (SortedSet<int> Qubits, DeviceCoupler[] Couplers) FindDeadParts(Device device)
    {
        SortedSet<int> dead = [];
        int firstNote = device.Notes.Count;
        void Drop(string reason, Func<DeviceQubit, bool> applies)
        {
            int[] found = [.. device.Qubits.Values.Where(applies).Select(qubit => qubit.Index).Except(dead)];
            dead.UnionWith(found);
            device.Note($"Dead, {reason}", found);
        }

        Drop("as their gates are out of service or have no valid calibration", q => q.GateError >= MaxError.OneQubit);
        Drop("as their readout is no better than a guess", qubit => qubit.ReadoutError >= MaxError.Flip);
        HashSet<int> coupled =
        [
            .. device.Couplers.Values.Where(c => !c.IsDead && !dead.Contains(c.First) && !dead.Contains(c.Second))
                .SelectMany(c => new[] { c.First, c.Second }),
        ];
        if (coupled.Count == 0)
        {
            throw new InputException(
                device.Couplers.Count == 0 ? "the device has no couplers"
                : device.Couplers.Values.All(c => c.IsDead) ? "every coupler has an error of about 1, or no calibration"
                : $"every working coupler ends on a dead qubit. {string.Join(' ', device.Notes[firstNote..])}");
        }

        Drop("as no working coupler reaches them", qubit => !coupled.Contains(qubit.Index));
        return (dead, [.. device.Couplers.Values.Where(coupler => coupler.IsDead)]);
    }

    /// <summary>
    /// For each figure that some working part lacks, the chip's median, or failing that the generic target's.
    /// </summary>
    private static string Defaults(Device device, DeviceQubit[] qubits, DeviceCoupler[] couplers)
    {
        ChipQubit generic = Device.Generic.Chip!.Qubits[0];
        List<string> assumed = [];
        (string, object?) Default(string key, double?[] values, double fallback)
        {
            int missing = values.Count(value => value is null);
            if (missing > 0 && missing == values.Length)
            {
                assumed.Add(key);
            }
            else if (missing > 0)
            {
                device.Notes.Add($"The chip's median stands in for {key} in {missing} of {values.Length} places.");
            }

            return (key, missing == 0 ? null : Device.Median(values) ?? fallback);
        }

        string map = Map(
            Default("gateError", [.. qubits.Select(qubit => qubit.GateError)], generic.GateError),
            Default("couplerError", [.. couplers.Select(c => c.Error)], Device.Generic.Chip.Couplers[0].Error),
            Default("readoutError", [.. qubits.Select(qubit => qubit.ReadoutError)], generic.ReadoutError),
            Default(
                "fastReadoutError",
                device.FastMeasure is null ? [] : [.. qubits.Select(qubit => qubit.FastReadoutError)],
                generic.ReadoutError),
            Default("t1Us", [.. qubits.Select(qubit => qubit.T1Us)], generic.T1Us));
        if (assumed.Count > 0)
        {
            device.Notes.Add($"Not measured: {string.Join(", ", assumed)} are those of the generic target 'square'. "
                + "Edit them under 'defaults'.");
        }

        NoteAll(device, "With no T2 given, T2 is taken to be T1", qubits, qubit => qubit.T2Us is null);
        NoteAll(device, "T2 is above twice T1, and is used as twice T1", qubits, qubit => qubit.T2Us > 2 * qubit.T1Us);
        bool LacksResetError(DeviceQubit qubit) => device.HasReset && qubit.ResetError is null;
        NoteAll(device, "With no reset error given, the readout error stands in", qubits, LacksResetError);
        return map;
    }

    private static void NoteAll(Device device, string note, DeviceQubit[] qubits, Func<DeviceQubit, bool> applies)
    {
        if (qubits.All(applies))
        {
            device.Notes.Add($"{note}.");
            return;
        }

        device.Note(note, [.. qubits.Where(applies).Select(qubit => qubit.Index)]);
    }

    private static string Entry(DeviceQubit qubit, Device device) => Map(
        ("index", qubit.Index),
        ("position", qubit.Position is var (x, y) ? FormattableString.Invariant($"[{x}, {y}]") : null),
        ("gateError", qubit.GateError),
        ("readoutError", qubit.ReadoutError),
        ("resetError", qubit.ResetError),
        ("t1Us", qubit.T1Us),
        ("t2Us", qubit.T2Us),
        ("gateNs", Unless(device.Durations.OneQubit, qubit.GateNs)),
        ("readoutNs", Unless(device.Durations.Measure, qubit.ReadoutNs)),
        ("resetNs", Unless(device.Durations.Reset, qubit.ResetNs)),
        ("fastReadoutError", qubit.FastReadoutError),
        ("fastResetError", qubit.FastResetError),
        ("fastReadoutNs", Unless(device.FastMeasure?.Ns, qubit.FastReadoutNs)),
        ("fastResetNs", Unless(device.FastReset?.Ns, qubit.FastResetNs)));

    private static double? Unless(double? usual, double? value) => value == usual ? null : value;

    private static string Map(params (string Key, object? Value)[] entries)
    {
        // Lengths keep enough digits to stay on the time grid; no calibration is good to more than five.
        static string Text(string key, double number) => number.ToString(
            number < 1 || key.EndsWith("Us", StringComparison.Ordinal) ? "G5" : "G10", CultureInfo.InvariantCulture);
        IEnumerable<string> given = entries.Where(entry => entry.Value is not null)
            .Select(entry => $"{entry.Key}: {(entry.Value is double number ? Text(entry.Key, number) : entry.Value)}");
        return $"{{{string.Join(", ", given)}}}";
    }

    private static string Ends(DeviceCoupler coupler) => $"[{coupler.First}, {coupler.Second}]";

    private static string Flag(bool value) => value ? "true" : "false";

    // YAML's double quotes take JSON's escapes, but not its surrogate pairs.
    private static string Quoted(string text) => '"' + string.Concat(text.EnumerateRunes().Select(rune =>
        rune.IsAscii ? JsonEncodedText.Encode(rune.ToString()).ToString() : $"\\U{rune.Value:X8}")) + '"';
}
