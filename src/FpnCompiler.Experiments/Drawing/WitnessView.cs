using System.Xml.Linq;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Geometry;

namespace FpnCompiler.Experiments.Drawing;

/// <summary>A witness: its faults numbered on the chip, and each on a time line of the experiment.</summary>
internal static class WitnessView
{
    // In px.
    private const double Side = 560;
    private const double MostPitch = 52;
    private const double RowHeight = 21;
    private const double BadgeRadius = 7.5;
    private const double LeastMarkRadius = 7;
    private const double LeastTrack = 200;
    private const double LabelSize = 10;

    // A fault at the very end of a round is drawn within it.
    private const double LatestShare = 0.9;

    // A longer experiment shows only the rounds that are struck, and labels some of them.
    private const int MostRounds = 12;

    public static XElement Of(CompiledFolder folder, DrawnWitness witness)
    {
        var frame = new Frame(folder.Layout, folder.Indices, Side, MostPitch);
        double whatLeft =
            (3 * BadgeRadius) + witness.Faults.Max(fault => TextFit.Width(fault.When, Figure.TextSize)) + 6;
        double trackLeft = whatLeft + witness.Faults.Max(fault => TextFit.Width(fault.What, Figure.TextSize)) + 6;
        var margin = new Point(2 * BadgeRadius, 2 * BadgeRadius);
        var figure = new Figure(Math.Max(frame.Size.X + (2 * margin.X), trackLeft + LeastTrack));
        figure.AddTitle($"{folder.Title}: a logical error of {CompiledFolder.NameOf(witness.Experiment)}");
        figure.AddNote(
            (witness.Faults.Length == 1 ? "This fault flips" : $"Together these {witness.Faults.Length} faults flip")
            + " a logical observable and no detector. "
            + (witness.IsProven ? "It is proven that no fewer do." : "No fewer were found, but that is not proven."));
        XElement chip = Markup.Group(
            Plaquettes.Of(folder, frame)?.With("opacity", 0.55),
            QubitMarks.Ground(folder, frame, frame.Radius),
            Markup.Group(folder.Indices.Where(_ => frame.Radius >= QubitMarks.LeastRadiusForText)
                .Select(qubit => QubitMarks.Number(qubit, frame))).Filled(Palette.Soft),
            Strikes(witness, frame));
        figure.Add(chip.Moved(margin), frame.Size + (2 * margin));
        figure.AddLegend(Legend(witness).Concat(QubitMarks.GroundLegend(folder)));
        figure.AddGap(8);
        figure.Add(
            Markup.Group(Tracks(witness, trackLeft, figure.Width - BadgeRadius), Rows(witness, whatLeft)),
            new Point(figure.Width, (witness.Faults.Length + 1) * RowHeight));
        return figure.ToSvg();
    }

    private static IEnumerable<LegendItem> Legend(DrawnWitness witness) =>
        from letter in witness.Faults.SelectMany(fault => fault.Errors).Select(error => error.Letter).Distinct().Order()
        select new LegendItem(
            Strike($"{letter}", default, LeastMarkRadius), letter == 'M' ? "wrong result" : $"{letter} error");

    private static XElement Strikes(DrawnWitness witness, Frame frame)
    {
        double radius = Math.Max(1.1 * frame.Radius, LeastMarkRadius);
        IEnumerable<string> wires = witness.Faults.Where(fault => fault.Qubits.Length == 2)
            .Select(fault => frame.Coupler(fault.Qubits[0], fault.Qubits[1]));
        string Label(IGrouping<int, char> letters) =>
            string.Concat(letters.Distinct()) + (frame.Radius >= QubitMarks.LeastRadiusForText ? $"{letters.Key}" : "");
        IEnumerable<XElement> errors = witness.Faults.SelectMany(fault => fault.Errors)
            .GroupBy(error => error.Qubit, error => error.Letter)
            .Select(letters => Strike(Label(letters), frame[letters.Key], radius));

        // Each number goes on the side of its qubit that is farthest from the marks so far.
        List<Point> taken = [.. witness.Faults.SelectMany(fault => fault.Qubits).Select(qubit => frame[qubit])];
        List<XElement> badges = [];
        foreach ((int index, DrawnFault fault) in witness.Faults.Index())
        {
            Point at = frame[fault.Errors[0].Qubit];
            Point beside = Enumerable.Range(0, 8)
                .Select(side => at + Point.Polar(radius + BadgeRadius + 4, (side - 1) * Math.PI / 4))
                .MaxBy(place =>
                    Math.Round(taken.Where(mark => mark != at).Select(place.DistanceTo).Append(4 * radius).Min()));
            taken.Add(beside);
            badges.Add(Badge(index, beside));
        }

        return Markup.Group(Markup.Path(wires).Stroked(Palette.Alarm, Math.Max(2, 1.8 * frame.Line)), errors, badges);
    }

    /// <summary>A label such as X12 on a red ground, which widens to hold it.</summary>
    private static XElement Strike(string label, Point at, double radius)
    {
        double size = Math.Max(LabelSize - 1, 0.85 * radius);
        var overhang = new Point(Math.Max(0.01, (TextFit.Width(label, size) / 2) - (0.8 * radius)), 0);
        return Markup.Group(
            Markup.Path(Shapes.Line(at - overhang, at + overhang)).Stroked(Palette.Alarm, 2 * radius),
            Markup.Text(label, at, size).Filled(Palette.Paper).With("font-weight", "bold"));
    }

    private static XElement Badge(int index, Point at) => Markup.Group(
        Markup.Path(Shapes.Circle(at, BadgeRadius)).Filled(Palette.Ink),
        Markup.Text($"{index + 1}", at, index < 99 ? LabelSize : 7).Filled(Palette.Paper));

    private static double RowMiddle(int index) => (index + 1.5) * RowHeight;

    private static IEnumerable<XElement> Rows(
        DrawnWitness witness, double whatLeft) => witness.Faults.Select((fault, i) =>
        Markup.Group(
            Badge(i, new Point(BadgeRadius + 1, RowMiddle(i))),
            Markup.Text(fault.When, new Point(3 * BadgeRadius, RowMiddle(i)), Figure.TextSize, "start")
                .Filled(Palette.Soft),
            Markup.Text(fault.What, new Point(whatLeft, RowMiddle(i)), Figure.TextSize, "start")));

    private static XElement Tracks(DrawnWitness witness, double left, double right)
    {
        (int first, int last) = witness.Rounds <= MostRounds
            ? (0, witness.Rounds - 1)
            : (witness.Faults.Min(fault => fault.Round), witness.Faults.Max(fault => fault.Round));
        double width = (right - left) / (last - first + 1);
        int stride = (int)Math.Ceiling((TextFit.Width($"{last}", LabelSize) + 4) / width);
        XElement tracks = Markup.Group(
            Markup.Text("round", new Point(left - 4, RowHeight / 2), LabelSize, "end").Filled(Palette.Soft));
        for (int round = first; round <= last; round += stride)
        {
            double x = left + ((round - first) * width);
            double span = width * Math.Min(stride, last + 1 - round);
            tracks.Add(Markup.Path(Shapes.Rectangle(new Point(x, RowHeight), span, witness.Faults.Length * RowHeight))
                .Filled(Palette.Wash).Stroked(Palette.Paper, 1.5));
            tracks.Add(
                Markup.Text($"{round}", new Point(x + (width / 2), RowHeight / 2), LabelSize).Filled(Palette.Soft));
        }

        double XOf(DrawnFault fault) => left + ((fault.Round - first + Math.Min(fault.Share, LatestShare)) * width);
        IEnumerable<string> dots =
            witness.Faults.Select((fault, i) => Shapes.Circle(new Point(XOf(fault), RowMiddle(i)), 4));
        tracks.Add(Markup.Path(dots).Filled(Palette.Alarm));
        return tracks;
    }
}
