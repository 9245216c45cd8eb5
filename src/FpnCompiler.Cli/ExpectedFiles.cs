using System.CommandLine;
using System.CommandLine.Parsing;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>The kind of file that each place on the command line takes, to explain a refusal of another kind.</summary>
internal static class ExpectedFiles
{
    /// <summary>
    /// By a command's words for its arguments, and by its words and an option's name, or the name alone, for an option.
    /// An empty list stands for a folder, or for shots, which have no kind.
    /// </summary>
    public static IReadOnlyDictionary<string, FileKind[]> Kinds { get; } = new Dictionary<string, FileKind[]>
    {
        ["compile"] = [FileKind.Code],
        ["verify"] = [FileKind.Circuit, FileKind.ErrorModel, FileKind.OpenQasm],
        ["codes show"] = [FileKind.Code],
        ["codes export"] = [FileKind.Code],
        ["targets show"] = [FileKind.Target],
        ["targets import"] = [FileKind.Device],
        ["results"] = [FileKind.Measurements],
        ["simulate"] = [FileKind.Code, FileKind.Circuit, FileKind.ErrorModel],
        ["estimate"] = [FileKind.Code, FileKind.Circuit, FileKind.ErrorModel],
        ["plot"] = [FileKind.Rates],
        ["draw"] = [],
        ["report"] = [],
        ["noise --in"] = [FileKind.Circuit],
        ["dem --in"] = [FileKind.Circuit],
        ["sample --in"] = [FileKind.Circuit, FileKind.ErrorModel],
        ["decode --in"] = [],
        ["results --sweep"] = [],
        ["--obs-in"] = [],
        ["--dem"] = [FileKind.ErrorModel],
        ["--hz"] = [FileKind.Code],
        ["--target"] = [FileKind.Target],
        ["--sweep"] = [FileKind.Sweep],
        ["--csv"] = [FileKind.Rates],
        ["--merge"] = [FileKind.Rates],
    };

    /// <summary>
    /// A better error, if the file that was refused is plainly not of a kind that is taken where it was given.
    /// </summary>
    public static InputException? Misplaced(Exception refusal, ParseResult parsed)
    {
        if (refusal is not InputException { Place.Source: string path })
        {
            return null;
        }

        // A file given in two places may have been refused in either.
        SymbolResult[] places =
            [.. parsed.CommandResult.Children.Where(child => child.Tokens.Any(token => token.Value == path))];
        return places is [var place] && KindsAt(place, parsed.CommandResult.Command) is { } kinds
            && FileHead.Of(path) is { } head
            ? FileKind.Misplaced(head, path, kinds)
            : null;
    }

    private static FileKind[]? KindsAt(SymbolResult place, Command command)
    {
        string words = Commands.Words(command);
        return place switch
        {
            OptionResult { Option.Name: var name } =>
                Kinds.GetValueOrDefault($"{words} {name}") ?? Kinds.GetValueOrDefault(name),

            // The first argument of `results` is a compiled folder or any file of it, or a circuit.
            ArgumentResult result when words == "results" && result.Argument == command.Arguments[0] =>
                [FileKind.Circuit, FileKind.ErrorModel, FileKind.OpenQasm, FileKind.FolderPart],
            _ => Kinds.GetValueOrDefault(words),
        };
    }
}
