using System.CommandLine;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc draw</c>.</summary>
internal static class DrawCommand
{
    public static Command Create()
    {
        var folder = Options.Argument<string>("DIR", "A folder that fpnc compile wrote.");
        var view = Options.Of<string>(
            "--view", "The chip, a hyperbolic tiling, a round, or the lightest logical error.").WithDefault("chip");
        view.AcceptOnlyFromAmong("chip", "tiling", "round", "witness");
        var experiment = Options.Of<string>(
            "--experiment",
            "For a round (default: measure_z, or else memory_z) or a witness (default: the lightest).");
        experiment.AcceptOnlyFromAmong(MemoryNames.X, MemoryNames.Z, MeasurementNames.X, MeasurementNames.Z);
        var output = Options.File("--out", PictureOutput.Description);
        var command = new Command(
            "draw", "Draw a compiled folder as SVG, PNG or PDF.\nExample: fpnc draw out --view round --out round.svg")
        {
            folder, view, experiment, output,
        };
        command.SetAction(parsed =>
        {
            View chosen = Enum.Parse<View>(parsed.GetRequiredValue(view), ignoreCase: true);
            if (chosen is View.Chip or View.Tiling && parsed.GetValue(experiment) is not null)
            {
                throw new InputException("--experiment goes with --view round or --view witness");
            }

            string svg = Drawings.Render(parsed.GetRequiredValue(folder), chosen, parsed.GetValue(experiment));
            PictureOutput.Write(parsed, parsed.GetValue(output), svg);
        });
        return command;
    }
}
