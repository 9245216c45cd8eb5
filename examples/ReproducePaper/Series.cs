using FpnCompiler;
using FpnCompiler.Experiments;

namespace ReproducePaper;

/// <summary>One code, network and decoder, measured in both bases at several values of p.</summary>
internal sealed record Series(string Code, Strategy Strategy, string Decoder, ImmutableArray<double> P)
{
    public static ImmutableArray<string> Bases { get; } = ["x", "z"];

    public Target Target { get; init; } = Target.Default;

    public Sweep Sweep => new()
    {
        Inputs = [Code],
        Compile = new CompileOptions { Target = Target },
        Strategies = [Strategy],
        Decoders = [Decoder],
        P = P,
    };

    /// <summary>Its tasks of one basis that have shots, by ascending p.</summary>
    public TaskResult[] In(IEnumerable<TaskResult> results, string basis) =>
    [
        .. results.Where(result => result.Shots > 0 && result.Text("code") == Code && result.Text("strategy") == Strategy.Name()
            && result.Text("target") == Target.Name && result.Text("basis") == basis
            && (Decoder == "auto" || result.Decoder == Decoder)).OrderBy(result => result.Number("p")),
    ];

    public Curve Curve(IEnumerable<TaskResult> results, string basis, RateKind rate)
    {
        TaskResult[] own = In(results, basis);
        return own.Length == 0
            ? new Curve($"{Code}: not reached", [])
            : ErrorRatePlot.Curves(own, new PlotOptions { Rate = rate })[0] with { Name = $"{Code}, {Strategy.Name()}, {own[0].Decoder}" };
    }
}
