using FpnCompiler.Codes;
using FpnCompiler.Geometry;

namespace FpnCompiler.Benchmarks;

/// <summary>The table of docs/layout.md: each layout beside the same qubits shuffled over the same sites.</summary>
internal static class Lengths
{
    private const int Shuffles = 20;

    public static void Print(IEnumerable<string> codes)
    {
        Console.WriteLine(
            "| Code | Qubits | Layout | Mean | Longest | Crossings | Random: mean | Longest | Crossings |");
        Console.WriteLine("|---|--:|---|--:|--:|--:|--:|--:|--:|");
        foreach (string code in codes)
        {
            Compilation compiled = Compiler.Compile(CssCode.Load(code));
            var random = new Random(1);
            CouplerLengths ours = compiled.Lengths;
            CouplerLengths[] shuffled = [.. Enumerable.Range(0, Shuffles).Select(_ => Shuffled(compiled, random))];
            Console.WriteLine(
                $"| {code} | {compiled.Report.Qubits:N0} | {compiled.Layout.Name} "
                + $"| {ours.Mean:F2} | {ours.Longest:F2} | {ours.Crossings:N0} | {shuffled.Average(each => each.Mean):F1} "
                + $"| {shuffled.Average(each => each.Longest):F1} | {shuffled.Average(each => each.Crossings):N0} |");
        }
    }

    private static CouplerLengths Shuffled(Compilation compiled, Random random)
    {
        ImmutableArray<int> qubits = compiled.Design.Qubits();
        Point[] sites = [.. qubits.Select(qubit => compiled.Layout[qubit])];
        random.Shuffle(sites);
        return new ChipLayout(LayoutKind.Grid, qubits, sites).Measure(compiled.Design.Couplers());
    }
}
