using System.CommandLine;
using System.Diagnostics;

namespace FpnCompiler.Cli.Tests;

/// <summary>What holds for the command line of every command.</summary>
public sealed class CommandLineTests
{
    [Theory]
    [InlineData("", "a command is needed: compile, verify")]
    [InlineData("compil steane", "there is no command 'compil'; did you mean `fpnc compile`?")]
    [InlineData("sim steane", "did you mean `fpnc simulate`?")]
    [InlineData("codes sho steane", "did you mean `fpnc codes show`?")]
    [InlineData("export steane", "did you mean `fpnc codes export`?")]
    [InlineData("help", "did you mean `fpnc --help`?")]
    [InlineData("targets frobnicate", "the commands are list, show, import")]
    [InlineData("simulate steane --max-erors 10", "there is no option '--max-erors'; did you mean '--max-errors'?")]
    [InlineData("simulate --p 1e-3 --max-erors=10 steane", "did you mean '--max-errors'?")]
    [InlineData("plot r.csv --output f.svg", "did you mean '--out'?")]
    [InlineData("compile steane -out here", "there is no option '-out'; did you mean '--out'?")]
    [InlineData("compile steane -p 0.001", "did you mean '--p'?")]
    [InlineData("compile steane —rounds 3", "did you mean '--rounds'?")]
    [InlineData("compile --dump_passes steane", "did you mean '--dump-passes'?")]
    [InlineData("compile steane --seed 1", "there is no option '--seed' here; it belongs to `sample`, `simulate`")]
    [InlineData("compile steane --p 1e-3 --p 2e-3", "--p takes one value, and was given '1e-3' and '2e-3'")]
    [InlineData("compile steane -o a --out b", "--out takes one value")]
    [InlineData("simulate steane --csv a --csv b", "--csv takes one value")]
    [InlineData("compile steane --p 1e-3 2e-3", "'2e-3' is one word too many")]
    [InlineData("compile steane --out --dump-passes", "--out needs a value, and --dump-passes is an option")]
    [InlineData("compile steane --rounds", "--rounds needs a value")]
    [InlineData("compile", "the argument <code> is missing")]
    [InlineData("compile steane --strategy fats", "--strategy: 'fats' is not one of")]
    [InlineData("results a b --basis 1", "--basis: '1' is not one of x, z")]
    [InlineData("compile steane --p 1,5e-3", "--p: '1,5e-3' has a decimal comma; write 1.5e-3")]
    [InlineData("simulate steane --max-seconds 0,5", "--max-seconds: '0,5' has a decimal comma; write 0.5")]
    [InlineData("verify a --time-limit 5%", "--time-limit: '5%' is not a number")]
    [InlineData("compile steane --rounds 2.5", "--rounds: '2.5' is not a whole number")]
    [InlineData("sample --seed -1", "--seed: '-1' is too small; the limit is 0")]
    [InlineData("codes search five 5", "R: 'five' is not a whole number")]
    public void ASlipIsNamed(string line, string message)
    {
        (int exit, string output, string error) = Fpnc.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(message, error);
    }

    [Fact]
    public void OrdinarySpellingsAreTaken()
    {
        using var scratch = new ScratchFolder();
        string output = Fpnc.Run("compile", "repetition-3", "--rounds", "1e1", "--p=0.1%", "-o", scratch.Root).Output;
        Assert.Contains("10 rounds at p = 0.001\n", output);
        Assert.True(File.Exists(scratch["report.json"]));
    }

    [Fact]
    public void NoTypedOptionTakesADecimalCommaOrNamesADotNetType()
    {
        foreach (Command command in Commands.All(Commands.Root()).Skip(1))
        {
            foreach (Option option in command.Options.Where(option => option.ValueType.IsValueType))
            {
                (int exit, _, string error) = Fpnc.Run([.. Commands.Words(command).Split(' '), $"{option.Name}=0,5"]);
                Assert.Equal(2, exit);
                Assert.DoesNotMatch(@"System\.|FpnCompiler|Int32|Nullable", error);
                Assert.True(option.ValueType == typeof(bool) || error.Contains("'0,5'"), $"{option.Name}: {error}");
            }
        }
    }

    [Theory]
    [InlineData("compile @steane/memory_z.stim", "a Stim circuit; `fpnc simulate`")]
    [InlineData("compile @line.yaml", "a target;")]
    [InlineData("compile @sweep.yaml", "a sweep; `fpnc simulate --sweep` takes it")]
    [InlineData("compile steane --target @steane.yaml", "a code; `fpnc compile`")]
    [InlineData("codes show @steane/network.json", "one file of a compiled folder;")]
    [InlineData("verify @sweep.csv", "a CSV of error rates; `fpnc plot` takes it")]
    [InlineData("dem --in @steane/memory_z.dem", "a detector error model;")]
    [InlineData("sample --in @steane/memory_z.qasm", "an OpenQASM program; `fpnc verify` takes it")]
    [InlineData("decode --dem @steane/memory_z.stim --in @events.01", "a Stim circuit;")]
    [InlineData("simulate @sweep.yaml", "a sweep;")]
    [InlineData("plot @steane.txt", "a code;")]
    [InlineData("report @sweep.csv", "a CSV of error rates;")]
    [InlineData("targets import @si1000.yaml", "a target;")]
    public void AFileOfAnotherKindIsNamedWithItsCommand(string line, string kind)
    {
        using var files = new ReleasedFiles();
        (int exit, _, string error) = files.Run(line);
        Assert.Equal(2, exit);
        Assert.Contains($": this is {kind}", error);
    }

    [Fact]
    public void AMistakeInAFileOfTheRightKindKeepsItsLine()
    {
        using var scratch = new ScratchFolder();
        string path = scratch.Write("c.stim", "H 0\nCX 0\nM 0\n");
        Assert.StartsWith($"error: {path}:2", Fpnc.Run("dem", "--in", path).Error);
    }

    [Fact]
    public void EveryPlaceWithExpectedFilesExists()
    {
        string[] places =
        [
            .. Commands.All(Commands.Root()).SelectMany(command => command.Options
                .SelectMany(option => new[] { option.Name, $"{Commands.Words(command)} {option.Name}" })
                .Append(Commands.Words(command))),
        ];
        Assert.Empty(ExpectedFiles.Kinds.Keys.Except(places));
    }

    [Fact]
    public void RunningOutOfMemoryIsARefusal()
    {
        using var scratch = new ScratchFolder();

        // Sparse, so it costs no disk; reading it takes more than the heap's 128 MiB.
        using (FileStream file = File.Create(scratch["large.stim"]))
        {
            file.SetLength(200 << 20);
        }

        var start = new ProcessStartInfo(
            "dotnet", [typeof(App).Assembly.Location, "dem", "--in", scratch["large.stim"]])
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "8000000" },
        };
        using var process = Process.Start(start)!;
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(2, process.ExitCode);
        Assert.StartsWith("error: out of memory: this needs more than the 128 MiB", error);
    }
}
