using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing;

/// <summary>The whole of an existing chip: as the ground of a patch, and with its calibration.</summary>
internal sealed class DevicePanels(CompiledFolder folder, WholeChip chip, Frame frame)
{
    private readonly ErrorScale gateErrors = new(chip.Couplers.Select(coupler => coupler.Error).OfType<double>());
    private readonly ErrorScale readoutErrors = new(chip.Qubits.Select(qubit => qubit.Error).OfType<double>());

    /// <summary>Whether any part has another error than the rest of its kind.</summary>
    public static bool Varies(WholeChip chip) => new[] { chip.Qubits, chip.Couplers }
        .Any(parts => parts.Select(part => part.Error).OfType<double>().Distinct().Skip(1).Any());

    /// <summary>The working parts in grey, and the dead ones.</summary>
    public XElement Ground() => Markup.Group(
        Markup.Path(Working(chip.Couplers).Select(Wire)).Stroked(Palette.Faint, frame.Line),
        DeadCouplers(),
        Markup.Path(Working(chip.Qubits).Select(qubit => Shapes.Circle(frame[qubit.A], 0.6 * frame.Radius)))
            .Filled(Palette.Faint),
        DeadQubits());

    /// <summary>Each part in the colour of its error, with a grey band under the patch.</summary>
    public XElement Calibration()
    {
        IEnumerable<string> patch = folder.Couplers.Select(coupler => frame.Coupler(coupler.A, coupler.B));
        IEnumerable<XElement> couplers = Working(chip.Couplers).GroupBy(part => gateErrors.ColourOf(part.Error ?? 0))
            .Select(alike => Markup.Path(alike.Select(Wire)).Stroked(alike.Key, 0.9 * frame.Radius));
        IEnumerable<XElement> qubits = Working(chip.Qubits).GroupBy(part => readoutErrors.ColourOf(part.Error ?? 0))
            .Select(alike => Markup.Path(alike.Select(qubit => Shapes.Circle(frame[qubit.A], frame.Radius)))
                .Filled(alike.Key).Stroked(Palette.Soft, 0.4 * frame.Line));
        return Markup.Group(
            Markup.Path(patch).Stroked(Palette.Faint, 3.4 * frame.Radius),
            couplers, DeadCouplers(), qubits, DeadQubits());
    }

    /// <summary>The two colour bars, side by side.</summary>
    public XElement Scales(double width) => Markup.Group(
        gateErrors.Bar("coupler: two-qubit error", (width - Figure.Gap) / 2),
        readoutErrors.Bar("qubit: readout error", (width - Figure.Gap) / 2)
            .Moved(new Point((width + Figure.Gap) / 2, 0)));

    public IEnumerable<LegendItem> Legend()
    {
        string Count(IEnumerable<ChipPart> parts) => Wording.Count(parts.Count());
        yield return new(
            Markup.Path(Shapes.Circle(default, 3.5)).Filled(Palette.Faint),
            $"unused ({Count(Working(chip.Qubits).Where(qubit => !folder.Has(qubit.A)))})");
        if (Dead(chip.Qubits).Any())
        {
            yield return new(Crosses([default], 4, 1.8), $"dead qubit ({Count(Dead(chip.Qubits))})");
        }

        if (Dead(chip.Couplers).Any())
        {
            yield return new(
                Dashes([Shapes.Line(new(-8, 0), new(8, 0))], 1.5), $"dead coupler ({Count(Dead(chip.Couplers))})");
        }

        if (Varies(chip))
        {
            yield return new(
                Markup.Path(Shapes.Line(new(-4, 0), new(4, 0))).Stroked(Palette.Faint, 11), "the patch, on the right");
        }
    }

    private static IEnumerable<ChipPart> Working(ChipPart[] parts) => parts.Where(part => !part.IsDead);

    private static IEnumerable<ChipPart> Dead(ChipPart[] parts) => parts.Where(part => part.IsDead);

    private static XElement Crosses(IEnumerable<Point> centres, double arm, double width) =>
        Markup.Path(centres.Select(centre => Shapes.Cross(centre, new Point(arm, arm)))).Stroked(Palette.Alarm, width);

    private static XElement Dashes(IEnumerable<string> wires, double width) => Markup.Path(wires)
        .Stroked(Palette.Alarm, width)
        .With("stroke-dasharray", $"{Markup.Number(0.6 * width)} {Markup.Number(2.2 * width)}");

    private string Wire(ChipPart coupler) => frame.Coupler(coupler.A, coupler.B);

    private XElement DeadCouplers() => Dashes(Dead(chip.Couplers).Select(Wire), frame.Line);

    private XElement DeadQubits() =>
        Crosses(Dead(chip.Qubits).Select(qubit => frame[qubit.A]), 0.8 * frame.Radius, 1.5 * frame.Line);
}
