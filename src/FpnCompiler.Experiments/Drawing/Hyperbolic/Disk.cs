using System.Numerics;

namespace FpnCompiler.Experiments.Drawing.Hyperbolic;

/// <summary>A copy of a chamber in the disk, and the motion that takes the first triangle there.</summary>
internal readonly record struct Lift(int Chamber, Isometry Motion);

/// <summary>A code's surface unrolled over the Poincaré disk, by mirroring one triangle in its sides.</summary>
internal sealed class Disk
{
    // Points of the disk that agree to this many digits are the same.
    private const int Digits = 5;

    private readonly Chambers chambers;
    private readonly Complex[] corners;
    private readonly Isometry[] mirrors;
    private readonly Complex incentre;

    public Disk(Chambers chambers)
    {
        this.chambers = chambers;
        double[] angles = Array.ConvertAll(chambers.Orders, order => 2 * Math.PI / order);

        // The hyperbolic law of cosines gives the side between the first corner and another.
        double Radius(int other, int facing) => Math.Tanh(Math.Acosh(
            ((Math.Cos(angles[0]) * Math.Cos(angles[other])) + Math.Cos(angles[facing]))
            / (Math.Sin(angles[0]) * Math.Sin(angles[other]))) / 2);
        corners = [0, Radius(1, 2), Complex.FromPolarCoordinates(Radius(2, 1), angles[0])];
        Isometry toSecond = Isometry.To(corners[1]);
        Isometry farSide = toSecond * Isometry.Mirror(Math.PI - angles[1]) * toSecond.Inverse;
        mirrors = [farSide, Isometry.Mirror(angles[0]), Isometry.Mirror(0)];
        incentre = Incentre(angles[0]);
    }

    public Complex CornerOf(Lift lift, int corner) => lift.Motion.Apply(corners[corner]);

    /// <summary>A colour code's qubit is as far from each side, which makes the faces regular.</summary>
    public Complex QubitOf(Lift lift) => lift.Motion.Apply(chambers.IsColour ? incentre : corners[2]);

    /// <summary>The chambers round a corner, in order.</summary>
    public IEnumerable<Lift> Ring(Lift lift, int corner)
    {
        for (int step = 0; step < chambers.Orders[corner]; step++)
        {
            yield return lift;
            lift = Across(lift, (corner + 1 + (step % 2)) % Chambers.Corners);
        }
    }

    /// <summary>A chamber of a tile, with that tile at the centre of the disk.</summary>
    public Lift Centred(Tile tile) => new(tile.Chambers[0], Isometry.To(-corners[tile.Corner]));

    /// <summary>
    /// Each copy of a tile, nearest the centre first, as far out as things shrink to a share of their size.
    /// </summary>
    public IEnumerable<(Tile Tile, Lift Lift)> Copies(double leastShrinking)
    {
        static (double, double) Key(Complex point) =>
            (Math.Round(point.Real, Digits) + 0.0, Math.Round(point.Imaginary, Digits) + 0.0);
        HashSet<(double, double)> seen = [];
        PriorityQueue<(Tile, Lift), (double, int)> waiting = new();
        void Meet(Lift lift, int corner)
        {
            Complex centre = CornerOf(lift, corner);
            if (chambers.TileAt(lift.Chamber, corner) is { } tile
                && Isometry.Shrinking(centre) >= leastShrinking && seen.Add(Key(centre)))
            {
                waiting.Enqueue((tile, lift), (Math.Round(centre.Magnitude, Digits), seen.Count));
            }
        }

        Tile first = chambers.Tiles.MaxBy(tile => tile.Checks.Count > 0 ? tile.Chambers.Count : 0)!;
        Meet(Centred(first), first.Corner);
        while (waiting.TryDequeue(out (Tile Tile, Lift Lift) copy, out _))
        {
            yield return copy;
            foreach (Lift lift in Ring(copy.Lift, copy.Tile.Corner))
            {
                Meet(lift, (copy.Tile.Corner + 1) % Chambers.Corners);
                Meet(lift, (copy.Tile.Corner + 2) % Chambers.Corners);
            }
        }
    }

    private Lift Across(Lift lift, int corner) =>
        new(chambers.Across(lift.Chamber, corner), lift.Motion * mirrors[corner]);

    /// <summary>By bisection along the line that halves the first corner.</summary>
    private Complex Incentre(double angle)
    {
        double ToSide(Complex point, int side) => Isometry.SeenFrom(point, mirrors[side].Apply(point)).Magnitude;
        (double low, double high) = (0, Math.Min(corners[1].Magnitude, corners[2].Magnitude));
        for (int step = 0; step < 50; step++)
        {
            double middle = (low + high) / 2;
            Complex point = Complex.FromPolarCoordinates(middle, angle / 2);
            (low, high) = ToSide(point, 0) > ToSide(point, 2) ? (middle, high) : (low, middle);
        }

        return Complex.FromPolarCoordinates(low, angle / 2);
    }
}
