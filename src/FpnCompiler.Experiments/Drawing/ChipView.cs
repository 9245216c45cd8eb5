using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing;

/// <summary>The chip: its plaquettes, couplers and qubits, on the whole device if there is one.</summary>
internal sealed class ChipView
{
    // In px.
    private const double Side = 660;
    private const double SideBesideCalibration = 520;
    private const double MostPitch = 52;

    // Couplers are coloured by length. Each band ends at so many pitches.
    private static readonly (double Most, string Colour)[] Bands =
    [
        (Layouts.ShortCoupler, Palette.Coupler), (3, "#8a97a8"), (6, "#58b0b8"), (12, "#e0a030"),
        (double.PositiveInfinity, "#b0307a"),
    ];

    private readonly CompiledFolder folder;

    public ChipView(CompiledFolder folder)
    {
        this.folder = folder;
        bool showsErrors = folder.Device is { } calibrated && DevicePanels.Varies(calibrated);
        IEnumerable<int> shown = folder.Device?.Qubits.Select(qubit => qubit.A) ?? folder.Indices;
        Frame = new Frame(folder.Layout, shown, showsErrors ? SideBesideCalibration : Side, MostPitch);
        DevicePanels? device = folder.Device is { } chip ? new DevicePanels(folder, chip, Frame) : null;
        XElement? plaquettes = Plaquettes.Of(folder, Frame);
        XElement panels = Markup.Group(
            Markup.Group(plaquettes, device?.Ground(), Couplers(), QubitMarks.Of(folder.Qubits, Frame))
                .With("class", "chip"),
            showsErrors ? device!.Calibration().Moved(new Point(Frame.Size.X + Figure.Gap, 0)) : null);
        Point size = Frame.Size with { X = showsErrors ? (2 * Frame.Size.X) + Figure.Gap : Frame.Size.X };

        var figure = new Figure(size.X);
        figure.AddTitle(
            folder.Device is null ? folder.Title : $"{folder.Title} on {folder.Report["target"].AsString()}");
        figure.AddNote($"{Wording.Count(folder.Qubits.Length)} qubits, "
            + $"{Wording.Count(folder.Couplers.Length)} couplers, {Crossings()}.");
        figure.AddNote(FormattableString.Invariant(
            $"Couplers in pitches: mean {folder.Lengths.Mean:0.00}, longest {folder.Lengths.Longest:0.00}."));
        if (folder.Device is not null && folder.Report.Optional("layout")?["kind"].AsString() != "device")
        {
            figure.AddNote("The target does not place its qubits, so these positions are not the device's own.");
        }

        figure.AddGap(4);
        Corner = figure.Add(panels, size);
        figure.AddGap(6);
        figure.AddLegend(QubitMarks.Legend(folder.Qubits));
        IEnumerable<LegendItem> faces = plaquettes is null ? [] : Plaquettes.Legend(folder.Checks);
        figure.AddLegend([.. faces, .. CouplerLegend(), .. device?.Legend() ?? []]);
        if (showsErrors)
        {
            figure.AddGap(6);
            figure.Add(device!.Scales(figure.Width), new Point(figure.Width, ErrorScale.Height));
        }

        Root = figure.ToSvg();
    }

    public XElement Root { get; }

    /// <summary>Where the qubits are within the chip's panel.</summary>
    public Frame Frame { get; }

    /// <summary>Where that panel is within the drawing.</summary>
    public Point Corner { get; }

    /// <summary>
    /// The couplers of each band that has any, the longest first. The legend rounds lengths, and so does this.
    /// </summary>
    private IReadOnlyList<IGrouping<int, DrawnCoupler>> ByLength => field ??=
    [
        .. folder.Couplers
            .GroupBy(c => Array.FindIndex(Bands, band => Math.Round(folder.Layout.Length(c.A, c.B), 2) <= band.Most))
            .OrderByDescending(alike => alike.Key),
    ];

    private string Crossings() =>
        folder.Lengths.Crossings == 1 ? "1 crossing" : $"{Wording.Count(folder.Lengths.Crossings)} crossings";

    private IEnumerable<XElement> Couplers() => ByLength.Select(alike => Markup
        .Path(alike.Select(coupler => Frame.Coupler(coupler.A, coupler.B)))
        .Stroked(Bands[alike.Key].Colour, (alike.Key == 0 ? 1 : 0.65) * Frame.Line));

    private IEnumerable<LegendItem> CouplerLegend()
    {
        string Range(int band) => band == 0 ? FormattableString.Invariant($"≤ {Bands[0].Most} pitches")
            : band == Bands.Length - 1 ? FormattableString.Invariant($"> {Bands[band - 1].Most}")
            : FormattableString.Invariant($"{Bands[band - 1].Most}–{Bands[band].Most}");
        return ByLength.Reverse().Where(_ => ByLength.Any(alike => alike.Key > 0)).Select((alike, i) => new LegendItem(
            Markup.Path(Shapes.Line(new Point(-8, 0), new Point(8, 0))).Stroked(Bands[alike.Key].Colour, 2),
            $"{(i == 0 ? "couplers " : "")}{Range(alike.Key)} ({Wording.Count(alike.Count())})"));
    }
}
