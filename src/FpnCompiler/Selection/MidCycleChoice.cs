using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;

namespace FpnCompiler.Selection;

/// <summary>Runs the search for a mid-cycle circuit, and judges its trials by their error models.</summary>
internal static class MidCycleChoice
{
    // Enough to hold every detector once whole.
    private const int JudgedRounds = 2;

    // Following cycles, or searching for the distance, costs about this many times as much as following open paths.
    private const int SlowEstimate = 8;

    // Where faults are not the edges of a graph, each unit of distance is taken to be worth this factor.
    private const double GainPerDistance = 4;
    private static readonly DistanceOptions Brief = new() { Work = DistanceOptions.DefaultWork / 100 };

    /// <summary>The best circuit found, or null.</summary>
    public static ChipDesign? Search(CssCode code, CompileOptions options) =>
        Found(code, options) is { } design && !IsBare(design) ? design : null;

    /// <exception cref="InputException">There is no such circuit for the target.</exception>
    public static ChipDesign Require(CssCode code, CompileOptions options, int rounds)
    {
        Target target = options.Target;
        target.CheckReadout(rounds, phases: 2);
        ChipDesign? design = Found(code, options);
        if (design is not null && !IsBare(design))
        {
            return design;
        }

        string cause = design is not null ? "folding its checks leaves only bare qubits; try another strategy"
            : target.Chip is null
                ? $"its checks did not fold at degree {target.MaxDegree}; try a higher --effort, or another strategy"
            : $"it needs {code.N} connected qubits, on which its checks can be folded";
        throw new InputException($"no mid-cycle circuit of {code} was found for target {target.Name}: {cause}");
    }

    /// <summary>Where every step folds alike, all the gates cancel, and nothing is ever encoded.</summary>
    private static bool IsBare(ChipDesign design) => design.Couplers().IsEmpty;

    private static MidCycleDesign? Found(CssCode code, CompileOptions options)
    {
        var judge = new Judge(code, options, JudgedRounds);
        (double, long) Score(ChipDesign design, Basis memory)
        {
            // The memory that a repetition code leaves unprotected would do best if nothing were encoded at all.
            if (judge.OnlyMemory == memory.Dual())
            {
                return (0, 0);
            }

            DetectorErrorModel dem = judge.Model(design, memory, JudgedRounds);
            var graph = new FaultGraph(dem, memory);
            double? paths = RateEstimate.Of(graph, judge.CodeDistanceIn(memory)).Paths;
            bool isQuick = paths is not null && !graph.HasClosedLogical();
            return (paths ?? ByDistance(dem), dem.FaultCount * (isQuick ? 1 : SlowEstimate));
        }

        Target target = options.Target;
        return target.MidCircuitResults ? MidCycleSearch.Run(code, target, options.Effort, Score) : null;
    }

    private static double ByDistance(DetectorErrorModel dem)
    {
        DistanceBounds bounds = CircuitDistance.Of(dem, Brief);
        return dem.Faults.Sum(fault => fault.Probability) / Math.Pow(GainPerDistance, bounds.Upper ?? bounds.Lower);
    }
}
