using System.Text.Json.Nodes;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Sweeps;

/// <summary>
/// Inputs whose noise is already written in: a circuit, an error model, or a folder that <c>compile</c> wrote.
/// </summary>
internal static class CircuitInputs
{
    /// <summary>
    /// The experiments of such an input, or null if it is a code. As in <c>verify</c>, a path that exists wins over a
    /// name.
    /// </summary>
    /// <exception cref="InputException">
    /// A file is malformed, or the sweep asks for something that it was not made with.
    /// </exception>
    public static List<Experiment>? Read(string input, Sweep sweep, ImmutableArray<Basis> bases, Action<string>? notify)
    {
        bool isName = CodeCatalog.IsName(input);
        string path = isName ? Path.Combine(sweep.Folder, input) : input;
        bool isFolder = Directory.Exists(path);
        if (isFolder && (File.Exists(CircuitIn(path, Basis.X)) || File.Exists(CircuitIn(path, Basis.Z))))
        {
            if (isName)
            {
                notify?.Invoke(
                    $"note: {path} is a compiled folder, and is read in place of the catalog's code of that name; "
                        + "move the folder to compile afresh");
            }

            return OfFolder(path, sweep, bases, notify);
        }

        if (isFolder && input.AsSpan().ContainsAny('/', '\\', '.'))
        {
            throw new InputException(
                new Place(path),
                $"this folder has no {MemoryNames.X}.stim or {MemoryNames.Z}.stim; `fpnc compile` writes them");
        }

        if (WarningFor(path) is { } warning)
        {
            notify?.Invoke($"warning: {warning}");
        }

        return !isName && KindOf(path) is { } kind ? [Of(path, kind, sweep)] : null;
    }

    /// <summary>Why a file's shots would mislead, or null.</summary>
    public static string? WarningFor(string path) =>
        Path.GetFileName(path) is $"{MemoryNames.X}.chromobius.dem" or $"{MemoryNames.Z}.chromobius.dem"
            ? $"{path} leaves out faults and flags, so its shots are not the circuit's; "
                + $"use {Path.GetFileName(path).Replace(".chromobius", "")}"
            : null;

    /// <summary>The metadata of a compiled folder's tasks, but for the basis.</summary>
    public static JsonObject Labels(YamlValue report) => new()
    {
        ["code"] = report["code"].AsString(),
        ["strategy"] = report["strategy"].AsString(),
        ["target"] = report["target"].AsString(),
        ["p"] = report.Optional("p")?.AsDouble(0, 1),
        ["rounds"] = report["rounds"].AsInt(1),
        ["n"] = report["n"].AsInt(1),
        ["k"] = report["k"].AsInt(1),
        ["qubits"] = report["qubits"].AsInt(1),
    };

    /// <summary>Makes a memory's metadata that of a logical measurement, whose k is the logicals watched.</summary>
    public static void LabelMeasurement(
        JsonObject metadata, IEnumerable<string> operators, int rounds, int mergedRounds, int observables, int outcomes)
    {
        metadata["k"] = observables - outcomes;
        metadata[MetadataKeys.Measure] = string.Join(' ', operators);
        metadata["rounds"] = rounds;
        metadata[MetadataKeys.MergedRounds] = mergedRounds;
        metadata[MetadataKeys.Outcomes] = outcomes;
    }

    /// <summary>Says that a logical measurement is left out.</summary>
    public static string NothingToTest(string name, Basis basis) =>
        $"note: the measurement of {name} has no observable in basis {Sweep.Name(basis)}, and is left out";

    /// <summary>The memories and any logical measurements; only the latter if the sweep names operators.</summary>
    private static List<Experiment> OfFolder(
        string folder, Sweep sweep, ImmutableArray<Basis> bases, Action<string>? notify)
    {
        string Measuring(Basis basis) => Path.Combine(folder, $"{MeasurementNames.Of(basis)}.stim");
        Basis[] measuring = [.. bases.Where(basis => File.Exists(Measuring(basis)))];
        List<Experiment> experiments = measuring.Length > 0 && !sweep.Compile.Measure.IsEmpty
            ? []
            : [.. bases.Select(basis => Of(CircuitIn(folder, basis), FileKind.Circuit, sweep))];
        foreach (Basis basis in measuring)
        {
            Experiment experiment = Of(Measuring(basis), FileKind.Circuit, sweep);
            if (experiment.Circuit().ObservableCount > 0)
            {
                experiments.Add(experiment);
            }
            else
            {
                notify?.Invoke(NothingToTest(folder, basis));
            }
        }

        return experiments;
    }

    /// <summary>A circuit of a compiled folder, with what its report says of its positions.</summary>
    internal static Circuit AsCompiled(Circuit circuit, YamlValue report) => new(circuit.Operations)
    {
        Source = circuit.Source,
        HasDerivedPositions = report.Optional("layout")?["derived"].AsBool() ?? false,
    };

    private static string CircuitIn(string folder, Basis basis) => Path.Combine(folder, $"{MemoryNames.Of(basis)}.stim");

    // By content if that is plain, else by name. A pipe can be read only once, and has no length, so it goes by name.
    private static FileKind? KindOf(string path)
    {
        FileKind? named = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".stim" => FileKind.Circuit,
            ".dem" => FileKind.ErrorModel,
            _ => null,
        };
        FileKind? found = FileKind.Of(FileHead.Of(path) ?? "");
        return found == FileKind.Circuit || found == FileKind.ErrorModel ? found : named;
    }

    private static Experiment Of(string path, FileKind kind, Sweep sweep)
    {
        // Parsed now, so that a fault shows before the sweep starts.
        Circuit? circuit = kind == FileKind.Circuit ? Circuit.Load(path) : null;
        DetectorErrorModel? model = circuit is null ? DetectorErrorModel.Load(path) : null;
        string name = Path.GetFileNameWithoutExtension(path);
        string reportPath = Path.Combine(Path.GetDirectoryName(path) ?? "", "report.json");
        Basis? named = MemoryNames.BasisOf(name) ?? MeasurementNames.BasisOf(name);
        string? basis = named is null ? null : Sweep.Name(named.Value);
        YamlValue? report = basis is not null && File.Exists(reportPath) ? YamlReading.LoadJson(reportPath) : null;
        circuit = circuit is null || report is null ? circuit : AsCompiled(circuit, report);
        JsonObject metadata = report is null ? FromName(name) : Labels(report);
        if (report is not null && MeasurementNames.BasisOf(name) is not null)
        {
            YamlValue stated = report["measurement"];
            LabelMeasurement(
                metadata, stated["operators"].Items.Select(each => each["name"].AsString()),
                stated["rounds"].AsInt(1), stated["mergedRounds"].AsInt(1),
                circuit?.ObservableCount ?? model!.ObservableCount, stated["outcomes"][basis!].AsInt(0));
        }

        metadata["basis"] ??= basis;
        metadata["k"] ??= circuit?.ObservableCount ?? model!.ObservableCount;
        metadata.TryAdd("p", null);
        if (model is not null)
        {
            metadata[MetadataKeys.Input] = "dem";
        }

        new FixedOptions(path, metadata, report).Apply(sweep);
        Experiment experiment = circuit is null ? Experiment.OfModel(() => model!) : new Experiment(() => circuit);
        return experiment with { Metadata = metadata };
    }

    // sinter's users name circuits like "d=5,p=0.001.stim". The code is the name without p, so that a sweep of files makes a curve.
    private static JsonObject FromName(string name)
    {
        string[][] terms = [.. name.Split(',').Select(term => term.Split('='))];
        if (!terms.All(term => term is [{ Length: > 0 }, { Length: > 0 }]))
        {
            return new JsonObject { ["code"] = name };
        }

        string[] rest = [.. name.Split(',').Where(term => !term.StartsWith("p=", StringComparison.Ordinal))];
        var metadata = new JsonObject { ["code"] = rest.Length == 0 ? "circuit" : string.Join(',', rest) };
        foreach (string[] term in terms)
        {
            metadata[term[0]] = Wording.ParseNumber(term[1]) is { } value && double.IsFinite(value) ? value : term[1];
        }

        return metadata;
    }
}
