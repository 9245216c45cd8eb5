using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing;

/// <summary>A round as one small picture of the chip for each step, under a time line that is to scale.</summary>
internal static class RoundView
{
    // In px.
    private const double PageWidth = 1000;
    private const double IdealPitch = 17;
    private const double MostPitch = 34;
    private const double LeastPanel = 186;
    private const double MostPanel = 490;
    private const double CaptionHeight = 20;
    private const double CaptionSize = 11;
    private const double BarHeight = 16;
    private const double AxisHeight = 24;

    private const int IdealTicks = 8;

    private static readonly int[] TickMultiples = [1, 2, 5, 10];

    public static XElement Of(CompiledFolder folder, string experiment, DrawnRound[] rounds)
    {
        Point natural = new Frame(folder.Layout, folder.Indices, double.PositiveInfinity, IdealPitch).Size;
        double wanted = Math.Clamp(Math.Max(natural.X, natural.Y), LeastPanel, MostPanel);
        int columns = Math.Max(2, (int)Math.Round(PageWidth / (wanted + Figure.Gap)));
        double panel = ((PageWidth + Figure.Gap) / columns) - Figure.Gap;
        var frame = new Frame(folder.Layout, folder.Indices, panel, MostPitch);
        var cell = new Point(Math.Max(panel, frame.Size.X), frame.Size.Y + CaptionHeight);

        var figure = new Figure((columns * (cell.X + Figure.Gap)) - Figure.Gap);
        XElement ground = QubitMarks.Ground(folder, frame, 0.6 * frame.Radius).With("id", "chip");
        figure.Add(Markup.Element("defs").Holding(ground), default);
        foreach (DrawnRound round in rounds)
        {
            figure.AddTitle($"{folder.Title}: {round.Name}");
            string length = round.Ns is { } ns
                ? $" in {Wording.Count(ns)} ns"
                : ". The folder has no times; compile it again for them";
            figure.AddNote(
                $"Round {round.Number} of {CompiledFolder.NameOf(experiment)}: {round.Steps.Length} steps{length}.");
            if (round.Ns is { } total)
            {
                figure.AddGap(6);
                figure.Add(TimeLine(round, total, figure.Width), new Point(figure.Width, BarHeight + AxisHeight));
            }

            foreach (IEnumerable<(int Index, DrawnStep Step)> row in round.Steps.Index().Chunk(columns))
            {
                IEnumerable<XElement> panels = row.Select((each, column) =>
                    Panel(each.Index + 1, each.Step, frame, cell).Moved(new Point(column * (cell.X + Figure.Gap), 0)));
                figure.Add(Markup.Group(panels), cell with { X = figure.Width });
                figure.AddGap(8);
            }
        }

        figure.AddLegend(
            [.. GateMarks.Legend(rounds.SelectMany(round => round.Steps)), .. QubitMarks.GroundLegend(folder)]);
        return figure.ToSvg();
    }

    private static XElement Panel(int number, DrawnStep step, Frame frame, Point cell) => Markup.Group(
        Markup.Path(Shapes.Rectangle(default, cell.X, CaptionHeight - 2)).Filled(Palette.Wash),
        Markup.Text($"{number} {step.Name}", new Point(4, (CaptionHeight / 2) - 1), CaptionSize, "start")
            .With("font-weight", "bold"),
        Markup.Text(step.Span, new Point(cell.X - 4, (CaptionHeight / 2) - 1), CaptionSize - 1, "end")
            .Filled(Palette.Soft),
        Markup.Group(
            Markup.Element("use").Holding(new XAttribute(Markup.Links + "href", "#chip")), GateMarks.Of(step, frame))
            .Moved(new Point((cell.X - frame.Size.X) / 2, CaptionHeight)));

    private static XElement TimeLine(DrawnRound round, double totalNs, double width)
    {
        const double NumberSize = 10;
        double scale = width / totalNs;
        XElement line = Markup.Group();
        foreach ((int index, DrawnStep step) in round.Steps.Index())
        {
            (double left, double length) = (scale * step.StartNs!.Value, scale * step.Ns!.Value);
            string fill = step.Gates.Length == 0 ? Palette.Faint : Palette.Of(step.Purpose);
            line.Add(Markup.Path(Shapes.Rectangle(new Point(left, 0), length, BarHeight))
                .Filled(fill).Stroked(Palette.Paper, Math.Min(1, length / 4)));
            if (TextFit.Width($"{index + 1}", NumberSize) + 2 < length)
            {
                line.Add(Markup.Text($"{index + 1}", new Point(left + (length / 2), BarHeight / 2), NumberSize)
                    .Filled(Palette.On(fill)));
            }
        }

        double power = Math.Pow(10, Math.Floor(Math.Log10(totalNs / IdealTicks)));
        double spacing = power * TickMultiples.First(multiple => totalNs / (multiple * power) <= IdealTicks + 2);

        // The last label must end within the drawing.
        for (int tick = 0; scale * spacing * tick < width - 30; tick++)
        {
            double x = scale * spacing * tick;
            line.Add(Markup.Path(Shapes.Line(new Point(x, BarHeight), new Point(x, BarHeight + 4)))
                .Stroked(Palette.Soft, 0.8));
            string label = tick == 0 ? "0 ns" : Wording.Number(spacing * tick);
            line.Add(Markup.Text(label, new Point(x, BarHeight + 11), NumberSize, tick == 0 ? "start" : "middle")
                .Filled(Palette.Soft));
        }

        return line;
    }
}
