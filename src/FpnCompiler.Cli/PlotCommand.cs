using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc plot</c>.</summary>
internal static class PlotCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("CSV")
        {
            Description = "Results from fpnc simulate or from sinter.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out") { Description = "The SVG file. Default: standard output.", HelpName = "FILE" };
        var rate = new Option<string>("--rate") { Description = "The rate to show.", DefaultValueFactory = _ => "block" };
        rate.AcceptOnlyFromAmong("block", "over-k", "per-round", "sinter-per-round");
        var x = new Option<string>("--x")
        {
            Description = "The metadata key on the horizontal axis.",
            HelpName = "KEY",
            DefaultValueFactory = _ => "p",
        };
        var groups = new Option<string[]>("--group-by")
        {
            Description = "The metadata keys, or 'decoder', that make a curve. Default: all but x.",
            HelpName = "KEY ...",
            AllowMultipleArgumentsPerToken = true,
        };
        var filters = new Option<string[]>("--filter")
        {
            Description =
                "Draw only the tasks that pass every test, as in --filter basis=x 'd>=5' decoder=mwpm,correlated.",
            HelpName = "TEST ...",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        };
        var title = new Option<string>("--title") { Description = "The heading.", HelpName = "TEXT" };
        var command = new Command(
            "plot", "Draw error rate against p, with intervals, as SVG.\nExample: fpnc plot results.csv --rate over-k --out rates.svg")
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
            IReadOnlyList<TaskResult> results = ResultsFile.Read(parsed.GetRequiredValue(files), Warn);
            string svg = ErrorRatePlot.ToSvg(ErrorRatePlot.Curves(results, options, Warn), options);
            if (parsed.GetValue(output) is { } path and not "-")
            {
                InputGuard.Writing(path);
                OutputName.Check(path, ".svg");
                OutputFiles.WriteWhole(path, svg);
            }
            else
            {
                parsed.InvocationConfiguration.Output.Write(svg);
            }

            return App.Success;

            void Warn(string message) => parsed.InvocationConfiguration.Error.WriteLine($"warning: {message}");
        });
        return command;
    }
}
