using System.CommandLine;
using FpnCompiler.Codes;
using FpnCompiler.Emit;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc compile</c>.</summary>
internal static class CompileCommand
{
    public static Command Create()
    {
        var code = new Argument<string>("code") { Description = "A catalog name (see `codes list`) or a file." };
        Option<string> strategy = new Option<string>("--strategy")
        {
            Description = "How the circuit is designed. `best` samples many, and takes longest.",
            DefaultValueFactory = _ => "fast",
        }.AcceptOnlyFromAmong(StrategyNames.All);
        var p = new Option<double>("--p")
        {
            Description = "The physical error rate.",
            DefaultValueFactory = _ => new CompileOptions().P,
        };
        var dumpPasses = new Option<bool>("--dump-passes")
        {
            Description = "Also write the result of each pass, to passes.txt.",
        };
        var folder = new Option<string?>("--out")
        {
            HelpName = "dir",
            Description = "The output folder. [default: out/CODE]",
        };
        var shared = new CompileArguments();
        var command = new Command("compile", "Design a chip for a code, or map it onto one, and write its circuits.")
        {
            code, strategy, p,
        };
        shared.AddTo(command);
        command.Add(dumpPasses);
        command.Add(folder);
        command.SetAction(parsed =>
        {
            CompileOptions options = shared.Read(parsed) with
            {
                Strategy = StrategyNames.Parse(parsed.GetRequiredValue(strategy)),
                P = parsed.GetValue(p),
            };
            CssCode loaded = shared.LoadCode(parsed, parsed.GetRequiredValue(code));
            string path = parsed.GetValue(folder) ?? Path.Combine("out", FolderName(loaded.Name));
            OutputFolder.RefuseInputsIn(path);
            Compilation compilation = Compiler.Compile(loaded, options);
            if (OutputFolder.Failures(compilation) is { } failed)
            {
                TextWriter error = parsed.InvocationConfiguration.Error;
                error.WriteLine(
                    "error: the compiled circuit failed its verification, which is a bug in fpnc. "
                    + "Nothing was written.");
                error.WriteLine(failed);
                return App.VerificationFailed;
            }

            OutputFolder.WriteChecked(compilation, path, parsed.GetValue(dumpPasses));
            foreach (string line in CompileSummary.Of(compilation).Append($"wrote     {path}"))
            {
                parsed.InvocationConfiguration.Output.WriteLine(line);
            }

            return App.Success;
        });
        return command;
    }

    /// <summary>A spec's name is any text, and must not steer the path.</summary>
    private static string FolderName(string name) =>
        string.Concat(name.Take(100).Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c : '_'));
}
