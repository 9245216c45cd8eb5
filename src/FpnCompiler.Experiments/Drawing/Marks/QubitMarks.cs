using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>Qubits, with a shape for the role and a colour for the bases that they serve.</summary>
internal static class QubitMarks
{
    /// <summary>In px. A smaller symbol has no room for text.</summary>
    public const double LeastRadiusForText = 7.5;

    private const double SwatchRadius = 5.5;

    public static XElement Of(
        IEnumerable<(DrawnQubit Qubit, Point At, double Radius)> qubits, double outline) => Markup.Group(
        qubits.GroupBy(each => Palette.Of(each.Qubit)).Select(alike => Markup
            .Path(alike.Select(each => Shapes.Symbol(each.Qubit.Role, each.At, each.Radius)))
            .Filled(alike.Key).Stroked(Palette.Ink, outline)));

    /// <summary>With their numbers, if there is room.</summary>
    public static XElement Of(DrawnQubit[] qubits, Frame frame)
    {
        IEnumerable<XElement> numbers = qubits.Where(_ => frame.Radius >= LeastRadiusForText).Select(qubit =>
            Number(qubit.Index, frame).Filled(Palette.On(Palette.Of(qubit))));
        return Markup.Group(
            Of(qubits.Select(qubit => (qubit, frame[qubit.Index], frame.Radius)), 0.55 * frame.Line), numbers);
    }

    /// <summary>The chip in grey, as the ground for gates or faults.</summary>
    public static XElement Ground(CompiledFolder folder, Frame frame, double radius) => Markup.Group(
        Markup.Path(folder.Couplers.Select(coupler => frame.Coupler(coupler.A, coupler.B)))
            .Stroked(folder.Lengths.Mean > Layouts.ShortCoupler ? Palette.Wash : Palette.Faint, 0.8 * frame.Line),
        folder.Qubits.GroupBy(qubit => qubit.Role == QubitRole.Data).Select(alike => Markup
            .Path(alike.Select(qubit => Shapes.Symbol(qubit.Role, frame[qubit.Index], radius)))
            .Filled(alike.Key ? Palette.Paper : Palette.Faint)
            .Stroked(alike.Key ? Palette.Outline : Palette.Faint, 0.6 * frame.Line)));

    public static IEnumerable<LegendItem> GroundLegend(CompiledFolder folder) =>
        folder.Qubits.Select(qubit => qubit.Role).Distinct().Order().Select(role => new LegendItem(
            Markup.Path(Shapes.Symbol(role, default, SwatchRadius - 1))
                .Filled(role == QubitRole.Data ? Palette.Paper : Palette.Faint)
                .Stroked(Palette.Outline, role == QubitRole.Data ? 1 : 0),
            Name(role)));

    public static XElement Number(int qubit, Frame frame) =>
        Markup.Text($"{qubit}", frame[qubit], (qubit < 100 ? 0.85 : 0.72) * frame.Radius);

    /// <summary>Each qubit counts once, so the entries of a role add up to its count in report.json.</summary>
    public static IEnumerable<LegendItem> Legend(DrawnQubit[] qubits) =>
        from qubit in qubits
        group qubit by (qubit.Role, qubit.Serves) into alike
        orderby alike.Key
        let bases = alike.Key.Serves switch { Serves.None => "", Serves.X => "X ", Serves.Z => "Z ", _ => "X and Z " }
        select new LegendItem(
            Of([(alike.First(), default, SwatchRadius)], outline: 0.9),
            $"{bases}{Name(alike.Key.Role)} ({Wording.Count(alike.Count())})");

    public static string Name(QubitRole role) => role.ToString().ToLowerInvariant();
}
