using System.CommandLine;
using FpnCompiler.Circuits;
using FpnCompiler.Noise.Imported;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc noise</c>: puts a target's noise on any Stim circuit.</summary>
internal sealed class NoiseCommand
{
    private const string Description = "Put a target's noise on a Stim circuit.\n"
        + "Example: fpnc noise --in mine.stim --target si1000 --p 2e-3 --out noisy.stim";

    private readonly Option<string> input = Options.File("--in", "The Stim circuit. Default: stdin.");
    private readonly Option<string> output = Options.File("--out", "Where to write the circuit. Default: stdout.");
    private readonly Option<string> target =
        Options.Of<string>("--target", "The hardware; see `targets list`. Default: paper.", "name|file");

    private readonly Option<double?> p = Options.Of<double?>(
        "--p", "The physical error rate. Default: 1e-3, at which a calibration stands as it is.", "P");

    private readonly Option<bool> keepNoise =
        Options.Flag("--keep-noise", "Add to the noise that the circuit has, and do not replace it.");

    private readonly Option<QubitNaming?> qubits = Options.Of<QubitNaming?>(
        "--qubits", "How qubits are found on a chip. Default: the first way that fits.", "coordinates|numbers");

    public static Command Create() => new NoiseCommand().Build();

    private Command Build()
    {
        var command = new Command("noise", Description) { input, output, target, p, keepNoise, qubits };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        Target hardware = parsed.GetValue(target) is { } name ? Target.Load(name) : Target.Default;
        if (hardware.Warning is { } warning)
        {
            parsed.Warn(warning);
        }

        if (hardware.Chip is null && parsed.IsGiven(qubits))
        {
            parsed.Warn($"{qubits.Name} has no effect, as {hardware.Name} has no existing chip");
        }

        string? path = parsed.GetValue(input);
        Circuit circuit = StandardStreams.ParseCircuit(StandardStreams.ReadText(path), path);
        double rate = parsed.GetValue(p) ?? Target.CalibratedP;
        NoisyCircuit noisy =
            CircuitNoise.Apply(circuit, hardware, rate, parsed.GetValue(keepNoise), parsed.GetValue(qubits));
        StandardStreams.WriteText(parsed, parsed.GetValue(output), noisy.Circuit.ToString(), ".stim");
        foreach (string note in noisy.Notes)
        {
            parsed.Error.WriteLine($"note: {note}");
        }
    }
}
