using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc targets</c>: lists, shows and imports hardware targets.</summary>
internal static class TargetsCommand
{
    public static Command Create() =>
        new("targets", "List, show and import hardware targets.\nExample: fpnc targets show heavy-hex")
        {
            List(), Show(), Import(),
        };

    private static Command List()
    {
        var command = new Command("list", "List the built-in targets.\nExample: fpnc targets list");
        command.SetAction(parsed =>
        {
            int width = Target.Names.Max(name => name.Length);
            foreach (string name in Target.Names)
            {
                parsed.Output.Write($"{name.PadRight(width)}  {Target.Load(name).Description}\n");
            }
        });
        return command;
    }

    private static Command Show()
    {
        const string Description = "Describe a target.\nExample: fpnc targets show square --yaml > mine.yaml";
        Argument<string> name = Options.Argument<string>("target", "A built-in target's name, or a YAML file.");
        Option<bool> yaml = Options.Flag("--yaml", "Print its YAML, as a start for a target of your own.");
        var command = new Command("show", Description) { name, yaml };
        command.SetAction(parsed =>
        {
            Target target = Target.Load(parsed.GetRequiredValue(name));
            parsed.Output.Write(parsed.GetValue(yaml) ? target.Yaml : target.Summary());
            if (target.Warning is { } warning)
            {
                parsed.Warn(warning);
            }
        });
        return command;
    }

    private static Command Import()
    {
        const string Description = "Make a target from a vendor's files.\n"
            + "Example: fpnc targets import conf_boston.json props_boston.json --out boston.yaml";
        Argument<string[]> files = Options.Arguments("files", "IBM's configuration and properties, "
            + "Cirq's specification and calibration, a Braket device file, or an edge list.");
        Option<string> output = Options.Of<string>("--out", "The YAML file to write. Default: standard output.");
        Option<string> name = Options.Of<string>("--name", "The target's name. Default: the device's.");
        Option<bool> noReset = Options.Flag("--no-reset", "Do without reset, even if the device has it.");
        Option<bool> decoupling =
            Options.Flag("--decoupling", "Give waiting data qubits two x pulses in each long step.");
        Option<bool> fast = Options.Flag(
            "--fast-measure", "Always use the device's mid-circuit measurement and reset, such as measure_2.");
        Option<TwoQubitGate?> gate = Options.Of<TwoQubitGate?>(
            "--two-qubit-gate",
            "The gate to use on an IBM chip that mixes them. Default: the one that works on the most couplers.",
            "cx|cz|ecr");
        var command = new Command("import", Description) { files, output, name, noReset, decoupling, fast, gate };
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);
            string? path = parsed.GetValue(output);
            if (path is not null)
            {
                OutputName.Check(path, ".yaml", ".yml");
            }

            (Target target, ImmutableArray<string> notes) = TargetImport.Read(paths, new ImportOptions
            {
                Name = parsed.GetValue(name),
                NoReset = parsed.GetValue(noReset),
                Decoupling = parsed.GetValue(decoupling),
                FastMeasure = parsed.GetValue(fast),
                TwoQubitGate = parsed.GetValue(gate),
            });
            if (path is not null)
            {
                OutputFiles.WriteWhole(path, target.Yaml);
            }

            parsed.Output.Write(path is null ? target.Yaml : target.Summary());
            foreach (string note in notes)
            {
                parsed.Error.WriteLine($"note: {note}");
            }
        });
        return command;
    }
}
