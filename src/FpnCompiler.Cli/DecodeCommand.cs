using System.CommandLine;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc decode</c>: observable flips predicted from detection events, as <c>pymatching predict</c> writes them.</summary>
internal static class DecodeCommand
{
    public static Command Create()
    {
        var model = new Option<string>("--dem") { Description = "The detector error model.", HelpName = "FILE", Required = true };
        Option<string> input = ShotOptions.File("--in", "The detection events. Default: standard input.");
        Option<ShotFormat> inFormat = ShotOptions.Format("--in-format", "The format of --in.");
        Option<string> output = ShotOptions.File("--out", "Where to write predictions. Default: standard output.");
        Option<ShotFormat> outFormat = ShotOptions.Format("--out-format", "The format of --out.");
        Option<bool> appended = ShotOptions.Spelled<bool>(
            "--in-includes-appended-observables", "Each shot ends with its true observable flips; count the failures.");
        Option<string> flips = ShotOptions.File("--obs-in", "The true observable flips; count the failures.");
        Option<ShotFormat> flipsFormat = ShotOptions.Format("--obs-in-format", "The format of --obs-in.");
        var name = new Option<string>("--decoder")
        {
            Description = $"One of {string.Join(", ", Decoders.Names)}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => Decoders.Names[0],
        };
        Option<int?> threads = ShotOptions.Threads();
        var command = new Command(
            "decode",
            "Predict observable flips from detection events.\n"
            + "Example: fpnc decode --dem memory_z.dem --in events.b8 --in-format b8 --out predictions.01")
        {
            model, input, inFormat, output, outFormat, appended, flips, flipsFormat, name, threads,
        };
        command.SetAction(parsed =>
        {
            (string? eventsPath, string? flipsPath) = (parsed.GetValue(input), parsed.GetValue(flips));
            if (flipsPath == "-" && eventsPath is null or "-")
            {
                throw new InputException("--in and --obs-in cannot both be standard input: use --in-includes-appended-observables");
            }

            ShotOptions.WarnIfWithout(parsed, flipsFormat, flips);
            if (flipsPath is not null && parsed.GetValue(appended))
            {
                ShotOptions.Warn(
                    parsed, $"failures are counted against {flips.Name}, and the appended observables are skipped");
            }

            int workers = ShotOptions.ThreadCount(parsed, threads);
            var dem = DetectorErrorModel.Load(parsed.GetRequiredValue(model));
            using Stream events = StandardStreams.OpenInput(eventsPath);
            using Stream? truth = flipsPath is null ? null : StandardStreams.OpenInput(flipsPath);
            var run = new DecodingRun
            {
                Events = Reader(
                    events, input, inFormat, parsed.GetValue(appended) ? ShotParts.Both : ShotParts.Detectors),
                Flips = truth is null ? null : Reader(truth, flips, flipsFormat, ShotParts.Observables),
                Format = ShotOptions.FormatOf(parsed, output, outFormat),
                Threads = workers,
            };
            TextWriter log = parsed.InvocationConfiguration.Error;
            IDecoder decoder = Decoders.Create(parsed.GetRequiredValue(name), dem);
            log.WriteLine($"decoder: {decoder.Name}");
            using var files = new OutputFiles();
            DecodingCounts counts = run.Write(decoder, StandardStreams.OpenOutput(parsed.GetValue(output), files, parsed));
            ShotWriter.CheckCount(run.Format, counts.Shots);
            files.Commit();
            log.WriteLine($"shots: {counts.Shots}, gave up: {counts.GaveUp}"
                + (truth is not null || parsed.GetValue(appended) ? $", failures: {counts.Failures}" : ""));
            if (counts.GaveUp > 0)
            {
                log.WriteLine("warning: a shot that the decoder gave up on is written as flipping nothing; count it as a failure");
            }

            ShotReader Reader(Stream stream, Option<string> file, Option<ShotFormat> format, ShotParts parts) => new(
                stream,
                StandardStreams.NameOf(parsed.GetValue(file)),
                ShotOptions.FormatOf(parsed, file, format),
                dem.DetectorCount,
                dem.ObservableCount,
                parts);
        });
        return command;
    }
}
