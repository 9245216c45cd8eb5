using System.Numerics;
using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Hyperbolic;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing;

/// <summary>
/// A hyperbolic code in the Poincaré disk: each check a polygon through its qubits, with its gadget on it.
/// </summary>
internal sealed class TilingView
{
    // In px.
    private const double Radius = 340;
    private const double MostSymbolRadius = 13;
    private const double LeastSymbolRadius = 0.7;

    // How small things may be, as a share of their size at the centre, and still be drawn.
    private const double LeastTile = 0.006;
    private const double LeastGadget = 0.05;

    // Lines are drawn in a few widths, each this share of the one before, so that those of one width make one path.
    private const double WidthRatio = 0.7;

    private readonly CompiledFolder folder;
    private readonly Disk disk;
    private readonly TileNetwork network;
    private readonly Copy[] copies;
    private readonly double symbolRadius;

    private TilingView(CompiledFolder folder, Chambers chambers)
    {
        this.folder = folder;
        disk = new Disk(chambers);
        HashSet<Tile> seen = new(ReferenceEqualityComparer.Instance);
        copies =
        [
            .. disk.Copies(LeastTile).Select(copy => new Copy(
                copy.Tile, copy.Lift, Isometry.Shrinking(disk.CornerOf(copy.Lift, copy.Tile.Corner)),
                    seen.Add(copy.Tile))),
        ];
        network = new TileNetwork(
            folder, chambers, disk, [.. copies.Where(HasGadget).Where(c => c.IsFirst).Select(c => c.Tile)]);
        double smallest =
            chambers.Tiles.DistinctBy(tile => tile.Corner).Min(tile => disk.QubitOf(disk.Centred(tile)).Magnitude);
        symbolRadius = Math.Min(MostSymbolRadius, 0.1 * Radius * smallest);
    }

    /// <summary>Null if the code is not a regular hyperbolic tiling.</summary>
    public static XElement? Of(CompiledFolder folder) =>
        Chambers.Of(folder) is { } chambers ? new TilingView(folder, chambers).Draw(chambers) : null;

    private static bool HasGadget(Copy copy) => copy.Shrinking >= LeastGadget;

    private static Point At(Complex point) => new(Radius * (1 + point.Imaginary), Radius * (1 - point.Real));

    private static string Geodesic(Complex from, Complex to) =>
        Shapes.CurveOn(At(from), At(Isometry.Midpoint(from, to)), At(to));

    private static double Stepped(double shrinking) =>
        Math.Pow(WidthRatio, Math.Round(Math.Log(shrinking, WidthRatio)));

    private XElement Draw(Chambers chambers)
    {
        var figure = new Figure(2 * Radius);
        figure.AddTitle($"{folder.Title} in the Poincaré disk");
        int[] sides = [.. chambers.IsColour ? chambers.Orders : chambers.Orders[..2].Select(order => order / 2)];
        int shown = copies.Count(copy => copy.IsFirst);
        figure.AddNote(
            (chambers.IsColour
                ? $"Faces of {sides[0]}, {sides[1]} and {sides[2]} qubits. "
                : $"The {{{sides[0]},{sides[1]}}} tiling: Z checks of {sides[0]} qubits and X checks of {sides[1]}. ")
            + (shown == chambers.Tiles.Count
                ? $"Each of the {Wording.Count(shown)} polygons is tinted once. The pale ones are repeats."
                : $"Of {Wording.Count(chambers.Tiles.Count)} polygons, {Wording.Count(shown)} are large enough "
                    + "to see. The pale ones are repeats."));
        if (chambers.Tiles.Any(tile => tile.Checks.Count == 0))
        {
            figure.AddNote("A polygon without a gadget is a redundant check that is not measured.");
        }

        HashSet<int> ofMemory = [.. folder.Checks.SelectMany(check => check.Data.Concat(check.Ancillas))];
        if (ofMemory.Count < folder.Qubits.Length)
        {
            figure.AddNote($"Only the {Wording.Count(ofMemory.Count)} qubits of the memory's checks are drawn.");
        }

        figure.AddGap(10);
        string rim = Shapes.Circle(At(0), Radius);
        XElement picture = Markup.Group(
            Markup.Path(rim).Filled(Palette.Wash),
            Polygons(copies.Where(copy => !copy.IsFirst)),
            Gadgets(copies.Where(copy => !copy.IsFirst)),
            Markup.Path(rim).Filled(Palette.Paper).With("fill-opacity", 0.62),
            Polygons(copies.Where(copy => copy.IsFirst)),
            Gadgets(copies.Where(copy => copy.IsFirst)),
            Markup.Path(rim).Stroked(Palette.Soft, 1));
        figure.Add(picture, new Point(2 * Radius, 2 * Radius));
        figure.AddGap(8);
        figure.AddLegend(QubitMarks.Legend([.. folder.Qubits.Where(qubit => ofMemory.Contains(qubit.Index))]));
        figure.AddLegend(Plaquettes.Legend(folder.Checks));
        return figure.ToSvg();
    }

    private IEnumerable<XElement> Polygons(IEnumerable<Copy> some) =>
        from copy in some
        let fill = Palette.Of(copy.Tile.Basis, copy.Tile.Colour)
        group Outline(copy) by (Fill: fill, Size: Stepped(copy.Shrinking)) into alike
        select Markup.Path(alike).Filled(alike.Key.Fill).Stroked(Palette.Outline, Math.Max(0.1, alike.Key.Size));

    private string Outline(Copy copy)
    {
        // In a surface code two chambers in a row have the same qubit.
        Complex[] ring = [.. disk.Ring(copy.Lift, copy.Tile.Corner).Select(disk.QubitOf)];
        Complex[] corners = [.. ring.Where((point, i) => (point - ring[(i + 1) % ring.Length]).Magnitude > 1e-9)];
        return HasGadget(copy)
            ? $"M{Shapes.At(At(corners[^1]))}{string.Concat(corners.Prepend(corners[^1]).Zip(corners, Geodesic))}Z"
            : Shapes.Polygon(corners.Select(At));
    }

    private XElement Gadgets(IEnumerable<Copy> some)
    {
        var parts = some.Where(HasGadget).Select(copy => network.On(copy.Tile, copy.Lift)).ToArray();
        IEnumerable<XElement> couplers =
            from coupler in parts.SelectMany(part => part.Couplers)
            let size = Stepped(Isometry.Shrinking(Isometry.Midpoint(coupler.Item1, coupler.Item2)))
            group $"M{Shapes.At(At(coupler.Item1))}{Geodesic(coupler.Item1, coupler.Item2)}" by size into alike
            select Markup.Path(alike).Stroked(Palette.Coupler, Math.Max(0.15, 0.15 * symbolRadius * alike.Key));
        IEnumerable<XElement> qubits =
            from qubit in parts.SelectMany(part => part.Qubits).DistinctBy(qubit => At(qubit.Value).Rounded(1))
            let size = Isometry.Shrinking(qubit.Value)
            let radius = Math.Max(LeastSymbolRadius, symbolRadius * size)
            group (folder.Qubits[folder.OrdinalOf(qubit.Key)], At(qubit.Value), radius) by Stepped(size) into alike
            select QubitMarks.Of(alike, Math.Max(0.15, 0.09 * symbolRadius * alike.Key));
        return Markup.Group(couplers, qubits);
    }

    /// <param name="Tile">What it is a copy of.</param>
    /// <param name="Lift">One of its chambers.</param>
    /// <param name="Shrinking">Its size, as a share of that at the centre.</param>
    /// <param name="IsFirst">Whether no copy of the tile is nearer the centre.</param>
    private sealed record Copy(Tile Tile, Lift Lift, double Shrinking, bool IsFirst);
}
