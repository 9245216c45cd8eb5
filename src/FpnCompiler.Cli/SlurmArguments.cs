using System.CommandLine;
using FpnCompiler.Experiments;
using FpnCompiler.Experiments.Cluster;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>The options of <c>simulate --slurm</c>.</summary>
internal sealed class SlurmArguments
{
    private static readonly SlurmOptions Defaults = new();

    private readonly Option<bool> slurm = new("--slurm") { Description = "Run as a Slurm job array. Needs --csv on a shared file system." };
    private readonly Option<int?> tasks = new("--tasks")
    {
        Description = $"Slurm: the array's size. Default: {Defaults.ArraySize}.",
        HelpName = "N",
    };
    private readonly Option<string> partition = new("--partition") { Description = "Slurm: sbatch's --partition.", HelpName = "NAME" };
    private readonly Option<string> time = new("--time") { Description = "Slurm: sbatch's --time.", HelpName = "TIME" };
    private readonly Option<string> account = new("--account") { Description = "Slurm: sbatch's --account.", HelpName = "NAME" };
    private readonly Option<string[]> extra = new("--sbatch")
    {
        Description = "Slurm: one more argument, as in --sbatch=--mem=8G.",
        HelpName = "ARG",
    };
    private readonly Option<bool> detach = new("--detach") { Description = "Slurm: return once queued. Run again to merge and resubmit." };
    private readonly Option<int?> resubmit = new("--resubmit")
    {
        Description = $"Slurm: how often to resubmit unfinished shards while waiting. Default: {Defaults.Resubmissions}.",
        HelpName = "N",
    };

    public Option[] All => [slurm, tasks, partition, time, account, extra, detach, resubmit];

    /// <summary>Null without <c>--slurm</c>.</summary>
    public SlurmOptions? Read(ParseResult parsed, SimulationOptions options)
    {
        if (!parsed.GetValue(slurm))
        {
            return All.Skip(1).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray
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
            Tasks = SweepArguments.InRange(parsed, tasks, 1, Shard.Most),
            Partition = parsed.GetValue(partition),
            Time = parsed.GetValue(time),
            Account = parsed.GetValue(account),
            SbatchArguments = [.. parsed.GetValue(extra) ?? []],
            Detach = parsed.GetValue(detach),
            Resubmissions = SweepArguments.InRange(parsed, resubmit, 0, 1000) ?? Defaults.Resubmissions,
        });
    }
}
