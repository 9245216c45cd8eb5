using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Tests.Pictures;

public class PlotTests
{
    private static readonly TaskResult[] Results =
    [
        Toys.Result(1000, 100, """{"d":3,"p":0.01,"k":2,"rounds":3,"b":"X"}"""),
        Toys.Result(1000, 10, """{"d":3,"p":0.001,"k":2,"rounds":3,"b":"X"}"""),
        Toys.Result(1000, 0, """{"d":5,"p":0.001,"k":4,"rounds":5,"b":"X"}"""),
        Toys.Result(1000, 1, """{"d":3,"p":0.0001,"k":2,"rounds":3,"b":"X"}"""),
    ];

    [Fact]
    public void CurvesAreNamedByWhatTellsThemApart()
    {
        ImmutableArray<Curve> curves = ErrorRatePlot.Curves(Results, new PlotOptions { Rate = RateKind.OverK });
        Assert.Equal(["d=3", "d=5"], curves.Select(curve => curve.Name));
        Assert.Equal([(1e-4, 0.0005), (1e-3, 0.005), (1e-2, 0.05)], curves[0].Points.Select(point => (point.X, point.Rate.Value)));
        Assert.Equal(
            ["p=0.01", "p=0.001", "p=0.0001"], ErrorRatePlot.Curves(Results, new PlotOptions { X = "d" }).Select(curve => curve.Name));
        Assert.Equal("b=X", Assert.Single(ErrorRatePlot.Curves(Results, new PlotOptions { GroupBy = ["b"] })).Name);
    }

    [Theory]
    [InlineData("d=5", 1)]
    [InlineData("d!=5", 3)]
    [InlineData("p>=1e-3 b==x", 3)]
    [InlineData("p=1e-4,0.01 decoder=mwpm", 2)]
    public void AFilterKeepsTheTasksThatPass(string tests, int kept)
    {
        var options = new PlotOptions { Filters = [.. tests.Split(' ')] };
        Assert.Equal(kept, ErrorRatePlot.Curves(Results, options).Sum(curve => curve.Points.Length));
    }

    [Theory]
    [InlineData("d", "not of the form")]
    [InlineData("d>x", "not of the form")]
    [InlineData("D=3", "the keys are 'd', 'p'")]
    [InlineData("p!=0,01", "decimal comma")]
    [InlineData("d=4", "the values are '3', '5'")]
    public void AFilterThatCannotWorkIsRefused(string test, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Draw(Results, new PlotOptions { Filters = [test] })).Message);

    [Fact]
    public void SintersRMeansRounds()
    {
        TaskResult[] results =
            [Toys.Result(100, 19, """{"d":3,"p":0.1,"r":2}"""), Toys.Result(1000, 271, """{"d":5,"p":0.1,"r":3}""")];
        Curve curve =
            Assert.Single(ErrorRatePlot.Curves(results, new PlotOptions { X = "d", Rate = RateKind.PerRound }));
        Assert.All(curve.Points, point => Assert.Equal(0.1, point.Rate.Value, 1e-12));
    }

    [Fact]
    public void TasksThatNoLabelTellsApartAreNotJoined()
    {
        List<string> warnings = [];
        TaskResult[] results = [Results[0], Results[1], Results[1] with { Id = "other", Errors = 500 }];
        Assert.True(Assert.Single(ErrorRatePlot.Curves(results, new PlotOptions(), warnings.Add)).Unjoined);
        Assert.Contains("several tasks at one p", Assert.Single(warnings));
    }

    [Fact]
    public void BothAxesAreLogarithmicAndAZeroIsABound()
    {
        XElement svg = Draw(Results, new PlotOptions());
        (double X, double Y)[] markers =
        [
            .. Named(svg, "ellipse").Take(3).Select(marker => ((double)marker.Attribute("cx")!, (double)marker.Attribute("cy")!)),
        ];
        Assert.Equal(markers[1].X - markers[0].X, markers[2].X - markers[1].X, 0.01);
        Assert.Equal(markers[1].Y - markers[0].Y, markers[2].Y - markers[1].Y, 0.01);
        Assert.True(markers[1].X > markers[0].X && markers[1].Y < markers[0].Y);
        Assert.Contains(Named(svg, "text"), text => text.Value.Contains("upper bounds"));
    }

    [Fact]
    public void TheLegendHasRoomForItsText()
    {
        // A digit of Helvetica is 0.556 of the font size wide.
        string name = new('0', 50);
        XElement svg = Draw([Toys.Result(10, 1, JsonSerializer.Serialize(new { code = name, p = 0.1 }))], new PlotOptions());
        XElement group = Named(svg, "text").Single(text => text.Value == name).Parent!;
        XElement clip = Named(group.ElementsBeforeSelf().Last(), "rect").Single();
        Assert.InRange((double)clip.Attribute("width")!, 44 + (50 * 12 * 0.556), (double)svg.Attribute("width")! / 2);
    }

    [Fact]
    public void NamesStayText()
    {
        TaskResult named = Toys.Result(10, 1, JsonSerializer.Serialize(new { code = Toys.Hostile, p = 0.1 }));
        XElement svg = Draw([named], new PlotOptions { Title = "<script>\u0001&" });
        Assert.Empty(Named(svg, "script"));
        Assert.Superset(new HashSet<string> { Toys.Hostile, "<script> &" }, Named(svg, "text")
            .Select(text => text.Value.Replace("\u200B", "")).ToHashSet());
    }

    [Fact]
    public void TheLocaleChangesNothing()
    {
        string before = Draw(Results, new PlotOptions()) + ResultTable.Format(Results);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        Assert.Equal(before, Draw(Results, new PlotOptions()) + ResultTable.Format(Results));
    }

    [Fact]
    public void MissingMetadataIsNamed()
    {
        Assert.Contains("'q'", Assert.Throws<InputException>(() => Draw(Results, new PlotOptions { X = "q" })).Message);
        Assert.Contains(
            "'k'", Assert.Throws<InputException>(() => Draw([Toys.Result(5, 1)], new PlotOptions { Rate = RateKind.OverK })).Message);
    }

    private static XElement Draw(TaskResult[] results, PlotOptions options) =>
        XElement.Parse(ErrorRatePlot.ToSvg(ErrorRatePlot.Curves(results, options), options));

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);
}
