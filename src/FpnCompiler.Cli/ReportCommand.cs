using System.CommandLine;
using FpnCompiler.Experiments;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc report</c>.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = Options.Argument<string>("DIR", "A folder that fpnc compile wrote.");
        var csv = Options.Of<string[]>(
            "--csv", "Error rates to show, besides any .csv file in DIR. May be repeated.", "FILE");
        var output = Options.File("--out", "The page. Default: DIR/report.html.");
        var command = new Command(
            "report", "Write one self-contained HTML page about a compiled folder.\nExample: fpnc report out --csv results.csv")
        {
            folder, csv, output,
        };
        command.SetAction(parsed =>
        {
            string directory = parsed.GetRequiredValue(folder);
            string path = parsed.GetValue(output) ?? Path.Combine(directory, "report.html");
            string page = ReportPage.Render(directory, parsed.GetValue(csv), parsed.Warn);
            StandardStreams.WriteText(parsed, path, page, ".html", ".htm");
            if (path != "-")
            {
                parsed.Output.WriteLine(path);
            }
        });
        return command;
    }
}
