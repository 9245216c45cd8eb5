using System.Text.RegularExpressions;
using FpnCompiler.Files;
using FpnCompiler.Targets.Import;

namespace FpnCompiler.Targets;

/// <summary>Choices that vendors' files leave to the user.</summary>
internal sealed record ImportOptions
{
    /// <summary>The target's name; by default the device's, or else its file's.</summary>
    public string? Name { get; init; }

    /// <summary>Whether to do without reset even if the device has it.</summary>
    public bool NoReset { get; init; }

    /// <summary>Whether data qubits get decoupling pulses while they wait.</summary>
    public bool Decoupling { get; init; }

    /// <summary>Whether every strategy runs the device's fast measurement and reset.</summary>
    public bool FastMeasure { get; init; }

    /// <summary>Which two-qubit gate to use on an IBM chip that mixes them; by default the commonest.</summary>
    public TwoQubitGate? TwoQubitGate { get; init; }
}

/// <summary>A target made from vendors' files.</summary>
/// <param name="Target">The target; save its <see cref="Target.Yaml"/>.</param>
/// <param name="Notes">What was assumed, and which qubits were left out and why.</param>
internal sealed partial record TargetImport(Target Target, ImmutableArray<string> Notes)
{
    private enum Kind
    {
        IbmConfiguration,
        IbmProperties,
        Braket,
        CirqSpecification,
        CirqCalibration,
        EdgeList,
    }

    /// <summary>
    /// Reads IBM's configuration and properties, a Braket device's capabilities, Cirq's specification and calibration
    /// of a Google device, or a list of couplers. Files are told apart by their content, and may come in any order.
    /// </summary>
    /// <exception cref="InputException">
    /// A file is malformed, or the files do not describe one usable device.
    /// </exception>
    public static TargetImport Read(IEnumerable<string> paths, ImportOptions? options = null) =>
        Parse(
            [.. paths.Select(path => (path, InputFile.ReadText(path, TargetCatalog.MaxFileBytes)))], options ?? new());

    internal static TargetImport Parse((string Path, string Text)[] files, ImportOptions options)
    {
        Device device =
            ReadDevice([.. files.Select(file => Identify(file.Path, file.Text)).OrderBy(file => file.Kind)], options);
        if (options.TwoQubitGate is { } wanted && wanted != device.TwoQubitGate)
        {
            throw new InputException(
                "--two-qubit-gate chooses among the gates of an IBM device; this device's gate is cz");
        }

        if (options.FastMeasure && device.FastMeasure is null)
        {
            throw new InputException("--fast-measure needs an instruction such as measure_2, and this device has none");
        }

        device.AlwaysFast = options.FastMeasure;
        device.Name = options.Name ?? device.Name;
        device.HasReset &= !options.NoReset;
        device.Decoupling = options.Decoupling;
        try
        {
            return new TargetImport(Target.Parse(DeviceWriter.ToYaml(device)), [.. device.Remarks, .. device.Notes]);
        }
        catch (InputException e)
        {
            throw new InputException(new Place(files[0].Path), $"this gives no usable target: {e.Cause}");
        }
    }

    private static Device ReadDevice(DeviceFile[] files, ImportOptions options) => files switch
    {
        [{ Kind: Kind.IbmConfiguration } first, { Kind: Kind.IbmProperties } second] =>
            IbmImporter.Read(first.Json!, second.Json!, options.TwoQubitGate),
        [{ Kind: Kind.Braket } file] => BraketImporter.Read(file.Json!, file.Stem),
        [{ Kind: Kind.CirqSpecification } first, { Kind: Kind.CirqCalibration } second] =>
            CirqImporter.Read(TextProto.Parse(first.Text, first.Path), second.Json!, first.Stem),
        [{ Kind: Kind.EdgeList } file] => EdgeListImporter.Read(file.Text, file.Path, file.Stem),
        [var file] => throw new InputException(new Place(file.Path), file.Kind switch
        {
            Kind.IbmConfiguration => "this is an IBM configuration; give its properties file (props_*.json) as well",
            Kind.IbmProperties => "these are IBM properties; give the configuration file (conf_*.json) as well",
            Kind.CirqSpecification => "this is a Cirq device specification; give its calibration JSON as well",
            _ => "this is a Cirq calibration; give its device specification (*.proto.txt) as well",
        }),
        _ => throw new InputException("give the files of one device: IBM's configuration and properties, "
            + "Cirq's specification and calibration, one Braket file, or one edge list"),
    };

    private static DeviceFile Identify(string path, string text)
    {
        text = YamlValue.Unfenced(text);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException(new Place(path), "the file is empty, so it has no couplers");
        }

        if (AboveJson().Match(text) is not { Success: true } title)
        {
            return new DeviceFile(
                text.Contains("valid_qubits") ? Kind.CirqSpecification : Kind.EdgeList, path, text, null);
        }

        // Braket's service returns the capabilities as a string that holds JSON, alone or within a description of the
        // device.
        YamlValue json =
            YamlValue.ParseJson(new string('\n', title.ValueSpan.Count('\n')) + text[title.Length..], path);
        json = RuntimeEncoding.ValueOf(json);
        json = json.IsMap ? json.Optional("deviceCapabilities") ?? json : json;
        json = json.IsScalar ? YamlValue.ParseJson(json.AsString(), path) : json;
        Kind kind = json.Optional("coupling_map") is not null ? Kind.IbmConfiguration
            : json.Optional("backend_name") is not null && json.Optional("qubits") is not null ? Kind.IbmProperties
            : json.Optional("paradigm") is not null ? Kind.Braket
            : json.Optional("metrics") is not null ? Kind.CirqCalibration
            : throw json.Error(
                "this JSON is not an IBM configuration or properties, Braket capabilities or a Cirq calibration");
        return new DeviceFile(kind, path, text, json);
    }

    // Blank lines, comments and a title, before a line that opens a JSON object or a string that holds one.
    // A dictionary whose keys are tuples is an edge list.
    [GeneratedRegex("""\A(?>(?:[^\S\n]*(?:[\p{L}#/][^{\n]*)?\n)*)(?=[^\S\n]*"?\{(?!\s*\())""")]
    private static partial Regex AboveJson();

    private sealed record DeviceFile(Kind Kind, string Path, string Text, YamlValue? Json)
    {
        /// <summary>The device's name, as far as the file's name gives it.</summary>
        public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path).Split("_device")[0];
    }
}
