using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Emit;

namespace FpnCompiler.Selection;

/// <summary>The experiment on which designs are compared, and the score that they are compared by.</summary>
/// <param name="code">The code.</param>
/// <param name="options">What was asked for.</param>
/// <param name="rounds">The rounds to compile.</param>
internal sealed class Judge(CssCode code, CompileOptions options, int rounds)
{
    // Over more rounds than this the error rate only grows in proportion, and shots get slow.
    private const int MostRounds = 25;

    public CssCode Code => code;

    public CompileOptions Options => options;

    public int Rounds { get; } = Math.Min(rounds, MostRounds);

    /// <summary>Without noise all designs tie, so a noiseless compilation is judged at the usual rate.</summary>
    public double P { get; } = options.P > 0 ? options.P : Target.CalibratedP;

    /// <summary>
    /// The mean of both memories' rates. A designed chip is only as good as its worse memory, which then counts three
    /// times as much as the other.
    /// </summary>
    public double Score(double x, double z)
    {
        double share = options.Target.Chip is null ? 0.75 : 0.5;
        return (share * Math.Max(x, z)) + ((1 - share) * Math.Min(x, z));
    }

    public double Score(MemoryCounts counts) => Score(counts.FailuresX, counts.FailuresZ) / counts.Shots;

    /// <summary>The code's distance against the errors that a memory suffers, or an upper bound on it.</summary>
    public int CodeDistanceIn(Basis memory) => CodeDistance.Of(code, memory.Dual()).Upper;

    public DetectorErrorModel Model(ChipDesign design, Basis basis, int rounds) =>
        ErrorAnalysis.ToDem(MemoryExperiment.Lower(design, basis, rounds).Noisy(P));
}
