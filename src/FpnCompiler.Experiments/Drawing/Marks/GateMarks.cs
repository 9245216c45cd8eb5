using System.Xml.Linq;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>The operations of a step, on the chip.</summary>
internal static class GateMarks
{
    // In px.
    private const double LeastRadiusForLetters = 4.5;
    private const double SwatchRadius = 6;

    private static readonly (Point, Point, string) SampleWire =
        (new(-7, 0), new(6, 0), Shapes.Line(new(-7, 0), new(6, 0)));

    public static XElement Of(DrawnStep step, Frame frame) => Markup.Group(
        step.Gates.Select(line => line.Gate.Arity == 2 ? OnPairs(line, step.Name, frame) : OnQubits(line, frame)));

    public static IEnumerable<LegendItem> Legend(IEnumerable<DrawnStep> steps) =>
        from step in steps
        from line in step.Gates
        let purpose = DrawnStep.PurposeOf(line.Gate)
        group line.Gate by (purpose, Name: purpose == StepPurpose.TwoQubit ? step.Name : "") into alike
        orderby alike.Key.purpose
        select alike.Key.purpose switch
        {
            StepPurpose.TwoQubit => new LegendItem(
                Pairs(alike.Key.Name, [SampleWire], 4.2),
                alike.Key.Name == "CZ" ? "CZ" : $"{alike.Key.Name}, from the dot"),
            StepPurpose.Measure => Swatch(alike.First(), "measurement"),
            StepPurpose.Reset => Swatch(alike.First(), "reset"),
            _ => new LegendItem(Boxes(StepPurpose.OneQubit, "", [default], SwatchRadius), "one-qubit gate"),
        };

    private static LegendItem Swatch(Gate gate, string label) =>
        new(Boxes(DrawnStep.PurposeOf(gate), gate.Name, [default], SwatchRadius), label);

    private static XElement OnQubits(Instruction line, Frame frame) => Boxes(
        DrawnStep.PurposeOf(line.Gate),
        line.Gate.Name.Length == 1 ? line.Gate.Name : "",
        [.. line.Targets.Select(target => frame[target.Value])],
        1.2 * frame.Radius);

    private static XElement OnPairs(Instruction line, string gate, Frame frame) => Pairs(
        gate,
        [
            .. line.Targets.Select(target => target.Value).Chunk(2)
                .Select(pair => (frame[pair[0]], frame[pair[1]], frame.Coupler(pair[0], pair[1]))),
        ],
        frame.Radius);

    private static XElement Boxes(StepPurpose purpose, string letter, Point[] centres, double radius)
    {
        string fill = Palette.Of(purpose);
        bool hasLetters = letter != "" && radius >= LeastRadiusForLetters;
        return Markup.Group(
            Markup.Path(centres.Select(centre => Shapes.Square(centre, radius))).Filled(fill),
            Markup.Group(centres.Where(_ => hasLetters).Select(centre => Markup.Text(letter, centre, 1.5 * radius)))
                .Filled(Palette.On(fill)));
    }

    /// <summary>A dot on each control, and a circle on each target, which for a CX is crossed.</summary>
    private static XElement Pairs(string gate, (Point First, Point Second, string Wire)[] pairs, double radius)
    {
        string colour = Palette.Of(StepPurpose.TwoQubit);
        double width = Math.Max(0.5, 0.25 * radius);
        bool hasTarget = gate != "CZ";
        IEnumerable<Point> dots =
            pairs.SelectMany(pair => hasTarget ? new[] { pair.First } : [pair.First, pair.Second]);
        Point[] targets = hasTarget ? [.. pairs.Select(pair => pair.Second)] : [];
        return Markup.Group(
            Markup.Path(pairs.Select(pair => pair.Wire)).Stroked(colour, width),
            Markup.Path(dots.Select(dot => Shapes.Circle(dot, 0.75 * radius))).Filled(colour),
            Markup.Path(targets.Select(target => Shapes.Circle(target, radius))).Filled(Palette.Paper)
                .Stroked(colour, 0.8 * width),
            Markup.Path(targets.Where(_ => gate == "CX").Select(target => Shapes.Cross(target, new Point(radius, 0))))
                .Stroked(colour, 0.8 * width));
    }
}
