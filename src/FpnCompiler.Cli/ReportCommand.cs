using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc report</c>.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A folder that fpnc compile wrote." };
        var csv = new Option<string[]>("--csv")
        {
            Description = "Error rates to show, besides any .csv file in DIR. May be repeated.",
            HelpName = "FILE",
        };
        var output = new Option<string>("--out") { Description = "The page. Default: DIR/report.html.", HelpName = "FILE" };
        var command = new Command(
            "report", "Write one self-contained HTML page about a compiled folder.\nExample: fpnc report out --csv results.csv")
        {
            folder, csv, output,
        };
        command.SetAction(parsed =>
        {
            string directory = parsed.GetRequiredValue(folder);
            string path = parsed.GetValue(output) ?? Path.Combine(directory, "report.html");
            TextWriter error = parsed.InvocationConfiguration.Error;
            string page =
                ReportPage.Render(directory, parsed.GetValue(csv), message => error.WriteLine($"warning: {message}"));
            if (path == "-")
            {
                parsed.InvocationConfiguration.Output.Write(page);
                return App.Success;
            }

            InputGuard.Writing(path);
            OutputName.Check(path, ".html", ".htm");
            OutputFiles.WriteWhole(path, page);
            parsed.InvocationConfiguration.Output.WriteLine(path);
            return App.Success;
        });
        return command;
    }
}
