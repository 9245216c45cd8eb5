using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>
/// A qubit as a vendor's file describes it, in the units of <see cref="ChipQubit"/>. Null means that it gives no
/// figure.
/// </summary>
internal sealed record DeviceQubit(int Index)
{
    public (double X, double Y)? Position { get; init; }

    public double? GateError { get; init; }

    public double? ReadoutError { get; init; }

    public double? ResetError { get; init; }

    public double? T1Us { get; init; }

    public double? T2Us { get; init; }

    public double? GateNs { get; init; }

    public double? ReadoutNs { get; init; }

    public double? ResetNs { get; init; }

    public double? FastReadoutError { get; init; }

    public double? FastResetError { get; init; }

    public double? FastReadoutNs { get; init; }

    public double? FastResetNs { get; init; }
}

/// <summary>A coupler as a vendor's file describes it. An error of 1 marks one that does not work.</summary>
internal sealed record DeviceCoupler(int First, int Second, double? Error, double? GateNs = null)
{
    public bool IsDead => Error >= MaxError.TwoQubit;
}

/// <summary>What the importers find in vendors' files, on its way to becoming a target's YAML.</summary>
internal sealed class Device(string name, string description)
{
    /// <summary>Stim's depolarizing probability for each unit of average gate error, on one qubit and on two.</summary>
    public const double OneQubitDepolarizing = 1.5, TwoQubitDepolarizing = 1.25;

    public string Name { get; set; } = name;

    public string Description { get; } = description;

    public OneQubitGates OneQubitGates { get; init; } = OneQubitGates.Sx;

    public TwoQubitGate TwoQubitGate { get; init; } = TwoQubitGate.Cz;

    public Durations Durations { get; set; } = Generic.Durations;

    public TimeGrid? TimeGrid { get; init; }

    public bool Directed { get; init; }

    public bool HasReset { get; set; } = true;

    public bool MidCircuitResults { get; init; } = true;

    /// <summary>Whether a device of Amazon Braket lists the barrier, which all others have.</summary>
    public bool ListsBarrier { get; init; }

    public bool Decoupling { get; set; }

    public FastInstruction? FastMeasure { get; init; }

    public FastInstruction? FastReset { get; init; }

    /// <summary>Whether every strategy runs the fast instructions, and not only the one that tries them.</summary>
    public bool AlwaysFast { get; set; }

    public SortedDictionary<int, DeviceQubit> Qubits { get; } = [];

    public SortedDictionary<(int Low, int High), DeviceCoupler> Couplers { get; } = [];

    /// <summary>What was assumed or left out, for the user to read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// How the files were read. These are for the user too, but say nothing of the chip and stay out of its YAML.
    /// </summary>
    public List<string> Remarks { get; } = [];

    /// <summary>The source of figures that a file has none of.</summary>
    public static Target Generic => field ??= Target.Load("square");

    public static double? Median(IEnumerable<double?> values) =>
        values.OfType<double>().Order().ToArray() is { Length: > 0 } sorted ? sorted[sorted.Length / 2] : null;

    /// <summary>Adds a note about some qubits, if there are any.</summary>
    public void Note(string note, int[] qubits)
    {
        if (qubits.Length > 0)
        {
            Notes.Add($"{note}: qubit{(qubits.Length > 1 ? "s" : "")} {string.Join(", ", qubits)}.");
        }
    }

    /// <summary>Adds a coupler. If a file lists a pair in both directions, the better one is kept.</summary>
    public void Add(DeviceCoupler coupler, Place place)
    {
        if (coupler.First == coupler.Second)
        {
            throw new InputException(place, $"a coupler joins qubit {coupler.First} to itself");
        }

        (int, int) pair = Chip.Pair(coupler.First, coupler.Second);
        if (!Couplers.TryGetValue(pair, out DeviceCoupler? other) || (coupler.Error ?? 1) < (other.Error ?? 1))
        {
            Couplers[pair] = coupler;
        }

        Qubits.TryAdd(coupler.First, new DeviceQubit(coupler.First));
        Qubits.TryAdd(coupler.Second, new DeviceQubit(coupler.Second));
    }
}
