using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Targets;

namespace FpnCompiler.Experiments.Drawing.Folder;

/// <summary>What the drawings need of a folder that <c>compile</c> wrote, with every reference checked.</summary>
internal sealed class CompiledFolder
{
    public static readonly string[] Roles = ["data", "parity", "flag", "proxy"];

    private const int MostLayers = 1000;

    private readonly Dictionary<int, int> ordinals = [];
    private readonly Dictionary<string, Circuit?> circuits = [];

    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public CompiledFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException(new Place(path), "a folder that `fpnc compile` wrote is needed");
        }

        Path = path;
        Report = YamlReading.LoadJson(FileOf("report.json"));
        Network = YamlReading.LoadJson(FileOf("network.json"), newest: 2);
        IsMidCycle = Network.Optional("construction")?.AsString() == "mid-cycle";
        ReadIndices();
        DataQubits = Distinct(Network["dataQubits"], Qubit);
        Couplers = [.. Network["couplers"].Items.Select(ReadCoupler)];
        Checks = [.. Network["checks"].Items.Select(ReadCheck)];
        Qubits = [.. ReadQubits()];
        string device = FileOf("network.device.json");
        Device = File.Exists(device) ? WholeChip.Read(device, this) : null;
        Layout = Device?.Layout ?? ReadLayout();
    }

    public string Path { get; }

    public YamlValue Report { get; }

    public YamlValue Network { get; }

    /// <summary>The parts of network.json that give a round: the memory's, and then each measurement's.</summary>
    public IEnumerable<YamlValue> Rounds => [Network, .. Network.Optional("measurements")?.Items ?? []];

    public bool IsMidCycle { get; }

    public DrawnQubit[] Qubits { get; }

    /// <summary>The physical qubit of each qubit of the code.</summary>
    public int[] DataQubits { get; }

    public DrawnCoupler[] Couplers { get; }

    public DrawnCheck[] Checks { get; }

    /// <summary>The existing chip that the design is on, if the folder describes one.</summary>
    public WholeChip? Device { get; }

    public ChipLayout Layout { get; }

    public CouplerLengths Lengths => field ??= Layout.Measure(Couplers.Select(coupler => (coupler.A, coupler.B)));

    /// <summary>The code's name and [[n,k]].</summary>
    public string Title => $"{Report["code"].AsString()} [[{Report["n"].AsInt()},{Report["k"].AsInt()}]]";

    /// <summary>The file stems of the folder's experiments, the memories first.</summary>
    public string[] Experiments => Report.Optional("measurement") is null
        ? [MemoryNames.X, MemoryNames.Z]
        : [MemoryNames.X, MemoryNames.Z, MeasurementNames.X, MeasurementNames.Z];

    /// <summary>The qubits in use.</summary>
    public IEnumerable<int> Indices => ordinals.Keys;

    /// <summary>As in "memory X" or "measurement in basis Z".</summary>
    public static string NameOf(string experiment) => MemoryNames.BasisOf(experiment) is { } basis
        ? $"memory {basis}"
        : $"measurement in basis {MeasurementNames.BasisOf(experiment)}";

    public static Point PointOf(YamlValue position)
    {
        (double x, double y) = ChipReader.Position(position);
        return new Point(x, y);
    }

    public static (int A, int B) PairOf(YamlValue pair, Func<YamlValue, int> qubit) =>
        pair.Items is [var first, var second] && qubit(first) != qubit(second)
            ? (qubit(first), qubit(second))
            : throw pair.Error("two qubits are needed");

    public bool Has(int qubit) => ordinals.ContainsKey(qubit);

    /// <summary>The qubit that a value names.</summary>
    public int Qubit(YamlValue index) =>
        Has(index.AsInt()) ? index.AsInt() : throw index.Error("there is no such qubit");

    /// <summary>A qubit's place in <see cref="Qubits"/>.</summary>
    public int OrdinalOf(int qubit) => ordinals[qubit];

    /// <summary>An experiment's Stim circuit; null if its file is gone.</summary>
    public Circuit? CircuitOf(string experiment)
    {
        if (!circuits.TryGetValue(experiment, out Circuit? circuit))
        {
            string file = FileOf($"{experiment}.stim");
            circuits[experiment] = circuit = File.Exists(file) ? Circuit.Load(file) : null;
        }

        return circuit;
    }

    public string FileOf(string name) => System.IO.Path.Combine(Path, name);

    private static int[] Distinct(YamlValue list, Func<YamlValue, int> read)
    {
        int[] qubits = [.. list.Items.Select(read)];
        return qubits.Distinct().Count() == qubits.Length ? qubits : throw list.Error("a qubit is listed twice");
    }

    private static Basis BasisOf(YamlValue entry) => entry["basis"].OneOf("X", "Z") == "X" ? Basis.X : Basis.Z;

    private void ReadIndices()
    {
        foreach (YamlValue index in Network["qubits"].Items.Select(qubit => qubit["index"]))
        {
            if (!ordinals.TryAdd(index.AsInt(0), ordinals.Count))
            {
                throw index.Error("this qubit is listed twice");
            }
        }

        if (ordinals.Count == 0)
        {
            throw Network["qubits"].Error("the network has no qubits");
        }
    }

    private DrawnCoupler ReadCoupler(YamlValue coupler)
    {
        (int a, int b) = PairOf(coupler["qubits"], Qubit);
        return new DrawnCoupler(a, b, coupler.Optional("layer")?.AsInt(0, MostLayers) ?? 0);
    }

    private DrawnCheck ReadCheck(YamlValue check)
    {
        int[] data = Distinct(check["data"], qubit => DataQubits[qubit.AsInt(0, DataQubits.Length - 1)]);
        IEnumerable<int> ancillas = IsMidCycle
            ? []
            : [Qubit(check["root"]), .. Flags(check), .. check["proxies"].Items.Select(Qubit)];
        return new DrawnCheck(
            check["name"].AsString(), BasisOf(check), check.Optional("colour")?.AsInt(0, 2), data, [.. ancillas]);
    }

    private IEnumerable<int> Flags(YamlValue check) => check["tree"].Items.Select(link => PairOf(link, Qubit).B);

    private IEnumerable<DrawnQubit> ReadQubits()
    {
        // A mid-cycle qubit is read in its check's basis. A flag is read in the other, so its check must be asked.
        IEnumerable<(int Qubit, Basis Basis)> uses = IsMidCycle
            ? from phase in Network["phases"].Items
              from use in phase["ancillas"].Items
              select (Qubit(use["qubit"]), BasisOf(use))
            : from round in Rounds
              from check in round["checks"].Items
              from qubit in Flags(check).Append(Qubit(check["root"]))
              select (qubit, BasisOf(check));
        var serves = new Serves[ordinals.Count];
        foreach ((int qubit, Basis basis) in uses)
        {
            serves[ordinals[qubit]] |= basis == Basis.X ? Serves.X : Serves.Z;
        }

        foreach ((int ordinal, YamlValue qubit) in Network["qubits"].Items.Index())
        {
            QubitRole role = qubit["roles"].Items
                .Select(name => Enum.Parse<QubitRole>(name.OneOf(Roles), ignoreCase: true))
                .DefaultIfEmpty(QubitRole.Proxy).Min();

            // The bridges of a mid-cycle circuit count as flags, and belong to no one check.
            bool servesChecks = role == QubitRole.Parity || (role == QubitRole.Flag && !IsMidCycle);
            yield return new DrawnQubit(qubit["index"].AsInt(), role, servesChecks ? serves[ordinal] : Serves.None);
        }
    }

    /// <summary>A folder of the first release has no positions but those of a device in its circuits.</summary>
    private ChipLayout ReadLayout()
    {
        IReadOnlyList<YamlValue> qubits = Network["qubits"].Items;
        if (qubits[0].Optional("position") is not null)
        {
            return new ChipLayout(LayoutKind.Device, Indices, [.. qubits.Select(qubit => PointOf(qubit["position"]))]);
        }

        Dictionary<int, Point> given = [];
        foreach (Instruction line in (CircuitOf(MemoryNames.Z)?.Operations ?? []).OfType<Instruction>())
        {
            if (line is { Arguments: [double x, double y], Targets: [var qubit] } && line.Gate == Gate.QubitCoords)
            {
                given[qubit.Value] = new Point(x, y);
            }
        }

        if (Indices.All(given.ContainsKey))
        {
            return new ChipLayout(LayoutKind.Device, Indices, [.. Indices.Select(qubit => given[qubit])]);
        }

        Dictionary<int, int> inCode = DataQubits.Index().ToDictionary(each => each.Item, each => each.Index);
        Check Plain(DrawnCheck check) =>
            new(check.Basis, [.. check.Data.Select(qubit => inCode[qubit]).Order()]) { Colour = check.Colour };
        IEnumerable<(int, int)> couplers = Couplers.Select(coupler => Chip.Pair(coupler.A, coupler.B)).Distinct();
        return Layouts.Of([.. Indices], couplers, DataQubits, [.. Checks.Select(Plain)]);
    }
}
