using System.CommandLine;
using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary><c>fpnc codes list|show|export|search</c>.</summary>
internal static class CodesCommand
{
    public static Command Create() =>
        new("codes", "List, inspect, convert and search for codes.\nExample: fpnc codes show hsc-5-5-150")
        {
            List(), Show(), CodeExportCommand.Create(), Search(),
        };

    private static Command List()
    {
        var command = new Command(
            "list", "List the codes that have names, with their published parameters.\nExample: fpnc codes list");
        command.SetAction(parsed =>
        {
            TextWriter output = parsed.Output;
            output.WriteLine($"{"name",-14} {"n",5} {"k",4} {"dX",3} {"dZ",3}  family");
            foreach (CatalogEntry entry in CodeCatalog.Entries)
            {
                output.WriteLine($"{entry.Name,-14} {entry.N,5} {entry.K,4} {entry.DistanceX,3} {entry.DistanceZ,3}  {entry.Family}");
            }

            output.WriteLine();
            foreach ((string pattern, string description) in CodeCatalog.Families)
            {
                output.WriteLine($"{pattern,-14} {description}");
            }
        });
        return command;
    }

    private static Command Show()
    {
        var command =
            new Command("show", "Print a code's size, checks, kind and distances.\nExample: fpnc codes show bb-288 --time-limit 20");
        Func<ParseResult, CssCode> load = AddCode(command);
        var seconds = Options.Of<double?>(
            "--time-limit", "Seconds to search for the distances; by default a short, repeatable search");
        command.Add(seconds);
        command.SetAction(parsed =>
        {
            TimeSpan? each = Seconds(parsed.GetValue(seconds)) / 2;
            CssCode code = load(parsed);
            CssCode independent = code.WithoutRedundantChecks();
            Row("code", code.Name);
            Row("n", code.N);
            Row("k", code.K);
            Row("kind", Kind(code));
            foreach (Basis basis in Enum.GetValues<Basis>())
            {
                Check[] checks = [.. code.Checks.Where(check => check.Basis == basis)];
                int rank = independent.Checks.Count(check => check.Basis == basis);
                string weights = Distinct(checks.Select(check => check.Qubits.Length));
                string label = $"{basis} {(code.IsSubsystem ? "gauges" : "checks")}";
                Row(label, checks.Length == 0 ? "0" : $"{checks.Length}, rank {rank}, weight {weights}");
                if (code.IsSubsystem)
                {
                    Row($"{basis} stabs", Stabilizers(code, basis, rank - code.GaugeQubits));
                }
            }

            int degree =
                code.Checks.SelectMany(check => check.Qubits).CountBy(qubit => qubit).Max(qubit => qubit.Value);
            Row("degree", $"up to {degree} checks on a qubit");
            foreach (Basis basis in Enum.GetValues<Basis>())
            {
                CodeDistance distance = CodeDistance.Of(code, basis, each);
                Row($"d{basis}", $"{distance}{(distance.IsExact ? " (exact)" : "")}, witness {string.Join(' ', distance.Witness)}");
            }

            if (code.DeclaredDistance is int declared)
            {
                Row("stated d", declared);
            }

            void Row(string label, object value) => parsed.Output.WriteLine($"{label,-9} {value}");
        });
        return command;
    }

    private static string Kind(CssCode code) => code switch
    {
        { IsSubsystem: true } =>
            $"subsystem code, {(code.IsMatchable ? "" : "not ")}matchable, "
            + $"gauge qubits {code.GaugeQubits}; distances are dressed",
        { IsColourCode: true } => "colour code",
        { IsMatchable: true } => "matchable",
        _ => "neither matchable nor a colour code",
    };

    private static string Stabilizers(CssCode code, Basis basis, int rank)
    {
        Stabilizer[] stabilizers = [.. code.Stabilizers.Where(stabilizer => stabilizer.Basis == basis)];
        string weights = Distinct(stabilizers.Select(stabilizer => stabilizer.Qubits.Length));
        string factors = Distinct(stabilizers.Select(stabilizer => stabilizer.Checks.Length));
        return stabilizers.Length == 0
            ? "0"
            : $"{stabilizers.Length}, rank {rank}, weight {weights}, products of {factors} gauges";
    }

    private static string Distinct(IEnumerable<int> sizes) => string.Join('/', sizes.Distinct().Order());

    private static Command Search()
    {
        var defaults = new HyperbolicSearch(0, 0);
        var r = Options.Argument<int>("R", "The sides of a face of the {R,S} tiling");
        var s = Options.Argument<int>("S", "The faces at a vertex");
        var colour = Options.Flag("--color", "Look for colour codes, with faces of 2R, 2R and S qubits");
        colour.Aliases.Add("--colour");
        var qubits = Options.Of<int>("--max-qubits", "The largest n").WithDefault(defaults.MaxQubits);
        var length = Options.Of<int>("--max-length", "The longest word to try").WithDefault(defaults.MaxWordLength);
        var seconds = Options.Of<double>("--time-limit", "Seconds").WithDefault(defaults.TimeLimit!.Value.TotalSeconds);
        var command = new Command(
            "search",
            "Find hyperbolic codes, and print a one-line YAML spec of each.\nExample: fpnc codes search 5 5 --max-qubits 400")
        {
            r, s, colour, qubits, length, seconds,
        };
        command.SetAction(parsed =>
        {
            var search = new HyperbolicSearch(parsed.GetValue(r), parsed.GetValue(s))
            {
                Colour = parsed.GetValue(colour),
                MaxQubits = parsed.GetValue(qubits),
                MaxWordLength = parsed.GetValue(length),
                TimeLimit = Seconds(parsed.GetValue(seconds)),
            };
            int count = 0;
            foreach (FoundCode found in search.Run())
            {
                parsed.Output.WriteLine(found.Spec);
                parsed.Output.Flush();
                count++;
            }

            parsed.Error.WriteLine($"{count} found. The search is not exhaustive; higher limits may find more.");
        });
        return command;
    }

    /// <summary>Adds CODE and --hz to a command, and returns what loads the code and prints its warnings.</summary>
    public static Func<ParseResult, CssCode> AddCode(Command command)
    {
        var name = Options.Argument<string>(
            "CODE", "A name from `fpnc codes list`, or a file; of a pair of matrices, the X file");
        var hz = Options.Of<string>("--hz", "The Z matrix, if it is not found by name");
        command.Add(name);
        command.Add(hz);
        return parsed => parsed.LoadCode(parsed.GetRequiredValue(name), parsed.GetValue(hz));
    }

    private static TimeSpan? Seconds(double? value) => value switch
    {
        null => null,
        > 0 and <= 1e7 => TimeSpan.FromSeconds(value.Value),
        _ => throw new InputException("--time-limit must be above 0 and at most 10000000 seconds"),
    };
}
