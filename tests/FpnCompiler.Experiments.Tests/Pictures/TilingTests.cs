using System.Numerics;
using CsCheck;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Hyperbolic;

namespace FpnCompiler.Experiments.Tests.Pictures;

public sealed class TilingTests
{
    /// <summary>The small colour code has faces that meet twice, and dropping checks leaves holes to fill.</summary>
    [Theory]
    [InlineData("hsc-5-5-30", false, 24)]
    [InlineData("hsc-5-5-30", true, 24)]
    [InlineData("hcc-4-6-24", false, 10)]
    [InlineData("hcc-4-6-24", true, 10)]
    public void EveryCopyOfACheckIsARegularPolygonOnItsQubits(string code, bool drops, int tiles)
    {
        using var folder = new ScratchFolder();
        var options = new CompileOptions { Strategy = Strategy.Direct, DropRedundantChecks = drops, Rounds = 1 };
        Compiler.Compile(CssCode.Load(code), options).WriteTo(folder.Root);
        Chambers chambers = Chambers.Of(new CompiledFolder(folder.Root))!;
        var disk = new Disk(chambers);
        Assert.Equal(tiles, chambers.Tiles.Count);

        Dictionary<(double, double), int> qubitAt = [];
        HashSet<double> edges = [];
        foreach ((Tile tile, Lift lift) in disk.Copies(0.02))
        {
            Lift[] corners = [.. disk.Ring(lift, tile.Corner).DistinctBy(each => chambers.QubitOf(each.Chamber))];
            int[] qubits = [.. corners.Select(corner => chambers.QubitOf(corner.Chamber))];
            Assert.All(tile.Checks, check => Assert.Equal(check.Data.Order(), qubits.Order()));
            foreach ((int i, Complex point) in corners.Select(disk.QubitOf).Index())
            {
                // Polygons that meet agree on which qubit is there.
                (double, double) key = (Math.Round(point.Real, 6) + 0.0, Math.Round(point.Imaginary, 6) + 0.0);
                qubitAt.TryAdd(key, qubits[i]);
                Assert.Equal(qubits[i], qubitAt[key]);
                edges.Add(Math.Round(Distance(point, disk.QubitOf(corners[(i + 1) % corners.Length])), 6));
            }
        }

        Assert.Single(edges);
        Assert.True(qubitAt.Count > 2 * CssCode.Load(code).N);
    }

    [Fact]
    public void MotionsKeepDistancesAndComposeAndInvert()
    {
        Gen<Complex> points = Gen.Select(Gen.Double[0, 0.9], Gen.Double[0, 6.28], Complex.FromPolarCoordinates);
        Gen<Isometry> motions = Gen.Select(points, Gen.Double[0, 3.14], Gen.Bool, (to, angle, mirrors) =>
            mirrors ? Isometry.To(to) * Isometry.Mirror(angle) : Isometry.To(to));
        Gen.Select(motions, motions, points, points).ForAll(each =>
        {
            (Isometry first, Isometry second, Complex a, Complex b) = each;
            Assert.Equal(Distance(a, b), Distance(first.Apply(a), first.Apply(b)), 1e-5);
            Assert.Equal(0, ((first * second).Apply(a) - first.Apply(second.Apply(a))).Magnitude, 1e-9);
            Assert.Equal(0, (first.Inverse.Apply(first.Apply(a)) - a).Magnitude, 1e-9);
            Assert.Equal(Distance(a, b) / 2, Distance(a, Isometry.Midpoint(a, b)), 1e-5);
        });
    }

    private static double Distance(Complex a, Complex b) => Math.Acosh(
        1 + (2 * Math.Pow((a - b).Magnitude, 2) / (1 - Math.Pow(a.Magnitude, 2)) / (1 - Math.Pow(b.Magnitude, 2))));
}
