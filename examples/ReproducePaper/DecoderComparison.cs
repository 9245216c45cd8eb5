using FpnCompiler;
using FpnCompiler.Codes;
using FpnCompiler.Experiments;

namespace ReproducePaper;

/// <summary>One of the paper's two comparisons of its flagged decoder with an earlier one.</summary>
/// <param name="Code">The code.</param>
/// <param name="Setting">What is compared, and what the paper found.</param>
/// <param name="All">The contenders.</param>
internal sealed record DecoderComparison(string Code, string Setting, Series[] All)
{
    private static readonly ImmutableArray<double> P = [3e-5, 1e-4, 3e-4, 1e-3];

    public static DecoderComparison[] Both { get; } =
    [
        Of(
            "hsc-5-5-30",
            "The paper runs PyMatching on the network without flags, and finds an effective distance of 2 against Z errors, "
            + "where its flagged decoder reaches 3. Here `mwpm` on `direct`, which is plain exact matching, stands in for "
            + "PyMatching. `mwpm-classes` is the paper's rule for flags.",
            (Strategy.Direct, "mwpm"), (Strategy.Paper, "mwpm-classes"), (Strategy.Paper, "mwpm")),
        Of(
            "hcc-4-6-24",
            "On one flagged network, the paper finds an effective distance of 2 for the decoder of Chamberland et al., and 4 for its own. "
            + "Here `restriction-baseline`, which lacks the rule for a flag edge that appears twice, stands in for the former.",
            (Strategy.Paper, "restriction-baseline"), (Strategy.Paper, "restriction")),
    ];

    public static void AddBothTo(Page page, IReadOnlyList<TaskResult> results)
    {
        page.Paragraph("## Decoders");
        page.Paragraph("At low p the slope on these axes is 1 if single faults defeat the decoder (effective distance 2), "
            + "and 2 if none does. Our schedules are not the authors', so each circuit's own distance is listed too.");
        Array.ForEach(Both, comparison => comparison.AddTo(page, results));
    }

    private void AddTo(Page page, IReadOnlyList<TaskResult> results)
    {
        page.Paragraph($"### On {Code}");
        page.Paragraph(Setting);
        page.Plot(
            $"decoders-{Code}",
            [
                .. All.SelectMany((series, style) => Series.Bases.Select(basis =>
                {
                    Curve curve = series.Curve(results, basis, RateKind.Block);
                    string name = $"{series.Strategy.Name()}, {series.Decoder}, memory {basis.ToUpperInvariant()}";
                    return curve with { Name = name, Style = style, Dashed = basis == "z" };
                })),
            ],
            new PlotOptions { Title = $"Decoders on {Code}" });
        page.Table(
            ["Strategy", "Decoder", "Memory", "Circuit", $"Block rate, p = {P[0]:0e0}", $"p = {P[1]:0e0}", $"p = {P[^1]:0e0}", "Low-p slope"],
            All.SelectMany(series => Rows(series, results)));
    }

    private static IEnumerable<string[]> Rows(Series series, IReadOnlyList<TaskResult> results)
    {
        Compilation compilation = Compiler.Compile(CssCode.Load(series.Code), new CompileOptions { Strategy = series.Strategy });
        foreach (string basis in Series.Bases)
        {
            string distance = compilation.Distance(Enum.Parse<Basis>(basis, ignoreCase: true)).Bounds.ToString();
            yield return
            [
                series.Strategy.Name(), series.Decoder, basis.ToUpperInvariant(), distance,
                Rate(P[0]), Rate(P[1]), Rate(P[^1]), Slope(series.In(results, basis)),
            ];

            TaskResult? At(double p) => series.In(results, basis).FirstOrDefault(result => result.Number("p") == p);

            string Rate(double p) => At(p)?.BlockRate.ToString() ?? "not reached";
        }
    }

    private static DecoderComparison Of(string code, string setting, params (Strategy Strategy, string Decoder)[] contenders) =>
        new(code, setting, [.. contenders.Select(each => new Series(code, each.Strategy, each.Decoder, P))]);

    // Between the two lowest p with enough errors. The logarithm of a count of n has a variance of about 1/n.
    private static string Slope(TaskResult[] ascending)
    {
        if (Array.FindAll(ascending, result => result.Errors >= 10) is not [var low, var high, ..])
        {
            return "too few errors";
        }

        (double from, double to) = (low.Number("p")!.Value, high.Number("p")!.Value);
        double slope = Math.Log(high.BlockRate.Value / low.BlockRate.Value) / Math.Log(to / from);
        double twoSigma = 2 * Math.Sqrt((1.0 / low.Errors) + (1.0 / high.Errors)) / Math.Log(to / from);
        return $"{slope:0.0} ± {twoSigma:0.0}, from {from:0e0} to {to:0e0}";
    }
}
