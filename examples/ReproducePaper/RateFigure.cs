using FpnCompiler;
using FpnCompiler.Experiments;

namespace ReproducePaper;

/// <summary>One of the paper's two error-rate figures: two hyperbolic codes against planar codes of distance 5 and 7.</summary>
/// <param name="Family">"surface" or "colour".</param>
/// <param name="Hyperbolic">The paper's networks under the paper's kind of decoder.</param>
/// <param name="Best">The same codes under fpnc's defaults.</param>
/// <param name="Planar">The baselines.</param>
internal sealed record RateFigure(string Family, Series[] Hyperbolic, Series[] Best, Series[] Planar)
{
    private string Heading => $"Error rates of {Family} codes";

    public IEnumerable<Series> All => [.. Hyperbolic, .. Planar, .. Best];

    public static RateFigure[] Both(bool quick)
    {
        ImmutableArray<double> p = quick ? [5e-4, 7e-4, 1e-3] : Published.P;
        return
        [
            Of("surface", ["hsc-4-5-160", "hsc-5-5-150"], "mwpm", ["surface-5", "surface-7"], Strategy.Direct),
            Of("colour", ["hcc-4-6-216", "hcc-5-8-360"], "restriction", ["color-5", "color-7"], Strategy.Paper),
        ];

        // The defaults fail so rarely that a quick run can measure them only at the highest p.
        RateFigure Of(string family, string[] codes, string decoder, string[] planar, Strategy planarStrategy) => new(
            family,
            [.. codes.Select(code => new Series(code, Strategy.Paper, decoder, p))],
            [.. codes.Select(code => new Series(code, Strategy.Fast, "auto", quick ? [p[^1]] : p))],
            [.. planar.Select(code => new Series(code, planarStrategy, decoder, p))]);
    }

    public void AddTo(Page page, IReadOnlyList<TaskResult> results)
    {
        page.Paragraph($"## {Heading}");
        foreach (string basis in Series.Bases)
        {
            // Each code's published curve shares a colour with our version of it.
            IEnumerable<Curve> published = Hyperbolic.Select((series, style) => new Curve(
                $"{series.Code}, published (seems to omit T1/T2)",
                [.. Published.P.Zip(Published.Rates[(series.Code, basis)], (p, rate) => (p, new ErrorRate(rate, rate, rate)))])
            { Dashed = true, Style = style });
            page.Plot(
                $"{Family}-{basis}",
                [.. published, .. All.Select((series, style) => series.Curve(results, basis, RateKind.OverK) with { Style = style })],
                new PlotOptions { Title = $"{Heading}, memory {basis.ToUpperInvariant()}", Rate = RateKind.OverK });
        }

        RateTable.AddTo(page, All, results);
    }
}
