using System.CommandLine;
using FpnCompiler.Codes;
using FpnCompiler.Codes.Export;
using FpnCompiler.Experiments;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc codes export</c>.</summary>
internal static class CodeExportCommand
{
    private static readonly Dictionary<string, string> FormatsByExtension = new(StringComparer.OrdinalIgnoreCase)
    {
        [".yaml"] = "yaml",
        [".yml"] = "yaml",
        [".txt"] = "tanner",
        [".mtx"] = "mtx",
        [".json"] = "json",
        [".npz"] = "npz",
    };

    public static Command Create()
    {
        var command = new Command(
            "export", "Write a code in another format.\nExample: fpnc codes export bb-72 --out bb-72.json");
        Func<ParseResult, CssCode> load = CodesCommand.AddCode(command);
        var format = Options.Of<string>("--format", "By default from the extension of --out, else yaml");
        var path = Options.Of<string>("--out", "The file to write; by default standard output");
        var zPath = Options.Of<string>("--out-hz", "With mtx: write the X matrix to --out and the Z matrix here");
        command.Add(format.AcceptOnlyFromAmong([.. FormatsByExtension.Values.Distinct()]));
        command.Add(path);
        command.Add(zPath);
        command.SetAction(parsed =>
        {
            (string? destination, string? zDestination) = (parsed.GetValue(path), parsed.GetValue(zPath));
            string chosen = Format(destination, parsed.GetValue(format));
            bool canBePair = destination is not null && chosen == "mtx" && Format(zDestination, chosen) == chosen;
            if (zDestination is not null && !canBePair)
            {
                throw new InputException("--out-hz needs --out and the mtx format");
            }

            CssCode code = load(parsed);
            if (destination is null)
            {
                parsed.Output.Write(Text(code, chosen));
                return;
            }

            using var files = new OutputFiles();
            if (zDestination is not null)
            {
                files.AddText(destination, CodeExport.ToMatrixMarket(code, Basis.X));
                files.AddText(zDestination, CodeExport.ToMatrixMarket(code, Basis.Z));
            }
            else if (chosen == "npz")
            {
                files.Add(destination).Write(NumpyWriter.Write(code));
            }
            else
            {
                files.AddText(destination, Text(code, chosen));
            }

            files.Commit();
        });
        return command;
    }

    // A file never gets another format than its name promises. Any text format suits .txt, and Tanner text .csv.
    private static string Format(string? path, string? asked)
    {
        string extension = Path.GetExtension(path)?.ToLowerInvariant() ?? "";
        if (extension.Length == 0)
        {
            return asked ?? "yaml";
        }

        string? named = FormatsByExtension.GetValueOrDefault(extension);
        bool isOther = named is null
            && (extension is ".m" or ".alist" || OutputName.Misleads(extension, asked == "tanner" ? [".csv"] : []));
        if (isOther || (named ?? asked) is not { } format)
        {
            throw new InputException(
                $"a code is not written as {extension}; end the name in {string.Join(", ", FormatsByExtension.Keys)}"
                + (isOther ? "" : ", or give --format"));
        }

        return asked is null || asked == format || (extension == ".txt" && asked != "npz")
            ? asked ?? format
            : throw new InputException($"the name {path} promises the {format} format, and {asked} is to be written");
    }

    private static string Text(CssCode code, string format) => format switch
    {
        "yaml" => SpecWriter.Write(code),
        "tanner" => CodeExport.ToTanner(code),
        "mtx" => CodeExport.ToMatrixMarket(code),
        "json" => CodeExport.ToChallengeJson(code),
        _ => throw new InputException($"the {format} format is binary, and needs --out"),
    };
}
