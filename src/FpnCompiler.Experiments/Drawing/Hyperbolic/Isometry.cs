using System.Numerics;

namespace FpnCompiler.Experiments.Drawing.Hyperbolic;

/// <summary>A rigid motion of the Poincaré disk: z goes to (Az + B) / (B*z + A*), after z* if it mirrors.</summary>
internal readonly record struct Isometry(Complex A, Complex B, bool Mirrors)
{
    public Isometry Inverse => Mirrors ? new(A, -Complex.Conjugate(B), true) : new(Complex.Conjugate(A), -B, false);

    /// <summary>The second motion, and then the first.</summary>
    public static Isometry operator *(Isometry first, Isometry second)
    {
        (Complex a, Complex b) = (first.Seen(second.A), first.Seen(second.B));
        return new Isometry(
            (first.A * a) + (first.B * Complex.Conjugate(b)),
            (first.A * b) + (first.B * Complex.Conjugate(a)),
            first.Mirrors != second.Mirrors);
    }

    /// <summary>Slides the centre to a point.</summary>
    public static Isometry To(Complex point)
    {
        double scale = 1 / Math.Sqrt(Shrinking(point));
        return new Isometry(scale, scale * point, false);
    }

    /// <summary>Mirrors in the diameter at an angle.</summary>
    public static Isometry Mirror(double angle) => new(Complex.FromPolarCoordinates(1, angle), 0, true);

    /// <summary>How large a small thing looks at a point, as a share of its size at the centre.</summary>
    public static double Shrinking(Complex point) =>
        1 - (point.Real * point.Real) - (point.Imaginary * point.Imaginary);

    /// <summary>Where one point would be if another were the centre.</summary>
    public static Complex SeenFrom(Complex centre, Complex point) => To(-centre).Apply(point);

    /// <summary>The middle of the geodesic between two points.</summary>
    public static Complex Midpoint(Complex a, Complex b)
    {
        Complex far = SeenFrom(a, b);
        return To(a).Apply(far / (1 + Math.Sqrt(Shrinking(far))));
    }

    public Complex Apply(Complex point) =>
        ((A * Seen(point)) + B) / ((Complex.Conjugate(B) * Seen(point)) + Complex.Conjugate(A));

    private Complex Seen(Complex value) => Mirrors ? Complex.Conjugate(value) : value;
}
