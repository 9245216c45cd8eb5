using System.CommandLine;
using FpnCompiler.Codes;
using FpnCompiler.Decoding;
using FpnCompiler.Experiments;
using FpnCompiler.Experiments.Hardware;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc results</c>: decodes the shots that came back from a device.</summary>
internal static class ResultsCommand
{
    public static Command Create()
    {
        var compiled = new Argument<string>("compiled") { Description = "The folder that `compile` wrote, or the .qasm in it that ran." };
        var shots = new Argument<string[]>("shots") { Description = "Files of measured shots.", Arity = ArgumentArity.OneOrMore };
        var basis = new Option<Basis?>("--basis") { Description = "Which memory experiment ran; needed with a folder.", HelpName = "x|z" };
        Option<string> format = ShotOptions.Spelled<string>("--in-format", "The shots' format. Default: by extension or content.")
            .AcceptOnlyFromAmong([.. MeasurementFile.FormatNames]);
        var bitZero = new Option<BitZero?>("--bit-zero")
        {
            Description = "Which end is bit 0. Default: the right of a string, as in Qiskit, and the left of a list.",
            HelpName = "left|right",
        };
        var index = new Option<int?>("--index") { Description = "Which circuit's results to take, from 0, where a job ran several." };
        var decoder = new Option<string>("--decoder")
        {
            Description = $"One of {string.Join(", ", Decoders.Names)}.",
            DefaultValueFactory = _ => "auto",
        };
        var threads = new Option<int?>("--threads") { Description = "Threads that decode. Default: all cores." };
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command("results", "Decode shots measured on a device.\nExample: fpnc results out job.json --basis z")
        {
            compiled, shots, basis, format, bitZero, index, decoder, threads, json,
        };
        command.SetAction(parsed =>
        {
            var options = new HardwareOptions
            {
                Format = parsed.GetValue(format),
                BitZero = parsed.GetValue(bitZero),
                ResultIndex = parsed.GetValue(index),
                Decoder = parsed.GetRequiredValue(decoder),
                Threads = parsed.GetValue(threads),
            };
            var results = HardwareResults.Decode(
                parsed.GetRequiredValue(compiled), parsed.GetValue(basis), parsed.GetRequiredValue(shots), options);
            parsed.InvocationConfiguration.Output.Write(parsed.GetValue(json) ? results.ToJson() : results.ToString());
            foreach (string note in results.Notes)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"note: {note}");
            }

            if (results.Warning is { } warning)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"warning: {warning}");
            }
        });
        return command;
    }
}
