using FpnCompiler.Design;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;

namespace FpnCompiler.Selection;

/// <summary>The designs that compete, before any choice of how they use the hardware.</summary>
internal static class Constructions
{
    /// <exception cref="InputException">The code fits the target in no way.</exception>
    public static Entry[] Of(Judge judge)
    {
        Strategy[] strategies = judge.Options.Target.Chip is null
            ? [Strategy.Fast, Strategy.Compact, Strategy.Paper]
            : [Strategy.Fast];
        return InParallel.Map(strategies, strategy => Trees(judge, strategy));
    }

    private static Entry Trees(Judge judge, Strategy strategy)
    {
        using Progress? stage = Progress.Begin($"designing with {strategy.Name()}");
        GadgetDesign design = Strategies.Design(judge.Code, judge.Options with { Strategy = strategy });
        return new Entry(strategy.Name(), design) { IsDefault = strategy == Strategy.Fast };
    }
}
