using System.Xml.Linq;
using FpnCompiler.Experiments.Pictures;
using static FpnCompiler.Experiments.Pictures.Markup;

namespace FpnCompiler.Experiments.Plots;

/// <summary>The frame of a plot, with its ticks and its data.</summary>
internal sealed class PlotArea
{
    /// <summary>The size of tick labels and axis titles.</summary>
    public const double FontSize = 15;

    private const double Height = 300;
    private const double Inset = 16;
    private const double LabelGap = 6;

    // Counts such as distances are drawn on a linear axis, unless the largest is more than this times the least.
    private const double WidestLinearRatio = 30;

    private readonly IReadOnlyList<Curve> curves;
    private readonly Scale across;
    private readonly Scale up;
    private readonly Tick[] xTicks;
    private readonly Tick[] yTicks;
    private readonly double[] shifts;

    /// <summary>Lays the frame out, so that it and its labels lie between left and right.</summary>
    public PlotArea(IReadOnlyList<Curve> curves, double left, double top, double right)
    {
        this.curves = curves;
        (double X, ErrorRate Rate)[] points = [.. curves.SelectMany(curve => curve.Points)];
        double[] rates =
        [
            .. points.SelectMany(point => new[] { point.Rate.Low, point.Rate.Value, point.Rate.High })
                .Where(rate => rate > 0 && double.IsFinite(rate)).DefaultIfEmpty(1),
        ];
        double arrowRoom = points.Any(point => point.Rate.Value == 0) ? CurveStyle.ArrowLength - LabelGap : 0;
        double bottom = top + Height;
        up = Scale.Spanning(rates, isLog: true, bottom - Inset - arrowRoom, top + Inset).Extended(bottom, top);
        yTicks = Ticks.Major(up, counts: null, _ => 1.6 * FontSize, ceiling: Math.Max(1, rates.Max()));
        left += yTicks.Select(tick => tick.Width(FontSize)).DefaultIfEmpty().Max() + LabelGap;

        double[] xs = [.. points.Select(point => point.X).Distinct().Order()];
        double[]? counts = xs.All(double.IsInteger) ? xs : null;
        bool isLog = xs[0] > 0 && (counts is null || xs[^1] > WidestLinearRatio * xs[0]);
        Scale unshifted = Scale.Spanning(xs, isLog, left + Inset, right - Inset);
        shifts = Dodge.Shifts([.. points.Select(point => MarkOf(unshifted.Position(point.X), point.Rate))]);

        // The outermost marks, shifted, must stay in the frame, and the last label on the page.
        double[] shifted = [.. points.Zip(shifts, (point, shift) => unshifted.Position(point.X) + shift)];
        double first = unshifted.From + Math.Max(0, unshifted.From - shifted.Min());
        double last = unshifted.To - Math.Max(0, shifted.Max() - unshifted.To);
        double narrowing = 0, overhang;
        do
        {
            across = Scale.Spanning(xs, isLog, first, last - narrowing).Extended(left, right - narrowing);
            xTicks = Ticks.Major(across, counts, tick => tick.Width(FontSize) + LabelGap, double.MaxValue);
            overhang = xTicks is [.., Tick end] ? across.Position(end.Value) + (end.Width(FontSize) / 2) - right : 0;
            narrowing += Math.Ceiling(overhang);
        }
        while (overhang > 0);
        xTicks = Array.FindAll(xTicks, tick => across.Position(tick.Value) >= tick.Width(FontSize) / 2);
    }

    public (double X, double Y) Centre => ((across.From + across.To) / 2, (up.From + up.To) / 2);

    /// <summary>The baseline of the labels under the frame.</summary>
    public double Bottom => up.From + LabelGap + FontSize;

    /// <summary>Whether any mark is drawn beside its x.</summary>
    public bool HasShifts => shifts.Any(shift => shift != 0);

    public XElement Draw() => Element("g").Holding(Frame(), Labels(), Data());

    // A label and its exponent meet at x in any font. Svg.Skia misplaces a raised tspan unless text is flush left.
    private static XElement Label(double x, double y, Tick tick)
    {
        XElement exponent = Element(
            "text", ("x", x), ("y", y - (0.4 * FontSize)), ("font-size", Tick.ExponentSize * FontSize));
        return Element("g").Holding(
            Element("text", ("x", x), ("y", y), ("text-anchor", "end")).Holding(tick.Text),
            tick.Exponent.Length == 0 ? null : exponent.Holding(tick.Exponent));
    }

    // A lower end of 0 lies below any logarithmic axis.
    private double Y(double rate) => rate > 0 ? Math.Max(up.Position(rate), up.To) : up.From;

    private Mark MarkOf(double x, ErrorRate rate) => rate.Value == 0
        ? new(x, Y(rate.High), Y(rate.High), Y(rate.High) + CurveStyle.ArrowLength, IsBound: true)
        : new(x, Y(rate.Value), Y(rate.High), Y(rate.Low), IsBound: false);

    private XElement[] Frame()
    {
        const double MajorLength = 6, MinorLength = 3;
        (double left, double right, double bottom, double top) = (across.From, across.To, up.From, up.To);
        double[] xs = [.. xTicks.Select(tick => across.Position(tick.Value))];
        double[] ys = [.. yTicks.Select(tick => up.Position(tick.Value))];
        return
        [
            Element("g", ("class", "grid"), ("stroke", "#E2E2E2"), ("stroke-width", 0.8))
                .Holding(xs.Select(x => Line(x, top, x, bottom)), ys.Select(y => Line(left, y, right, y))),
            Element("g", ("class", "frame"), ("stroke", "black"), ("fill", "none")).Holding(
                Element("rect", ("x", left), ("y", top), ("width", right - left), ("height", Height)),
                TickMarks(xs, ys, MajorLength),
                TickMarks(Minor(across), Minor(up), MinorLength)),
        ];

        static IEnumerable<double> Minor(Scale scale) => Ticks.Minor(scale).Select(scale.Position);

        IEnumerable<XElement> TickMarks(IEnumerable<double> atX, IEnumerable<double> atY, double length) =>
        [
            .. atX.SelectMany(x => new[] { Line(x, bottom, x, bottom - length), Line(x, top, x, top + length) }),
            .. atY.SelectMany(y => new[] { Line(left, y, left + length, y), Line(right, y, right - length, y) }),
        ];
    }

    private XElement[] Labels()
    {
        double widestExponent = yTicks.Select(tick => tick.ExponentWidth(FontSize)).DefaultIfEmpty().Max();
        double yJoint = across.From - LabelGap - widestExponent;
        return
        [
            Element("g", ("class", "x-ticks")).Holding(xTicks.Select(Centred)),
            Element("g", ("class", "y-ticks"))
                .Holding(yTicks.Select(tick => Label(yJoint, up.Position(tick.Value) + (0.35 * FontSize), tick))),
        ];

        XElement Centred(Tick tick)
        {
            double x = across.Position(tick.Value);
            double pastMiddle = TextFit.UsualShare * ((tick.Width(FontSize) / 2) - tick.ExponentWidth(FontSize));
            return tick.Exponent.Length > 0
                ? Label(x + pastMiddle, Bottom, tick)
                : Element("g", ("text-anchor", "middle")).Holding(OnBaseline(x, Bottom, tick.Text));
        }
    }

    // Lines go through the true values, so that a shift moves no crossing. No line or bar covers a marker.
    private XElement Data()
    {
        List<XElement> lines = [], bars = [], markers = [];
        foreach ((int index, Curve curve) in curves.Index())
        {
            var style = new CurveStyle(curve, index);
            List<List<(double X, double Y)>> runs = [[]];
            foreach ((double value, ErrorRate rate) in curve.Points)
            {
                double x = across.Position(value) + shifts[markers.Count];
                markers.Add(style.Marker(x, Y(rate.Value == 0 ? rate.High : rate.Value)));
                if (rate.Value == 0)
                {
                    // A line across a bound could pass above it.
                    runs.Add([]);
                    bars.Add(style.Arrow(x, Y(rate.High)));
                    continue;
                }

                runs[^1].Add((across.Position(value), Y(rate.Value)));
                if (Y(rate.Low) - Y(rate.High) > 1.5 * CurveStyle.MarkerRadius)
                {
                    bars.Add(style.Bar(x, Y(rate.High), Y(rate.Low)));
                }
            }

            lines.AddRange(runs.Where(run => run.Count > 1 && !curve.Unjoined).Select(style.Line));
        }

        return Element("g", ("class", "data")).Holding(lines, bars, markers);
    }
}
