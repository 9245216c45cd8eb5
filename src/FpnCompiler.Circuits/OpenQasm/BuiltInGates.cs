using System.Numerics;
using static FpnCompiler.Circuits.OpenQasm.Unitary;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>Where a gate's name comes from.</summary>
[Flags]
internal enum GateSets
{
    None = 0,
    Stdgates = 1,
    Qelib = 2,

    /// <summary>Amazon Braket's gates, which a program uses with no include.</summary>
    Braket = 4,
    Included = Stdgates | Qelib,
    All = Included | Braket,
}

/// <summary>
/// A gate that needs no definition. One on three qubits has no matrix, since none of those is Clifford.
/// </summary>
internal sealed record BuiltInGate(GateSets Sets, int Parameters, int Qubits, Func<double[], Unitary>? Matrix);

/// <summary>The gates of the language and of its usual libraries, up to global phase.</summary>
internal static class BuiltInGates
{
    private const double Quarter = Math.PI / 2;

    public static ILookup<string, BuiltInGate> ByName { get; } = new (string Names, BuiltInGate Gate)[]
    {
        ("U", new(GateSets.All, 3, 1, a => Euler(a[0], a[1], a[2]))),
        ("x", Fixed(GateSets.All, X)),
        ("y", Fixed(GateSets.All, Y)),
        ("z", Fixed(GateSets.All, Z)),
        ("h", Fixed(GateSets.All, H)),
        ("s", Fixed(GateSets.All, Phase(Quarter))),
        ("t", Fixed(GateSets.All, Phase(Quarter / 2))),
        ("rx", Rotating(GateSets.All, X)),
        ("ry", Rotating(GateSets.All, Y)),
        ("rz", Rotating(GateSets.All, Z)),
        ("CX", Fixed(GateSets.All, X.Controlled)),
        ("cy", Fixed(GateSets.All, Y.Controlled)),
        ("cz", Fixed(GateSets.All, Z.Controlled)),
        ("swap", Fixed(GateSets.All, Swap)),
        ("cswap", new(GateSets.All, 0, 3, null)),
        ("id", Fixed(GateSets.Included, I)),
        ("sdg", Fixed(GateSets.Included, Phase(-Quarter))),
        ("tdg", Fixed(GateSets.Included, Phase(-Quarter / 2))),
        ("sx", Fixed(GateSets.Included, X.Rotation(Quarter))),
        ("p u1 phase", Rotating(GateSets.Included, Z)),
        ("u2", new(GateSets.Included, 2, 1, a => Euler(Quarter, a[0], a[1]))),
        ("u3", new(GateSets.Included, 3, 1, a => Euler(a[0], a[1], a[2]))),
        ("cx", Fixed(GateSets.Included, X.Controlled)),
        ("ch", Fixed(GateSets.Included, H.Controlled)),
        ("cp cphase", new(GateSets.Included, 1, 2, a => Phase(a[0]).Controlled)),
        ("crx", new(GateSets.Included, 1, 2, a => X.Rotation(a[0]).Controlled)),
        ("cry", new(GateSets.Included, 1, 2, a => Y.Rotation(a[0]).Controlled)),
        ("crz", new(GateSets.Included, 1, 2, a => Z.Rotation(a[0]).Controlled)),
        ("cu", new(GateSets.Included, 4, 2, a => Euler(a[0], a[1], a[2]).Controlled.Then(Phase(a[3]).Beside(I)))),
        ("ccx", new(GateSets.Included, 0, 3, null)),
        ("u", new(GateSets.Qelib, 3, 1, a => Euler(a[0], a[1], a[2]))),
        ("sxdg", Fixed(GateSets.Qelib, X.Rotation(-Quarter))),
        ("cu1", new(GateSets.Qelib, 1, 2, a => Phase(a[0]).Controlled)),
        ("cu3", new(GateSets.Qelib, 3, 2, a => Euler(a[0], a[1], a[2]).Controlled)),
        ("rxx", Rotating(GateSets.Qelib, X.Beside(X))),
        ("rzz", Rotating(GateSets.Qelib, Z.Beside(Z))),
        ("i", Fixed(GateSets.Braket, I)),
        ("si", Fixed(GateSets.Braket, Phase(-Quarter))),
        ("ti", Fixed(GateSets.Braket, Phase(-Quarter / 2))),
        ("v", Fixed(GateSets.Braket, X.Rotation(Quarter))),
        ("vi", Fixed(GateSets.Braket, X.Rotation(-Quarter))),
        ("phaseshift", Rotating(GateSets.Braket, Z)),
        ("prx", new(GateSets.Braket, 2, 1, a => PhasedRx(a[0], a[1]))),
        ("gpi", new(GateSets.Braket, 1, 1, a => PhasedRx(Math.PI, a[0]))),
        ("gpi2", new(GateSets.Braket, 1, 1, a => PhasedRx(Quarter, a[0]))),
        ("cnot", Fixed(GateSets.Braket, X.Controlled)),
        ("cphaseshift", new(GateSets.Braket, 1, 2, a => Phase(a[0]).Controlled)),
        ("ecr", Fixed(GateSets.Braket, Sum(Math.Sqrt(0.5), X.Beside(I), -Math.Sqrt(0.5), Y.Beside(X)))),
        ("iswap", Fixed(GateSets.Braket, X.Beside(X).Rotation(-Quarter).Then(Y.Beside(Y).Rotation(-Quarter)))),
        ("xx", Rotating(GateSets.Braket, X.Beside(X))),
        ("yy", Rotating(GateSets.Braket, Y.Beside(Y))),
        ("zz", Rotating(GateSets.Braket, Z.Beside(Z))),
        ("ccnot", new(GateSets.Braket, 0, 3, null)),
    }.SelectMany(row => row.Names.Split(' ').Select(name => (name, row.Gate)))
        .ToLookup(row => row.name, row => row.Gate);

    private static BuiltInGate Fixed(GateSets sets, Unitary matrix) => new(sets, 0, matrix.Size / 2, _ => matrix);

    private static BuiltInGate Rotating(GateSets sets, Unitary axis) =>
        new(sets, 1, axis.Size / 2, a => axis.Rotation(a[0]));

    private static Unitary Phase(double angle) => Of(1, 0, 0, Complex.FromPolarCoordinates(1, angle));

    private static Unitary Euler(double theta, double phi, double lambda) =>
        Phase(lambda).Then(Y.Rotation(theta)).Then(Phase(phi));

    private static Unitary PhasedRx(double theta, double phi) => Phase(-phi).Then(X.Rotation(theta)).Then(Phase(phi));
}
