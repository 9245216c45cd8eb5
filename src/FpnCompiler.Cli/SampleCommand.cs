using System.CommandLine;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Sweeps;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc sample</c>: detection events and observable flips, as <c>stim detect</c> writes them.</summary>
internal static class SampleCommand
{
    public static Command Create()
    {
        var input = Options.File("--in", "A Stim circuit or a detector error model. Default: stdin.");
        var shots = Options.Of<long>("--shots", "How many shots.", "N").WithDefault(1);
        var events = new ShotFileOptions("--out", "Where to write detection events. Default: stdout.");
        var flips = new ShotFileOptions("--obs-out", "Where to write observable flips.");
        var append = Options.Flag("--append-observables", "Write each shot's observable flips after its detectors.")
            .WithUnderscores();
        var method = Options.Of<string>(
            "--sampler",
            "dem draws faults from the error model; frame simulates every gate; auto takes dem where that is exact.");
        method.WithDefault("auto").AcceptOnlyFromAmong("auto", "dem", "frame");
        var threads = Options.Threads();
        var seed = Options.Of<ulong?>("--seed", "Makes the output repeatable. Default: random.", "N");
        var command = new Command(
            "sample",
            "Sample detection events from a Stim circuit.\n"
            + "Example: fpnc sample --in memory_z.stim --shots 100000 --out events.b8 --out-format b8 --obs-out flips.01")
        {
            input, shots, events.File, events.Format, flips.File, flips.Format, append, method, threads, seed,
        };
        command.SetAction(parsed =>
        {
            var run = new SamplingRun
            {
                Shots = parsed.GetValue(shots) is >= 0 and long count ? count : throw new InputException("--shots must not be negative"),
                Threads = parsed.ThreadCount(threads),
                Seed = parsed.GetValue(seed) ?? (ulong)Random.Shared.NextInt64(long.MinValue, long.MaxValue),
            };
            string? flipsPath = parsed.GetValue(flips.File);
            if (flipsPath == "-" && parsed.GetValue(events.File) is null or "-")
            {
                throw new InputException("--out and --obs-out cannot both be standard output: use --append-observables");
            }

            parsed.WarnIfWithout(flips.Format, flips.File);
            IShotSampler sampler =
                Load(parsed.GetValue(input), parsed.GetValue(method), out InputException? randomOutcome);
            if (randomOutcome is not null)
            {
                parsed.Warn($"{randomOutcome.Message}. Whatever is not deterministic comes out random");
            }

            if (CircuitInputs.WarningFor(StandardStreams.NameOf(parsed.GetValue(input))) is { } warning)
            {
                parsed.Warn(warning);
            }

            ShotFormat eventsFormat = events.FormatIn(parsed);
            bool both = parsed.GetValue(append) || (eventsFormat == ShotFormat.Dets && flipsPath is null);
            using var files = new OutputFiles();
            Stream stream = StandardStreams.OpenOutput(parsed.GetValue(events.File), files, parsed);
            List<ShotOutput> outputs = [new(stream, eventsFormat, both ? ShotParts.Both : ShotParts.Detectors)];
            if (flipsPath is not null)
            {
                Stream flipsStream = StandardStreams.OpenOutput(flipsPath, files, parsed);
                outputs.Add(new(flipsStream, flips.FormatIn(parsed), ShotParts.Observables));
            }

            run.Write(sampler, outputs);
            files.Commit();
        });
        return command;
    }

    private static IShotSampler Load(string? path, string? method, out InputException? randomOutcome)
    {
        randomOutcome = null;
        string text = StandardStreams.ReadText(path);
        string name = StandardStreams.NameOf(path);
        if (ParseIfCircuit(text, path) is not { } circuit)
        {
            DetectorErrorModel dem = method == "frame"
                ? throw new InputException(
                    new Place(name), "--sampler frame needs a circuit, and this is an error model")
                : DetectorErrorModel.Parse(text, name);
            return dem.DetectorCount + dem.ObservableCount > 0
                ? new DemSampler(dem)
                : throw new InputException(new Place(name), "the error model is empty");
        }

        return method switch
        {
            "dem" => ShotSampler.OfModel(circuit, out randomOutcome),
            "frame" => new FrameSampler(circuit),
            _ => ShotSampler.ForAny(circuit, out randomOutcome),
        };
    }

    /// <summary>
    /// Null for an error model. Parsing comes first, since telling a text's kind takes longer than a short run.
    /// </summary>
    private static Circuit? ParseIfCircuit(string text, string? path)
    {
        if (path is not null && path.EndsWith(".dem", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        try
        {
            return StandardStreams.ParseCircuit(text, path);
        }
        catch (InputException) when (FileKind.Of(text) == FileKind.ErrorModel)
        {
            return null;
        }
    }
}
