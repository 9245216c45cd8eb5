using System.CommandLine;
using FpnCompiler.Experiments;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc plot</c>.</summary>
internal static class PlotCommand
{
    public static Command Create()
    {
        var files = Options.Arguments("CSV", "Results from fpnc simulate, fpnc estimate or sinter.");
        var output = Options.File("--out", PictureOutput.Description);
        var rate = Options.Of<string>("--rate", "The rate to show.").WithDefault("block");
        rate.AcceptOnlyFromAmong("block", "over-k", "per-round", "sinter-per-round");
        var x = Options.Of<string>("--x", "The metadata key on the horizontal axis.", "KEY").WithDefault("p");
        var groups = Options.List(
            "--group-by", "The metadata keys, or 'decoder', that make a curve. Default: all but x.", "KEY");
        var filters = Options.List(
            "--filter",
            "Draw only the tasks that pass every test, as in --filter basis=x 'd>=5' decoder=mwpm,correlated.",
            "TEST");
        var title = Options.Of<string>("--title", "The heading.", "TEXT");
        var command = new Command(
            "plot",
            "Draw error rate against p, with intervals.\nExample: fpnc plot results.csv --rate over-k --out rates.pdf")
        {
            files, output, rate, x, groups, filters, title,
        };
        command.SetAction(parsed =>
        {
            var options = new PlotOptions
            {
                Title = parsed.GetValue(title),
                Rate = Enum.Parse<RateKind>(parsed.GetRequiredValue(rate).Replace("-", ""), ignoreCase: true),
                X = parsed.GetRequiredValue(x),
                GroupBy = [.. parsed.GetValue(groups) ?? []],
                Filters = [.. parsed.GetValue(filters) ?? []],
            };
            IReadOnlyList<TaskResult> results = ResultsFile.Read(parsed.GetRequiredValue(files), parsed.Warn);
            string svg = ErrorRatePlot.ToSvg(ErrorRatePlot.Curves(results, options, parsed.Warn), options);
            PictureOutput.Write(parsed, parsed.GetValue(output), svg);
        });
        return command;
    }
}
