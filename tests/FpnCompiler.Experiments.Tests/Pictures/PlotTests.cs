using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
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

    /// <summary>A task is "code n rounds", with any other labels after that. A curve is "name: x x".</summary>
    [Theory]
    [InlineData("n", "surface-3 9 3|surface-5 25 5|color-3 7 3|color-5 19 5", "surface: 9 25|color: 7 19")]
    [InlineData("d", "surface-3 9 3|surface-5 25 5|steane 7 3", "surface: 3 5|steane: 3")]
    [InlineData("rounds", "surface-3 9 3|surface-5 25 5", "surface: 3 5")]
    [InlineData("rounds", "surface-3 9 3|surface-3 9 6|surface-5 25 5|surface-5 25 10", "surface-3: 3 6|surface-5: 5 10")]
    [InlineData("n", "hsc-4-5-60 60 4|hsc-4-5-160 160 6|hsc-5-5-30 30 3", "hsc-4-5: 60 160|hsc-5-5-30: 30")]
    [InlineData("n", "mine_9_v2 9 3|mine_25_v2 25 5", "mine_*_v2: 9 25")]
    [InlineData("n", "a-3 9 3|a-5 25 5|a-3 9 20|a-5 25 20", "a, rounds=20: 9 25|a, rounds=3 to 5: 9 25")]
    [InlineData("n", "a-3 9 3|a-5 25 5 p=0.002", "a-3, p=0.001: 9|a-5, p=0.002: 25")]
    [InlineData("n", "a-3 9 3|a-5 25 5 target=si1000", "a-3, target=paper: 9|a-5, target=si1000: 25")]
    [InlineData("n", "a-3 9 3|a-5 25 5 decoder=bp", "a-3, mwpm: 9|a-5, bp: 25")]
    [InlineData("n", "a-3 9 3 bias=1|a-5 25 5 bias=9", "a-3, bias=1: 9|a-5, bias=9: 25")]
    [InlineData("n", "noise-1 9 3 target=|noise-2 25 5 target=", "noise-1: 9|noise-2: 25")]
    [InlineData("bias", "a-3 9 3 bias=1|a-5 25 5 bias=9", "a-3: 1|a-5: 9")]
    public void OnlyTheSizeChangesAlongACurve(string x, string codes, string expected)
    {
        ImmutableArray<Curve> curves =
            ErrorRatePlot.Curves([.. codes.Split('|').Select(Sized)], new PlotOptions { X = x });
        Assert.Equal(
            expected.Split('|'),
            curves.Select(curve => $"{curve.Name}: {string.Join(' ', curve.Points.Select(point => point.X))}"));
        Assert.DoesNotContain(curves, curve => curve.Unjoined);
    }

    [Fact]
    public void CodesAreNotJoinedWhereOneNameIsKnownToStandForTwoNoiseModels()
    {
        TaskResult[] tasks =
        [
            Sized("a-3 9 3") with { Family = "1" }, Sized("a-3 9 3") with { Family = "2" },
            Sized("a-5 25 5") with { Family = "3" }, Sized("a-7 49 7") with { Family = "4" },
        ];
        Assert.Equal(4, ErrorRatePlot.Curves(tasks, new PlotOptions { X = "n" }).Length);
    }

    [Fact]
    public void FilesNamedAsSintersAreMakeOneCurveOfDistances()
    {
        TaskResult[] tasks =
        [
            Toys.Result(9, 1, """{"code":"d=3,r=9,b=X","d":3,"r":9,"b":"X"}"""),
            Toys.Result(9, 1, """{"code":"d=5,r=15,b=X","d":5,"r":15,"b":"X"}"""),
        ];
        Assert.Equal("b=X", Assert.Single(ErrorRatePlot.Curves(tasks, new PlotOptions { X = "d" })).Name);
    }

    [Fact]
    public void ACodeThatOnlySharesACatalogNameHasNoDistance() => Assert.Contains(
        "no task has 'd'",
        Assert.Throws<InputException>(() => Draw([Sized("surface-3 13 3")], new PlotOptions { X = "d" })).Message);

    [Fact]
    public void NamesStayText()
    {
        TaskResult named = Toys.Result(10, 1, JsonSerializer.Serialize(new { code = Toys.Hostile, p = 0.1 }));
        XElement svg = Draw([named], new PlotOptions { Title = "<script>\u0001&" });
        Assert.Empty(Named(svg, "script"));
        string text = string.Join(' ', Named(svg, "text").Select(line => line.Value));
        Assert.Contains(Toys.Hostile, text);
        Assert.Contains("<script> &", text);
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

    private static TaskResult Sized(string description)
    {
        string[] words = description.Split(' ');
        var labels = new JsonObject { ["target"] = "paper", ["p"] = 0.001, ["k"] = 1, ["decoder"] = "mwpm" };
        foreach (string term in words[3..].Concat([$"code={words[0]}", $"n={words[1]}", $"rounds={words[2]}"]))
        {
            (string key, string value) = (term.Split('=')[0], term.Split('=')[1]);
            labels[key] =
                Wording.ParseNumber(value) is { } number ? number : value.Length == 0 ? null : (JsonNode)value;
        }

        labels.Remove("decoder", out JsonNode? decoder);
        return Toys.Result(100, 1, labels.ToJsonString(), (string)decoder!);
    }

    private static XElement Draw(TaskResult[] results, PlotOptions options) =>
        XElement.Parse(ErrorRatePlot.ToSvg(ErrorRatePlot.Curves(results, options), options));

    private static IEnumerable<XElement> Named(XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);
}
