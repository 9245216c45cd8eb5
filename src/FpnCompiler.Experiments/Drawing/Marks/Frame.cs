using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>Maps a layout to a panel of a drawing. All its lengths are in px.</summary>
internal sealed class Frame
{
    private const double MarginInPitches = 0.6;

    // Qubits smaller than this merge in print, so a large chip gets a larger panel, up to a limit.
    private const double LeastPitch = 6;
    private const double MostSide = 4000;

    // How far a long coupler bows, as a share of its length and at most in pitches, so that it
    // passes the qubits between.
    private const double Bow = 0.17;
    private const double MostBow = 0.9;

    private readonly ChipLayout layout;
    private readonly Point low;

    /// <param name="layout">The positions.</param>
    /// <param name="qubits">Those that the panel holds.</param>
    /// <param name="side">The length that the panel's longer side should have.</param>
    /// <param name="mostPitch">A small chip gets a smaller panel rather than a larger pitch.</param>
    public Frame(ChipLayout layout, IEnumerable<int> qubits, double side, double mostPitch)
    {
        this.layout = layout;
        (low, Point high) = Point.Bounds(qubits.Select(qubit => layout[qubit]));
        Point pitches = (1 / layout.Pitch * (high - low)) + new Point(2 * MarginInPitches, 2 * MarginInPitches);
        double longer = Math.Max(pitches.X, pitches.Y);
        Pitch = Math.Min(Math.Clamp(side / longer, LeastPitch, mostPitch), MostSide / longer);
        Size = Pitch * pitches;
    }

    public double Pitch { get; }

    public Point Size { get; }

    /// <summary>That of a qubit's symbol.</summary>
    public double Radius => 0.24 * Pitch;

    /// <summary>The width of a coupler.</summary>
    public double Line => Math.Clamp(0.05 * Pitch, 0.45, 2.2);

    public Point this[int qubit] =>
        (Pitch / layout.Pitch * (layout[qubit] - low)) + (Pitch * new Point(MarginInPitches, MarginInPitches));

    public string Coupler(int a, int b) => layout.Length(a, b) <= Layouts.ShortCoupler
        ? Shapes.Line(this[a], this[b])
        : $"M{Shapes.At(this[a])}{Shapes.CurveOn(this[a], Middle(a, b), this[b])}";

    /// <summary>
    /// The middle of a long coupler, whichever end comes first. It bows inwards, to stay in the panel.
    /// </summary>
    private Point Middle(int a, int b)
    {
        Point along = this[Math.Max(a, b)] - this[Math.Min(a, b)];
        Point middle = 0.5 * (this[a] + this[b]);
        Point aside = Math.Min(Bow, MostBow / layout.Length(a, b)) * new Point(-along.Y, along.X);
        return aside.Dot((0.5 * Size) - middle) < 0 ? middle - aside : middle + aside;
    }
}
