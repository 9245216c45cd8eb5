using System.CommandLine;
using System.Diagnostics;
using FpnCompiler.Experiments;
using FpnCompiler.Files;
using ReproducePaper;

var quick = new Option<bool>("--quick") { Description = "Fewer values of p, 200 errors a task, and 200 s of sampling in place of 8 hours." };
var output = new Option<string>("--out")
{
    Description = "The folder for the page, plots and results.",
    DefaultValueFactory = _ => "out/paper",
};
var seconds = new Option<uint?>("--seconds") { Description = "The time to sample for. Running again adds to the results in the folder." };
var largest = new Option<uint?>("--largest-code") { Description = "Leave codes with more data qubits out of the tables of networks." };
var command = new RootCommand("Regenerates the quantitative results of arXiv:2409.14283, ours beside theirs.")
{
    quick,
    output,
    seconds,
    largest,
};
command.SetAction(parsed =>
{
    try
    {
        bool brief = parsed.GetValue(quick);
        var limits = new Limits { MaxErrors = brief ? 200 : 1000, MaxSeconds = parsed.GetValue(seconds) ?? (brief ? 200u : 8 * 3600) };
        return Reproduce(
            parsed.GetRequiredValue(output), brief, limits, (int)Math.Min(parsed.GetValue(largest) ?? int.MaxValue, int.MaxValue));
    }
    catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine($"error: {e.Message}");
        return 2;
    }
});
return command.Parse(args).Invoke();

int Reproduce(string folder, bool brief, Limits limits, int largestCode)
{
    var page = new Page();
    page.Paragraph("# The paper's results, regenerated");
    page.Paragraph(
        """
        Published figures are from *Flag-Proxy Networks* (arXiv:2409.14283) and the plotting notebook in its authors'
        repository, suhaskvittal/qontra. We lack its figures for the planar codes' error rates. This command writes
        the rest:
        """);
    page.Paragraph($"    dotnet run --project examples/ReproducePaper -- {(brief ? "--quick " : "")}--out {folder}");
    page.Paragraph(
        $"""
        Each task stops at {limits.MaxErrors} errors or when its share of the time runs out. `--quick` samples for 200 s at fewer
        values of p. A full run takes all the paper's values, 1,000 errors and up to 8 hours. `--seconds` sets another
        time. The counts are in [results.csv](results.csv), and running again adds to them, as does `fpnc simulate --csv`.

        Rates are [over k](../tutorial.md#block-rate-and-over-k) unless they are called block rates. They are for d rounds
        with all checks kept, and brackets hold 95% intervals.
        """);

    // The defaults have few tasks but fail rarely and decode slowly, so they have a share of the time to themselves.
    RateFigure[] figures = RateFigure.Both(brief);
    SimulationOutcome[] outcomes =
    [
        Measure(DecoderComparison.Both.SelectMany(comparison => comparison.All), Share(0.1), folder),
        Measure(LikeForLike.All, Share(0.2), folder),
        Measure(figures.SelectMany(figure => figure.Planar.Concat(figure.Hyperbolic)), Share(0.4), folder),
        Measure(figures.SelectMany(figure => figure.Best), Share(0.3), folder),
    ];
    TaskResult[] results = [.. outcomes.SelectMany(outcome => outcome.Results)];
    string[] problems = [.. outcomes.SelectMany(outcome => outcome.Problems)];
    LikeForLike.AddTo(page, results);
    Array.ForEach(figures, figure => figure.AddTo(page, results));
    DecoderComparison.AddBothTo(page, results);
    Networks.AddTo(page, largestCode);
    foreach (string problem in problems)
    {
        page.Paragraph($"Not measured: {problem}");
        Console.Error.WriteLine($"error: {problem}");
    }

    page.WriteTo(folder);
    Console.WriteLine(Path.Combine(folder, "README.md"));
    return problems.Length == 0 ? 0 : 2;

    Limits Share(double part) => limits with { MaxSeconds = limits.MaxSeconds * part };
}

static SimulationOutcome Measure(IEnumerable<Series> series, Limits limits, string folder)
{
    Experiment[] experiments = [.. series.AsParallel().AsOrdered().SelectMany(each => each.Sweep.Experiments(Console.Error.WriteLine))];
    var sinceLine = Stopwatch.StartNew();
    SimulationOutcome outcome = Simulation.Run(experiments, new SimulationOptions
    {
        Limits = limits,
        Seed = 1,
        Csv = Path.Combine(folder, "results.csv"),
        Notify = Console.Error.WriteLine,
        Progress = progress =>
        {
            if (sinceLine.Elapsed.TotalSeconds >= limits.MaxSeconds / 20)
            {
                Console.Error.WriteLine(progress);
                sinceLine.Restart();
            }
        },
    });

    // A task that got no decoder in time has no result, even if the file holds counts for it.
    int missing = experiments.Length - outcome.Results.Length - outcome.Problems.Length;
    return missing > 0
        ? outcome with { Problems = outcome.Problems.Add($"time ran out before {missing} tasks; give more --seconds") }
        : outcome;
}
