namespace FpnCompiler.Geometry;

/// <summary>How the qubits came by their positions. docs/layout.md describes each.</summary>
internal enum LayoutKind
{
    Device,
    Lattice,
    Relaxed,
    FoldedTorus,
    Grid,
}

/// <summary>Where the qubits of a chip are.</summary>
internal sealed class ChipLayout
{
    private readonly Dictionary<int, int> indexOf = [];
    private readonly Point[] points;

    /// <param name="kind">How the positions were found.</param>
    /// <param name="qubits">The qubits' own numbers.</param>
    /// <param name="points">The position of each, in any unit.</param>
    /// <param name="pitch">By default that of these positions.</param>
    public ChipLayout(LayoutKind kind, IEnumerable<int> qubits, Point[] points, double? pitch = null)
    {
        (Kind, this.points, Pitch) = (kind, points, pitch ?? PitchOf(points));
        foreach (int qubit in qubits)
        {
            indexOf.Add(qubit, indexOf.Count);
        }
    }

    public LayoutKind Kind { get; }

    /// <summary>The kind as files spell it.</summary>
    public string Name => Kind == LayoutKind.FoldedTorus ? "folded torus" : Kind.ToString().ToLowerInvariant();

    /// <summary>The least distance between two qubits, in the unit of the positions.</summary>
    public double Pitch { get; }

    public Point this[int qubit] => points[indexOf[qubit]];

    /// <summary>A user's file may put two qubits in one place, and that pair does not count.</summary>
    public static double PitchOf(Point[] points) =>
        Spacing.Least(points) is > 0 and double least ? least : Spacing.Least([.. points.Distinct()]);

    /// <summary>The same positions, as part of a chip with this pitch.</summary>
    public ChipLayout WithPitch(double pitch) => new(Kind, indexOf.Keys, points, pitch);

    public bool Has(int qubit) => indexOf.ContainsKey(qubit);

    /// <summary>The straight distance between two qubits, in pitches.</summary>
    public double Length(int a, int b) => this[a].DistanceTo(this[b]) / Pitch;

    public CouplerLengths Measure(IEnumerable<(int A, int B)> couplers)
    {
        (double total, double longest) = (0, 0);
        List<(int, int)> edges = [];
        foreach ((int a, int b) in couplers)
        {
            total += Length(a, b);
            longest = Math.Max(longest, Length(a, b));
            edges.Add((indexOf[a], indexOf[b]));
        }

        return new CouplerLengths(total / Math.Max(1, edges.Count), longest, Spacing.Crossings(points, [.. edges]));
    }
}

/// <summary>The couplers of a layout as straight lines.</summary>
/// <param name="Mean">In pitches.</param>
/// <param name="Longest">In pitches.</param>
/// <param name="Crossings">See <see cref="Spacing.Crossings"/>.</param>
internal sealed record CouplerLengths(double Mean, double Longest, long Crossings);
