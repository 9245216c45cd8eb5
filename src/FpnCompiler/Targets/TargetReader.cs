using FpnCompiler.Circuits.OpenQasm;
using FpnCompiler.Files;

namespace FpnCompiler.Targets;

/// <summary>Reads a target's YAML, which docs/targets.md describes.</summary>
internal static class TargetReader
{
    public const double MinNs = 0.01;
    public const double MaxNs = 1e9;

    private const double MaxRatio = 1000;

    public static Target Read(string text, string source)
    {
        YamlValue root = YamlValue.Parse(text, source);
        if (root.IsMap && (root.Optional("backend_name") ?? root.Optional("braketSchemaHeader")) is not null)
        {
            throw root.Error("this is a vendor's device file; make a target of it with `fpnc targets import`");
        }

        root.CheckFormatVersion().AllowKeys(
            "formatVersion", "name", "description", "maxDegree", "chip", "gates", "durationsNs", "timeGrid",
            "reset", "midCircuitResults", "decoupling", "noise", "fastMeasure", "fastReset", "barrier");
        bool hasReset = root.Optional("reset")?.AsBool() ?? true;
        Durations durations = ReadDurations(root["durationsNs"], hasReset);
        NoiseRatios? noise = ReadNoise(root["noise"]);
        string description = Line(root.Optional("description")) ?? "";
        FastInstruction? fastMeasure = ReadFast(root.Optional("fastMeasure"), "measure");
        FastInstruction? fastReset = ReadFast(root.Optional("fastReset"), "reset");
        Chip? chip = root.Optional("chip") is { } listed
            ? ChipReader.Read(listed, durations, noise, fastMeasure, fastReset)
            : null;
        chip = chip is not null && HasColumnsFirst(chip, text, description) ? chip.Transposed() : chip;
        YamlValue gates = root["gates"].AllowKeys("oneQubit", "twoQubit");
        var target = new Target
        {
            Yaml = text,
            Name = Line(root.Optional("name")) ?? Path.GetFileNameWithoutExtension(source),
            Description = description,
            Chip = chip,
            MaxDegree = chip?.Qubits.Max(qubit => chip.Neighbours(qubit.Index).Length) ?? root["maxDegree"].AsInt(3),
            OneQubitGates = Choice<OneQubitGates>(gates["oneQubit"]),
            TwoQubitGate = Choice<TwoQubitGate>(gates["twoQubit"]),
            Durations = durations,
            TimeGrid = root.Optional("timeGrid") is { } grid ? ReadGrid(grid) : null,
            FastMeasure = fastMeasure,
            FastReset = fastReset,
            HasReset = hasReset,
            MidCircuitResults = root.Optional("midCircuitResults")?.AsBool() ?? true,
            Decoupling = root.Optional("decoupling")?.AsBool() ?? false,
            Noise = noise,
        };
        target = target with { HasBarrier = root.Optional("barrier")?.AsBool() ?? !target.IsBraket };
        if (Conflict(target, root) is var (key, cause))
        {
            throw root[key].Error(cause);
        }

        bool IsAlwaysUsed(string fast) => root.Optional(fast)?.Optional("always")?.AsBool() ?? false;
        target = IsAlwaysUsed("fastMeasure") ? target.WithFastMeasure() : target;
        return IsAlwaysUsed("fastReset") ? target.WithFastReset() : target;
    }

    private static TimeGrid ReadGrid(YamlValue grid)
    {
        grid.AllowKeys("dtNs", "alignment", "minLength");
        int Samples(string key) => grid.Optional(key)?.AsInt(1, 1 << 16) ?? 1;
        return new TimeGrid(grid["dtNs"].AsDouble(1e-3, 1e6), Samples("alignment"), Samples("minLength"));
    }

    private static FastInstruction? ReadFast(YamlValue? map, string standard)
    {
        if (map?.AllowKeys("instruction", "ns", "always")["instruction"] is not { } name)
        {
            return null;
        }

        return InstructionNames.IsVariant(name.AsString(), standard)
            ? new FastInstruction(name.AsString(), map["ns"].AsDouble(MinNs, MaxNs))
            : throw name.Error($"{Spelling.Quote(name.AsString())} is not a name such as {standard}_2");
    }

    /// <summary>
    /// Version 0.1 imported Google's qubits with the position [column, row]. Its files are known by their comment or
    /// their description. The qubits are numbered row by row, which shows whether the user has since swapped them.
    /// </summary>
    private static bool HasColumnsFirst(Chip chip, string yaml, string description)
    {
        IEnumerable<(double Row, double Column)> places = chip.Qubits.Select(qubit => qubit.Position)
            .OfType<(double X, double Y)>()
            .Select(position => (position.Y, position.X));
        bool marked = yaml.Contains("row_column has position [column, row]", StringComparison.Ordinal)
            || description == "Google device, from Cirq's specification and calibration.";
        return marked && places.SequenceEqual(places.Order());
    }

    private static (string Key, string Cause)? Conflict(Target target, YamlValue root) => target switch
    {
        { Chip: not null } when root.Optional("maxDegree") is not null =>
            ("maxDegree", "maxDegree is for a chip yet to be designed; give either it or 'chip'"),
        { Chip: null, Noise: null } => ("noise", "calibrated noise needs a 'chip'"),
        { Noise.TwoQubitPerPitch: > 0, Chip.Layout: null } =>
            ("noise", "on an existing chip, twoQubitPerPitch needs a 'position' for every working qubit"),
        { OneQubitGates: OneQubitGates.H, TwoQubitGate: TwoQubitGate.Ecr } => ("gates", "ecr needs oneQubit: sx"),
        { IsBraket: true } and not { TwoQubitGate: TwoQubitGate.Cz, Chip: not null, MidCircuitResults: false } =>
            ("gates", $"{target.OneQubitGates.Word()} is written for Amazon Braket, "
                + "and needs twoQubit: cz, a 'chip' and midCircuitResults: false"),
        { IsBraket: false, HasBarrier: false } =>
            ("barrier", "only a program for Amazon Braket (oneQubit: prx or rx) can do without barriers"),
        { Decoupling: true } and not { Chip: not null, OneQubitGates: OneQubitGates.Sx } =>
            ("decoupling", "decoupling needs a 'chip' and oneQubit: sx"),
        { FastMeasure: not null } and not { Chip: not null, OneQubitGates: OneQubitGates.Sx } =>
            ("fastMeasure", "fastMeasure needs a 'chip' and oneQubit: sx"),
        { FastReset: not null } and not { Chip: not null, OneQubitGates: OneQubitGates.Sx } =>
            ("fastReset", "fastReset needs a 'chip' and oneQubit: sx"),
        _ => null,
    };

    private static string? Line(YamlValue? value) => value?.AsString().Trim() is { } text && text.Any(char.IsControl)
        ? throw value.Error("this must be one line of text")
        : value?.AsString().Trim();

    private static T Choice<T>(YamlValue value)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())];
        int index = Array.IndexOf(names, value.AsString().ToLowerInvariant());
        return index >= 0
            ? Enum.GetValues<T>()[index]
            : throw value.Error($"{Spelling.Quote(value.AsString())} is not one of {string.Join(", ", names)}");
    }

    private static Durations ReadDurations(YamlValue map, bool hasReset)
    {
        map.AllowKeys("oneQubit", "twoQubit", "measure", "reset");
        double Ns(string key) => map[key].AsDouble(MinNs, MaxNs);
        bool timesReset = hasReset || map.Optional("reset") is not null;
        return new Durations(Ns("oneQubit"), Ns("twoQubit"), Ns("measure"), timesReset ? Ns("reset") : 0);
    }

    private static NoiseRatios? ReadNoise(YamlValue noise)
    {
        if (noise.IsScalar)
        {
            string name = noise.AsString().ToLowerInvariant();
            return name == "calibrated" ? null
                : name is "paper" or "uniform" or "si1000" ? TargetCatalog.Find(name)!.Noise
                : throw noise.Error("noise is calibrated, paper, uniform, si1000 or a mapping of multiples of p, "
                    + $"not {Spelling.Quote(name)}");
        }

        noise.AllowKeys("oneQubit", "twoQubit", "twoQubitPerPitch", "measure", "reset", "idle", "decoherence");
        YamlValue? idle = noise.Optional("idle")?.AllowKeys("oneQubit", "twoQubit", "measure", "reset");
        YamlValue? decoherence = noise.Optional("decoherence")?.AllowKeys("t1NsTimesP", "t2NsTimesP");
        double t1 = decoherence?["t1NsTimesP"].AsDouble(MinNs, MaxNs) ?? double.PositiveInfinity;
        double t2 = decoherence?["t2NsTimesP"].AsDouble(MinNs, MaxNs) ?? double.PositiveInfinity;
        double Idle(string key) => idle?.Optional(key)?.AsDouble(0, MaxRatio) ?? 0;
        return new NoiseRatios
        {
            OneQubit = noise["oneQubit"].AsDouble(0, MaxRatio),
            TwoQubit = noise["twoQubit"].AsDouble(0, MaxRatio),
            TwoQubitPerPitch = noise.Optional("twoQubitPerPitch")?.AsDouble(0, MaxRatio) ?? 0,
            Measure = noise["measure"].AsDouble(0, MaxRatio),
            Reset = noise["reset"].AsDouble(0, MaxRatio),
            IdleInOneQubit = Idle("oneQubit"),
            IdleInTwoQubit = Idle("twoQubit"),
            IdleInMeasure = Idle("measure"),
            IdleInReset = Idle("reset"),
            T1NsTimesP = t1,
            T2NsTimesP = t2 <= 2 * t1 ? t2 : throw decoherence!["t2NsTimesP"].Error("T2 cannot be more than twice T1"),
        };
    }
}
