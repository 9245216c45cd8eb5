using System.CommandLine;
using FpnCompiler.Analysis;
using FpnCompiler.Analysis.Errors;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Experiments;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc dem</c>: a circuit's detector error model, with the flags of <c>stim analyze_errors</c>.</summary>
internal sealed class DemCommand
{
    private readonly Option<string> input = Options.File("--in", "The Stim circuit. Default: stdin.");
    private readonly Option<string> output = Options.File("--out", "Where to write the model. Default: stdout.");
    private readonly Option<bool> flatten =
        Flag("--flatten", "Unroll repeat blocks, and write absolute detector indices.");
    private readonly Option<bool> fold = Flag("--fold-loops", "Keep repeat blocks, which is the default.");
    private readonly Option<bool> gauges =
        Flag("--allow-gauge-detectors", "Give random detectors a fault of probability 1/2.");
    private readonly Option<bool> decompose =
        Flag("--decompose-errors", "Split each fault (^) into parts on at most two detectors.");
    private readonly Option<bool> ignoreFailures =
        Flag("--ignore-decomposition-failures", "Leave whole what cannot be split.");
    private readonly Option<bool> blockRemnants =
        Flag("--block-decompose-from-introducing-remnant-edges", "Split only into parts that occur elsewhere.");

    private readonly Option<string> approximate = Options.Of<string>(
        "--approximate-disjoint-errors",
        "Take disjoint errors as independent only up to this probability. Default: 1.",
        "P").WithUnderscores();

    public static Command Create() => new DemCommand().Build();

    private static Option<bool> Flag(string name, string description) =>
        Options.Flag(name, description).WithUnderscores();

    private Command Build()
    {
        approximate.Arity = ArgumentArity.ZeroOrOne;
        var command = new Command(
            "dem", "Derive a Stim circuit's detector error model.\nExample: fpnc dem --in memory_z.stim --out memory_z.dem")
        {
            input, output, flatten, fold, gauges, approximate, decompose, ignoreFailures, blockRemnants,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        if (parsed.GetValue(flatten) && parsed.GetValue(fold))
        {
            throw new InputException($"{flatten.Name} and {fold.Name} ask for opposite things");
        }

        parsed.WarnIfWithout(ignoreFailures, decompose);
        parsed.WarnIfWithout(blockRemnants, decompose);
        if (parsed.GetValue(output) is { } path && OutputName.Misleads(path, ".dem"))
        {
            parsed.Warn($"the format of {path} is dem, despite its name");
        }

        DetectorErrorModel dem = Analyse(parsed);
        if (parsed.GetValue(decompose))
        {
            dem = Decompose(dem, parsed);
        }

        if (parsed.GetValue(flatten) || (parsed.IsGiven(fold) && !parsed.GetValue(fold)))
        {
            dem = dem.WithFaults(dem.Faults);
        }

        using var files = new OutputFiles();
        Stream stream = StandardStreams.OpenOutput(parsed.GetValue(output), files, parsed);
        using (var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true))
        {
            dem.WriteTo(writer);
        }

        files.Commit();
    }

    private DetectorErrorModel Analyse(ParseResult parsed)
    {
        var options = new ErrorAnalysisOptions
        {
            KeepTags = true,
            AllowGaugeDetectors = parsed.GetValue(gauges),
            DecomposeChannels = parsed.GetValue(decompose),
            DisjointLimit = parsed.GetValue(approximate) switch
            {
                null => 1,
                string word when bool.TryParse(word, out bool on) => on ? 1 : 0,
                string number => Numbers.Probability(number, approximate.Name),
            },
        };
        string? path = parsed.GetValue(input);
        var pass = new BackwardPass(StandardStreams.ParseCircuit(StandardStreams.ReadText(path), path), options);
        try
        {
            return pass.Run();
        }
        catch (InputException refusal)
            when (pass.Refused is { IsEmpty: false, HasObservables: false } && refusal.Place is { } place)
        {
            throw new InputException(place, $"{refusal.Cause}; if that is meant, add {gauges.Name}");
        }
    }

    private DetectorErrorModel Decompose(DetectorErrorModel dem, ParseResult parsed)
    {
        DetectorErrorModel split = GraphlikeDecomposition.Of(dem, allowRemnants: !parsed.GetValue(blockRemnants));
        Symptoms[] left = parsed.GetValue(ignoreFailures) ? [] : [.. GraphlikeDecomposition.Hyperedges(split).Take(1)];
        return left is not [Symptoms hyperedge] ? split : throw new InputException(
            new Place(StandardStreams.NameOf(parsed.GetValue(input))),
            $"the error {hyperedge.Text} cannot be split into parts on at most two detectors; "
                + $"{ignoreFailures.Name} leaves it whole");
    }
}
