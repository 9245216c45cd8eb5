using FpnCompiler;
using FpnCompiler.Experiments;

namespace ReproducePaper;

/// <summary>The paper's codes, networks and decoders, under the noise that its figures appear to have.</summary>
internal static class LikeForLike
{
    private const double P = 1e-3;
    private const string TargetFile = "paper-no-decoherence.yaml";

    public static Series[] All { get; } =
    [
        WithoutDecoherence("hsc-4-5-160", "mwpm-classes"),
        WithoutDecoherence("hsc-5-5-150", "mwpm-classes"),
        WithoutDecoherence("hcc-4-6-216", "restriction"),
        WithoutDecoherence("hcc-5-8-360", "restriction"),
    ];

    public static void AddTo(Page page, IReadOnlyList<TaskResult> results)
    {
        page.Paragraph("## Like for like");
        page.Paragraph(
            """
            The published rates appear to leave out T1/T2 noise on data qubits: the authors' code attaches it only to the
            qubits that a round resets. The target `paper` includes it, as the paper's error model describes, and every
            other section uses that target. This one leaves the T1/T2 noise out too, and uses the
            paper's networks and decoders:
            """);
        string run = $"--strategy paper --target examples/{TargetFile} --max-errors 200 --seed 1";
        page.Paragraph(string.Join('\n', All.GroupBy(series => series.Decoder, series => series.Code)
            .Select(codes => $"    fpnc simulate {string.Join(' ', codes)} --decoder {codes.Key} {run}")));
        RateTable.AddTo(page, All, results);
        page.Paragraph(
            """
            Differences remain. The [networks](../strategies.md#paper), schedules and decoders are our implementations of
            the paper's text, and [`restriction`](../hypergraph-decoders.md#restriction) departs from it in two steps. We
            measure every check, where the paper's qubit counts leave out the redundant ones.
            """);
    }

    private static Series WithoutDecoherence(string code, string decoder)
    {
        using var file = new StreamReader(typeof(LikeForLike).Assembly.GetManifestResourceStream(TargetFile)!);
        return new Series(code, Strategy.Paper, decoder, [P]) { Target = Target.Parse(file.ReadToEnd(), TargetFile) };
    }
}
