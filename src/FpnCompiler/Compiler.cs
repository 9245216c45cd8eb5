using FpnCompiler.Codes;
using FpnCompiler.Design;
using FpnCompiler.Networks;
using FpnCompiler.Placement;
using FpnCompiler.Scheduling;

namespace FpnCompiler;

/// <summary>Compiles a CSS code to a chip and its syndrome-extraction circuits.</summary>
public static class Compiler
{
    /// <summary>Runs the pipeline. The same code and options give the same result on any number of cores.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The strategy, target and experiment.</param>
    /// <param name="extraPass">A pass of your own, run after flags are chosen and before proxies are added.</param>
    /// <exception cref="Files.InputException">The options are out of range, or the code does not fit the target.</exception>
    /// <exception cref="InvalidOperationException">The extra pass returned a network that cannot measure the code.</exception>
    public static Compilation Compile(CssCode code, CompileOptions? options = null, Func<Network, Network>? extraPass = null)
    {
        options ??= new CompileOptions();
        options.Validate();
        code = options.DropRedundantChecks ? code.WithoutRedundantChecks() : code;
        int rounds = options.Rounds ?? DefaultRounds(code);
        options.Target.CheckReadout(rounds);

        var log = new PassLog();
        Network network = Design(code, options, log);
        if (extraPass is not null)
        {
            network = log.After("extra", extraPass(network));
        }

        if (options.Strategy != Strategy.Direct && options.Target.Chip is null)
        {
            network = log.After("proxies", AddProxies.Run(network, options.Target.MaxDegree), options.Target.MaxDegree);
        }

        ScheduledRound round = options.Strategy == Strategy.Paper ? Scheduler.Greedy(network) : Scheduler.Shallow(network, options.Effort);
        return new Compilation(options, rounds, new ChipDesign(network, round, log));
    }

    private static Network Design(CssCode code, CompileOptions options, PassLog log)
    {
        int Distance(Basis basis) => CodeDistance.Of(code, basis).Upper;
        LeanStrategies Lean() => new(code, options.Target.MaxDegree, Distance, options.Effort);
        return options.Strategy switch
        {
            _ when options.Target.Chip is { } chip =>
                log.After("placement", Placer.Place(code, chip, Distance, options.Effort, fewestPhases: !options.Target.MidCircuitResults)),
            Strategy.Direct => log.After("parity", AddParityQubits.Run(code)),
            Strategy.Paper => PaperStrategy.Design(code, options.ShareFlags, log),
            Strategy.Compact => log.After("flags", Lean().Compact()),
            _ => log.After("flags", Lean().Fast()),
        };
    }

    /// <summary>The code's distance against the errors that its checks can see; a repetition code sees one type only.</summary>
    private static int DefaultRounds(CssCode code) => code.DeclaredDistance
        ?? code.Checks.Select(check => check.Basis).Distinct().Select(basis => CodeDistance.Of(code, basis.Dual()).Upper).DefaultIfEmpty(1).Min();
}
