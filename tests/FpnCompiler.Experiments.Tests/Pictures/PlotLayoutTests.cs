using System.Text.RegularExpressions;
using System.Xml.Linq;
using CsCheck;
using FpnCompiler.Experiments.Pictures;
using SkiaSharp;

namespace FpnCompiler.Experiments.Tests.Pictures;

/// <summary>Reads plots as a person would: values from the axes, and text from the drawn picture.</summary>
public class PlotLayoutTests
{
    private static readonly Gen<double[]> Values = Gen.OneOf<double[]>(
        from least in Gen.Double[-25, 3]
        from decades in Gen.OneOf(1e-7, 1e-3, 0.05, 0.3, 0.9, 1.5, 3, 8, 25)
        from shares in Gen.Double[0, 1].Array[1, 5]
        select shares.Select(share => Math.Pow(10, least + (share * decades))).ToArray(),
        from most in Gen.OneOf(3, 30, 5000, int.MaxValue)
        from counts in Gen.Int[0, most].Array[1, 5]
        select counts.Select(count => (double)count).ToArray(),
        from size in Gen.OneOf(1e-12, 1e-3, 1, 1e12)
        from shares in Gen.Int[-100, 100].Array[1, 5]
        select shares.Select(share => share * size / 7).ToArray());

    [Fact]
    public void AnAxisHasOneFormOfLabelAndGivesPointsTheirValues() => Gen.Select(Values, Gen.Double[0.01, 30]).ForAll(
        each =>
        {
            double[] xs = [.. each.Item1.Distinct().Order()];
            double[] rates = [.. xs.Select((_, i) => Math.Pow(10, -each.Item2 * (i + 1) / xs.Length))];
            XElement svg = Draw(new Curve("a", [.. xs.Zip(rates, (x, rate) => (x, new ErrorRate(rate, rate, rate)))]));
            XElement[] markers = [.. Class(svg, "data").Single().Descendants(svg.Name.Namespace + "circle")];
            AssertReadable(svg, "y", rates, markers.Select(m => Number(m, "cy")));
            if (xs.Length > 1 && !svg.Value.Contains("shifted"))
            {
                AssertReadable(svg, "x", xs, markers.Select(m => Number(m, "cx")));
            }
        },
        300);

    [Theory]
    [InlineData(new[] { 1e-4, 1e-2 }, "10−4 10−3 10−2")]
    [InlineData(new[] { 1e-3, 1e-2 }, "1×10−3 2×10−3 5×10−3 1×10−2")]
    [InlineData(new[] { 0.009, 0.011 }, "9.0×10−3 1.0×10−2 1.1×10−2")]
    [InlineData(new[] { 3.0, 5, 7 }, "3 5 7")]
    [InlineData(new[] { 9.0, 2000 }, "10 100 1000")]
    [InlineData(new[] { -0.5, 1 }, "−0.5 0.0 0.5 1.0")]
    public void TicksAreRound(double[] xs, string labels) => Assert.Equal(
        labels.Split(' '),
        Class(Draw(new Curve("a", [.. xs.Select(x => (x, ErrorRate.Of(5, 100)))])), "x-ticks")
            .Elements().Select(t => t.Value));

    [Theory]
    [InlineData(0, 8.4)]
    [InlineData(3, 5.9)]
    public void EqualRatesAtOneXAreSetSideBySide(int failures, double apart)
    {
        ErrorRate rate = ErrorRate.Of(failures, 1000);
        XElement svg = Draw([.. Enumerable.Range(0, 8).Select(i => new Curve($"{i}", [(0.001, rate), (0.01, rate)]))]);
        XElement frame = Class(svg, "frame").Elements().First();
        double[] xs =
            [.. Class(svg, failures == 0 ? "bound" : "bar").Select(g => Number(g.Elements().First(), "x1")).Order()];
        Assert.Equal(16, xs.Length);
        Assert.All(xs.Zip(xs.Skip(1)), pair => Assert.True(pair.Second - pair.First > apart));
        Assert.All(xs, x => Assert.InRange(x - Number(frame, "x"), 5, Number(frame, "width") - 5));
        Assert.Contains("shifted sideways", svg.Value);
        Assert.Equal(failures == 0, svg.Value.Contains("upper bounds"));

        // Shifts must not move the lines, whose crossings are read as thresholds.
        IEnumerable<XElement> lines = Class(Class(svg, "data").Single(), "curve").Elements();
        Assert.Equal(failures == 0 ? 0 : 1, lines.DistinctBy(line => (string?)line.Attribute("points")).Count());
    }

    [Fact]
    public void NoLineCrossesABound()
    {
        ErrorRate some = ErrorRate.Of(50, 100);
        XElement svg = Draw(new Curve("a", [(1, some), (2, ErrorRate.Of(0, 100)), (3, some)]));
        Assert.Empty(Class(Class(svg, "data").Single(), "curve"));
    }

    /// <summary>The picture is widened to show any ink beyond its edges, and its text is enlarged a little.</summary>
    [Fact]
    public void LongNamesAreWholeAndInsideThePicture()
    {
        string[] names = [new('W', 150), string.Join(' ', Enumerable.Repeat("mmm ЖШ@", 20)), new('0', 90)];
        ErrorRate rate = ErrorRate.Of(1, 9);
        Curve[] curves = [.. names.Select(name => new Curve(name, [(1.00001e-9, rate), (1.00002e-9, rate)]))];
        var svg = XElement.Parse(ErrorRatePlot.ToSvg(curves, new PlotOptions { Title = names[0], X = names[1] }));
        Assert.Equal(string.Concat(names).Replace(" ", ""), Class(svg, "legend").Single().Value.Replace(" ", ""));

        const int Border = 40;
        int width = (int)svg.Attribute("width")! + (2 * Border);
        int height = (int)svg.Attribute("height")! + (2 * Border);
        svg.SetAttributeValue("viewBox", $"-{Border} -{Border} {width} {height}");
        svg.SetAttributeValue("width", width / 6.25);
        svg.SetAttributeValue("height", height / 6.25);
        foreach (XAttribute size in svg.Descendants().Attributes("font-size"))
        {
            size.SetValue(1.03 * (double)size);
        }

        using var picture = SKBitmap.Decode(SvgConverter.ToPng(svg.ToString()));
        (int X, int Y)[] ink = [.. picture.Pixels.Index().Where(pixel => pixel.Item.Red < 128)
            .Select(pixel => (pixel.Index % picture.Width, pixel.Index / picture.Width))];
        Assert.InRange(ink.Min(dot => dot.X), Border, 2 * Border);
        Assert.InRange(ink.Max(dot => dot.X), width - (2 * Border), width - Border);
        Assert.InRange(ink.Min(dot => dot.Y), Border, 2 * Border);
        Assert.InRange(ink.Max(dot => dot.Y), height - (2 * Border), height - Border);
    }

    [Fact]
    public void NoLineIsLongerThanThePictureInAFontOfSquareCharacters()
    {
        XElement svg = Draw(new Curve(string.Concat(Enumerable.Repeat("表面码", 30)), [(0.1, ErrorRate.Of(1, 9))]));
        XElement legend = Class(svg, "legend").Single();
        Assert.All(legend.Elements(svg.Name.Namespace + "text"), line =>
            Assert.True(Number(line, "x") + (line.Value.Length * Number(legend, "font-size")) < Number(svg, "width")));
    }

    private static void AssertReadable(XElement svg, string axis, double[] values, IEnumerable<double> positions)
    {
        string[][] labels =
        [
            .. Class(svg, $"{axis}-ticks").Elements()
                .Select(label => label.Elements().Select(part => part.Value.Replace('−', '-')).ToArray()),
        ];
        Assert.True(labels.Length >= 2, $"too few ticks for {string.Join(' ', values)}");
        Assert.Single(labels.Where(parts => parts is not ["0"])
            .DistinctBy(parts => (parts.Length, parts[0].Contains('×'), Regex.Match(parts[0], @"\.\d+").Length)));
        IEnumerable<double> labelled = labels.Select(parts => Wording.ParseNumber(parts switch
        {
            ["10", string exponent] => $"1e{exponent}",
            _ => string.Concat(parts).Replace("×10", "e"),
        })!.Value);
        IEnumerable<double> gridLines = Class(svg, "grid").Elements()
            .Where(line => Number(line, $"{axis}1") == Number(line, $"{axis}2"))
            .Select(line => Number(line, $"{axis}1"));
        (double Value, double At)[] ticks = [.. labelled.Zip(gridLines)];
        (double Value, double At)[] all = [.. ticks, .. values.Zip(positions)];
        Assert.True(Agree(value => value) || Agree(Math.Log), string.Join(' ', all));

        bool Agree(Func<double, double> scale)
        {
            double slope = (ticks[^1].At - ticks[0].At) / (scale(ticks[^1].Value) - scale(ticks[0].Value));
            return all.All(each =>
                Math.Abs(ticks[0].At + (slope * (scale(each.Value) - scale(ticks[0].Value))) - each.At) < 0.2);
        }
    }

    private static XElement Draw(params Curve[] curves) =>
        XElement.Parse(ErrorRatePlot.ToSvg(curves, new PlotOptions()));

    private static IEnumerable<XElement> Class(XElement svg, string name) =>
        svg.Descendants().Where(element => (string?)element.Attribute("class") == name);

    private static double Number(XElement element, string name) => (double)element.Attribute(name)!;
}
