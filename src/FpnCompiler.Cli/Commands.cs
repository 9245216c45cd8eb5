using System.CommandLine;
using FpnCompiler.Cli.Worker;

namespace FpnCompiler.Cli;

/// <summary>The list of commands, in the order that help shows them.</summary>
internal static class Commands
{
    private const string Description = "Compiles CSS codes to low-degree chips and circuits, and checks the result.";

    private static readonly (string Name, Func<Command> Create)[] Table =
    [
        ("compile", CompileCommand.Create),
        ("verify", VerifyCommand.Create),
        ("codes", CodesCommand.Create),
        ("targets", TargetsCommand.Create),
        ("results", ResultsCommand.Create),
        ("noise", NoiseCommand.Create),
        ("dem", DemCommand.Create),
        ("sample", SampleCommand.Create),
        ("decode", DecodeCommand.Create),
        ("simulate", SimulateCommand.Create),
        ("estimate", EstimateCommand.Create),
        ("plot", PlotCommand.Create),
        ("draw", DrawCommand.Create),
        ("report", ReportCommand.Create),
        ("worker", WorkerCommand.Create),
    ];

    /// <summary>The root with every command, or with one only, which starts sooner.</summary>
    public static RootCommand Root(string? only = null)
    {
        var root = new RootCommand(Description);
        foreach ((string name, Func<Command> create) in Table)
        {
            if (only is null || only == name)
            {
                root.Subcommands.Add(create());
            }
        }

        foreach (Command command in All(root))
        {
            NumberOptions.ApplyTo(command);
            command.Options.FirstOrDefault(option => option.Name == "--out")?.Aliases.Add("-o");
        }

        return root;
    }

    /// <summary>A command and all below it.</summary>
    public static IEnumerable<Command> All(Command top) => top.Subcommands.SelectMany(All).Prepend(top);

    /// <summary>The words that call a command, such as <c>codes show</c>.</summary>
    public static string Words(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{Words(parent)} {command.Name}".TrimStart() : "";

    /// <summary>
    /// Whether a terminal is told of the command's stages. The others stream their output, or show their own progress.
    /// </summary>
    public static bool ShowsStages(Command command) => Words(command) is "compile" or "verify" or "codes show";
}
