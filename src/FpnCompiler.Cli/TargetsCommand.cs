using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc targets</c>: lists, shows and imports hardware targets.</summary>
internal static class TargetsCommand
{
    public static Command Create() => new("targets", "List, show and import hardware targets.\nExample: fpnc targets show heavy-hex")
    {
        List(),
        Show(),
        Import(),
    };

    private static Command List()
    {
        var command = new Command("list", "List the built-in targets.\nExample: fpnc targets list");
        command.SetAction(parsed =>
        {
            int width = Target.Names.Max(name => name.Length);
            foreach (string name in Target.Names)
            {
                parsed.InvocationConfiguration.Output.Write($"{name.PadRight(width)}  {Target.Load(name).Description}\n");
            }
        });
        return command;
    }

    private static Command Show()
    {
        var name = new Argument<string>("target") { Description = "A built-in target's name, or a YAML file." };
        var yaml = new Option<bool>("--yaml") { Description = "Print its YAML, as a start for a target of your own." };
        var command = new Command("show", "Describe a target.\nExample: fpnc targets show square --yaml > mine.yaml") { name, yaml };
        command.SetAction(parsed =>
        {
            Target target = Target.Load(parsed.GetRequiredValue(name));
            parsed.InvocationConfiguration.Output.Write(parsed.GetValue(yaml) ? target.Yaml : target.Summary());
            if (target.Warning is { } warning)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"warning: {warning}");
            }
        });
        return command;
    }

    private static Command Import()
    {
        var files = new Argument<string[]>("files")
        {
            Description = "IBM's configuration and properties, Cirq's specification and calibration, a Braket device file, or an edge list.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out") { Description = "The YAML file to write. Default: standard output." };
        var name = new Option<string>("--name") { Description = "The target's name. Default: the device's." };
        var noReset = new Option<bool>("--no-reset") { Description = "Do without reset, even if the device has it." };
        var decoupling = new Option<bool>("--decoupling") { Description = "Give waiting data qubits two x pulses in each long step." };
        var fast = new Option<bool>("--fast-measure")
        {
            Description = "Always use the device's mid-circuit measurement and reset, such as measure_2.",
        };
        var gate = new Option<TwoQubitGate?>("--two-qubit-gate")
        {
            Description =
                "The gate to use on an IBM chip that mixes them. Default: the one that works on the most couplers.",
            HelpName = "cx|cz|ecr",
        };
        var command = new Command(
            "import", "Make a target from a vendor's files.\nExample: fpnc targets import conf_torino.json props_torino.json --out torino.yaml")
        {
            files, output, name, noReset, decoupling, fast, gate,
        };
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

            parsed.InvocationConfiguration.Output.Write(path is null ? target.Yaml : target.Summary());
            foreach (string note in notes)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"note: {note}");
            }
        });
        return command;
    }
}
