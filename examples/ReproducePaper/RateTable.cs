using FpnCompiler.Experiments;

namespace ReproducePaper;

/// <summary>Measured rates over k with their counts, beside the published ones.</summary>
internal static class RateTable
{
    public static void AddTo(Page page, IEnumerable<Series> all, IReadOnlyList<TaskResult> results) => page.Table(
        ["Code", "Memory", "p", "Strategy", "Decoder", "Qubits", "Errors / shots", "Ours", "Published"],
        all.SelectMany(series => Series.Bases.SelectMany(basis => series.In(results, basis)))
            .OrderBy(result => result.Text("code"), StringComparer.Ordinal)
            .ThenBy(result => result.Text("basis"), StringComparer.Ordinal)
            .Select(Cells));

    private static string[] Cells(TaskResult result)
    {
        (string code, string basis, double p) = (result.Text("code")!, result.Text("basis")!, result.Number("p")!.Value);
        return
        [
            code, basis.ToUpperInvariant(), $"{p:0e0}", result.Text("strategy")!, result.Decoder, result.Text("qubits")!,
            $"{result.Errors:N0} / {result.Shots:N0}", result.BlockRate.Over((int)result.Number("k")!.Value).ToString(),
            Published.Rates.TryGetValue((code, basis), out double[]? rates) ? $"{rates[Published.P.IndexOf(p)]:0.00e0}" : "",
        ];
    }
}
