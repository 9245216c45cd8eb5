using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Experiments.Cluster;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>The options of <c>simulate --slurm</c>.</summary>
internal sealed class SlurmArguments
{
    private static readonly SlurmOptions Defaults = new();

    private readonly Option<bool> slurm =
        Options.Flag("--slurm", "Run as a Slurm job array. Needs --csv on a shared file system.");
    private readonly Option<int?> tasks =
        Options.Of<int?>("--tasks", $"Slurm: the array's size. Default: {Defaults.ArraySize}.", "N");
    private readonly Option<string> partition = OfSbatch("--partition", "NAME");
    private readonly Option<string> time = OfSbatch("--time", "TIME");
    private readonly Option<string> account = OfSbatch("--account", "NAME");
    private readonly Option<string[]> extra =
        Options.Of<string[]>("--sbatch", "Slurm: one more argument, as in --sbatch=--mem=8G.", "ARG");
    private readonly Option<bool> detach =
        Options.Flag("--detach", "Slurm: return once queued. Run again to merge and resubmit.");
    private readonly Option<int?> resubmit = Options.Of<int?>(
        "--resubmit",
        $"Slurm: how often to resubmit unfinished shards while waiting. Default: {Defaults.Resubmissions}.",
        "N");

    public Option[] All => [slurm, tasks, partition, time, account, extra, detach, resubmit];

    /// <summary>Null without <c>--slurm</c>.</summary>
    public SlurmOptions? Read(ParseResult parsed, SimulationOptions options)
    {
        if (!parsed.GetValue(slurm))
        {
            return All.Skip(1).FirstOrDefault(parsed.IsGiven) is { } stray
                ? throw new InputException($"{stray.Name} needs --slurm{(stray == time ? "; --max-seconds limits a run's time" : "")}")
                : null;
        }

        if (options.Csv is null || options.Shard is not null)
        {
            throw new InputException("--slurm needs --csv, and makes its own shards, so it does not go with --shard");
        }

        if (options.FailuresToDescribe > 0)
        {
            throw new InputException("--show-failures lists the shots of this process, so it does not go with --slurm");
        }

        if (parsed.GetValue(detach) && parsed.GetValue(resubmit) > 0)
        {
            throw new InputException("--resubmit acts while waiting, so it does not go with --detach");
        }

        // The nodes start this same program, through the dotnet host if that is how it was started.
        string host = Environment.ProcessPath!;
        return SbatchArguments.Resolve(new SlurmOptions
        {
            Command = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, typeof(App).Assembly.Location] : [host],
            Tasks = parsed.InRange(tasks, 1, Shard.Most),
            Partition = parsed.GetValue(partition),
            Time = parsed.GetValue(time),
            Account = parsed.GetValue(account),
            SbatchArguments = [.. parsed.GetValue(extra) ?? []],
            Detach = parsed.GetValue(detach),
            Resubmissions = parsed.InRange(resubmit, 0, 1000) ?? Defaults.Resubmissions,
        });
    }

    private static Option<string> OfSbatch(string name, string valueName) =>
        Options.Of<string>(name, $"Slurm: sbatch's {name}.", valueName);
}
