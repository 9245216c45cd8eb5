using FpnCompiler.Geometry;

namespace FpnCompiler.Targets;

/// <summary>
/// The working parts of an existing chip. Qubits keep the device's own numbers, so there may be gaps.
/// </summary>
internal sealed class Chip
{
    private readonly ChipQubit?[] byIndex;
    private readonly ImmutableArray<int>[] neighbours;
    private readonly Dictionary<(int, int), Coupler> byPair;

    internal Chip(IEnumerable<ChipQubit> qubits, IEnumerable<Coupler> couplers, bool directed)
    {
        Qubits = [.. qubits.OrderBy(qubit => qubit.Index)];
        Couplers = [.. couplers.OrderBy(coupler => Pair(coupler.First, coupler.Second))];
        Directed = directed;
        byIndex = new ChipQubit?[Qubits.IsEmpty ? 0 : Qubits[^1].Index + 1];
        foreach (ChipQubit qubit in Qubits)
        {
            byIndex[qubit.Index] = qubit;
        }

        byPair = Couplers.ToDictionary(coupler => Pair(coupler.First, coupler.Second));
        ILookup<int, int> ends = Couplers.SelectMany(c => new[] { (c.First, c.Second), (c.Second, c.First) })
            .ToLookup(end => end.Item1, end => end.Item2);
        neighbours = [.. Enumerable.Range(0, byIndex.Length).Select(qubit => ends[qubit].Order().ToImmutableArray())];
    }

    /// <summary>The working qubits, by ascending index.</summary>
    public ImmutableArray<ChipQubit> Qubits { get; }

    /// <summary>The working couplers between working qubits, each pair once.</summary>
    public ImmutableArray<Coupler> Couplers { get; }

    /// <summary>
    /// Whether the native gate works only from a coupler's first qubit to its second. Lowering turns CNOTs round to
    /// suit.
    /// </summary>
    public bool Directed { get; }

    /// <summary>They have a position at most, and no calibration.</summary>
    public ImmutableArray<ChipQubit> DeadQubits { get; init; } = [];

    /// <summary>Those of dead qubits included.</summary>
    public ImmutableArray<Coupler> DeadCouplers { get; init; } = [];

    /// <summary>Whether any working qubit has a position.</summary>
    public bool HasPositions => Qubits.Any(qubit => qubit.Position is not null);

    /// <summary>Null unless all working qubits have positions. Dead ones do not count for the pitch.</summary>
    public ChipLayout? Layout => field ??= Qubits.All(qubit => qubit.Position is not null) ? OfPositions() : null;

    /// <summary>The working qubit with this index, or null.</summary>
    public ChipQubit? Qubit(int index) => (uint)index < byIndex.Length ? byIndex[index] : null;

    /// <summary>The working coupler between two qubits, in either direction, or null.</summary>
    public Coupler? Between(int a, int b) => byPair.GetValueOrDefault(Pair(a, b));

    /// <summary>The qubits that working couplers join to this one, ascending.</summary>
    public ImmutableArray<int> Neighbours(int qubit) => (uint)qubit < neighbours.Length ? neighbours[qubit] : [];

    /// <summary>The same chip, with the two coordinates of every position exchanged.</summary>
    public Chip Transposed() => With(qubit => qubit with { Position = qubit.Position is var (x, y) ? (y, x) : null });

    /// <summary>The same chip, with a change to every qubit.</summary>
    public Chip With(Func<ChipQubit, ChipQubit> change) => new(Qubits.Select(change), Couplers, Directed)
    {
        DeadQubits = [.. DeadQubits.Select(change)],
        DeadCouplers = DeadCouplers,
    };

    /// <summary>The same chip, with these parts counted as dead.</summary>
    public Chip Without(IEnumerable<int> qubits, IEnumerable<(int A, int B)> couplers)
    {
        HashSet<int> dead = [.. qubits];
        HashSet<(int, int)> cut = [.. couplers.Select(pair => Pair(pair.A, pair.B))];
        ChipQubit[] keptQubits = [.. Qubits.Where(qubit => !dead.Contains(qubit.Index))];
        Coupler[] keptCouplers =
        [
            .. Couplers.Where(c => !dead.Contains(c.First) && !dead.Contains(c.Second))
                .Where(c => !cut.Contains(Pair(c.First, c.Second))),
        ];
        return new Chip(keptQubits, keptCouplers, Directed)
        {
            DeadQubits = [.. DeadQubits, .. Qubits.Except(keptQubits)],
            DeadCouplers = [.. DeadCouplers, .. Couplers.Except(keptCouplers)],
        };
    }

    internal static (int Low, int High) Pair(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private ChipLayout OfPositions()
    {
        ChipQubit[] placed = [.. Qubits.Concat(DeadQubits).Where(qubit => qubit.Position is not null)];
        Point[] points = [.. placed.Select(qubit => new Point(qubit.Position!.Value.X, qubit.Position.Value.Y))];
        double pitch = ChipLayout.PitchOf(points[..Qubits.Length]);
        return new ChipLayout(LayoutKind.Device, placed.Select(qubit => qubit.Index), points, pitch);
    }
}

/// <summary>A qubit and its calibration. Errors are probabilities of a Pauli error or of a flip.</summary>
/// <param name="Index">The device's number for it.</param>
internal sealed record ChipQubit(int Index)
{
    /// <summary>
    /// Its <c>QUBIT_COORDS</c>, if it has any: (x, y) in lattice spacings, but (row, column) on Google's chips.
    /// </summary>
    public (double X, double Y)? Position { get; init; }

    /// <summary>The depolarizing probability of one pulse.</summary>
    public double GateError { get; init; }

    /// <summary>The probability of a wrong outcome.</summary>
    public double ReadoutError { get; init; }

    /// <summary>The probability that a reset leaves 1.</summary>
    public double ResetError { get; init; }

    /// <summary>The relaxation time, in µs.</summary>
    public double T1Us { get; init; } = double.PositiveInfinity;

    /// <summary>The dephasing time, in µs; at most twice <see cref="T1Us"/>.</summary>
    public double T2Us { get; init; } = double.PositiveInfinity;

    /// <summary>The length of one pulse, in ns.</summary>
    public double GateNs { get; init; }

    /// <summary>The length of a measurement, in ns.</summary>
    public double ReadoutNs { get; init; }

    /// <summary>The length of a reset, in ns.</summary>
    public double ResetNs { get; init; }

    /// <summary>The figures of <see cref="Target.FastMeasure"/> on this qubit, if the device has it.</summary>
    public OperationFigures FastReadout { get; init; }

    /// <summary>The figures of <see cref="Target.FastReset"/> on this qubit, if the device has it.</summary>
    public OperationFigures FastReset { get; init; }

    /// <summary>The figures of a circuit's last measurement step, where the steps before it use the fast one.</summary>
    public OperationFigures? FinalReadout { get; init; }

    /// <summary>The figures of a measurement in the last step of a circuit, or before it.</summary>
    public OperationFigures Readout(bool isFinal) =>
        isFinal && FinalReadout is { } figures ? figures : new OperationFigures(ReadoutError, ReadoutNs);
}

/// <summary>The probability that a measurement or a reset fails, and its length in ns.</summary>
internal readonly record struct OperationFigures(double Error, double Ns);

/// <summary>A coupler and its calibration.</summary>
/// <param name="First">The native gate's first qubit.</param>
/// <param name="Second">Its second qubit.</param>
internal sealed record Coupler(int First, int Second)
{
    /// <summary>The two-qubit depolarizing probability of the gate.</summary>
    public double Error { get; init; }

    /// <summary>The length of the gate, in ns.</summary>
    public double GateNs { get; init; }
}
