using System.Security.Cryptography;
using System.Text;
using FpnCompiler.Experiments.Drawing;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Report;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>One self-contained HTML page about a compiled folder.</summary>
internal static class ReportPage
{
    private static readonly string[] Scripts =
        ["common.js", "gadget.js", "circuit.js", "chip.js", "player.js", "page.js"];

    /// <summary>The page: summary, chip, round, gadgets, tiling, distance witnesses and error rates.</summary>
    /// <param name="folder">What <c>compile</c> wrote. Any <c>.csv</c> file in it is read for error rates.</param>
    /// <param name="resultsFiles">Further files of results. Tasks of other circuits are left out.</param>
    /// <param name="warn">Told of whatever is left out.</param>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static string Render(string folder, IEnumerable<string>? resultsFiles = null, Action<string>? warn = null)
    {
        var compiled = new CompiledFolder(folder);
        var chip = new ChipSection(compiled);
        string code = compiled.Report["code"].AsString();
        var rates = FolderRates.Read(compiled, [.. resultsFiles ?? []], warn);

        // The policy lets the page run this one script and fetch nothing.
        string script = string.Concat(Scripts.Select(Resource));
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
            + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src "
            + $"'unsafe-inline'; script-src 'sha256-{hash}'\">\n"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + Html.Element("title", $"{code}: fpnc report")
            + $"<style>\n{Resource("page.css")}</style>\n</head>\n<body>\n"
            + ReportSummary.Figures(compiled)
            + Resource("network.html").Replace("<!-- chip -->", chip.Picture)
            + Tiling(compiled)
            + ReportSummary.Witnesses(compiled)
            + Rates(rates)
            + $"<script type=\"application/json\" id=\"data\">{chip.Data}</script>\n"
            + $"<script>{script}</script>\n</body>\n</html>\n";
    }

    private static string Tiling(CompiledFolder folder) => TilingView.Of(folder) is { } tiling
        ? Html.Element("h2", "Tiling") + Html.Image("The code in the Poincaré disk", Drawings.TextOf(tiling))
        : "";

    private static string Rates(FolderRates rates)
    {
        string own = rates.Own.Length > 0
            ? TableAndPlot(rates.Own)
            : "<p>None yet. Run <code>fpnc simulate DIR --csv DIR/results.csv</code>, "
                + "then write the report again.</p>\n";
        string others = rates.Unchecked.Length == 0
            ? ""
            : Html.Element("h2", "Rates that could not be tied to these circuits")
                + Html.Element(
                    "p", "Their files were named for this report, but they hold no hash to check against the folder.")
                + TableAndPlot(rates.Unchecked);
        return Html.Element("h2", "Error rates") + own + others;
    }

    private static string TableAndPlot(TaskResult[] results)
    {
        List<Column> columns = ResultTable.Columns(results);
        IEnumerable<string> rows = Enumerable.Range(0, results.Length)
            .Select(row => string.Concat(columns.Select(column => Html.Element("td", column.Cells[row]))))
            .Prepend(string.Concat(columns.Select(column => Html.Element("th", column.Title))));
        string table =
            $"<div class=\"scroll\"><table>\n{string.Concat(rows.Select(row => $"<tr>{row}</tr>\n"))}</table></div>\n";
        if (!results.Any(result => result.HasKeptShots && result.Number("p") is not null))
        {
            return table;
        }

        var options = new PlotOptions();
        string svg = ErrorRatePlot.ToSvg(ErrorRatePlot.Curves(results, options), options);
        return table + Html.Image("Block error rate against p", svg);
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
