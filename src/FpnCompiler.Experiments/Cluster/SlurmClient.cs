using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Cluster;

/// <summary>Runs a program without a shell and returns what it printed.</summary>
/// <exception cref="InputException">It is missing or failed.</exception>
internal delegate string RunProgram(string program, IEnumerable<string> arguments);

/// <summary>sbatch, squeue and scontrol.</summary>
internal sealed class SlurmClient(RunProgram run)
{
    private readonly HashSet<string> listedJobs = [];

    public static SlurmClient OnPath() => new(Run);

    /// <summary>Queues the given shards of a plan as one array, and returns its job id.</summary>
    public string Submit(JobFolder job, IReadOnlyList<int> shards, int threads, SlurmOptions options)
    {
        // Settings go on the command line, where no quoting is needed, and not in #SBATCH lines. Later arguments win.
        string?[] arguments =
        [
            $"--cpus-per-task={threads}",

            // Slurm reads % and \ anywhere in this path as patterns. The script keeps the log itself; only Slurm's own notes are at stake.
            job.Root.AsSpan().ContainsAny('%', '\\') ? "--output=/dev/null" : "--output=shard-%a.log",
            "--open-mode=append",
            options.Partition is null ? null : $"--partition={options.Partition}",
            options.Time is null ? null : $"--time={options.Time}",
            options.Account is null ? null : $"--account={options.Account}",
            .. options.SbatchArguments,
            "--parsable",
            $"--job-name={job.Name}",
            $"--chdir={job.Root}",
            $"--array={Ranges(shards)}" + (options.MostAtOnce is { } limit ? $"%{limit}" : ""),
            job.Script,
        ];
        string output;
        try
        {
            output = run("sbatch", arguments.OfType<string>()).Trim();
        }
        catch (InputException e)
        {
            throw MaxArraySize() is { } most && shards[^1] >= most
                ? new InputException(
                    $"--tasks {options.ArraySize} is more than this cluster's MaxArraySize, {most}; {e.Message}")
                : e;
        }

        string id = output.Split('\n')[^1].Split(';')[0];
        return id.Length > 0 && id.All(char.IsAsciiDigit)
            ? id
            : throw new InputException(
                $"sbatch gave no job id, but {Spelling.Quote(output)}; check the --sbatch arguments");
    }

    /// <summary>
    /// A job's array tasks, over all its submissions that Slurm still remembers. Names outlive job ids.
    /// </summary>
    public ArrayTask[] Tasks(JobFolder job)
    {
        string listing = run("squeue", ["--noheader", "--all", "--array", "--states=all", $"--name={job.Name}", "--format=%i|%T|%r|%P"]);
        ArrayTask[] tasks =
        [
            .. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Where(line => char.IsAsciiDigit(line[0]))
                .Select(line => $"{line}|||".Split('|'))
                .Select(fields => new ArrayTask(fields[0], fields[1], fields[2], fields[3])),
        ];
        listedJobs.UnionWith(tasks.Select(task => task.Job));
        return tasks;
    }

    /// <summary>Whether <see cref="Tasks"/> has ever shown a job.</summary>
    public bool HasListed(string id) => listedJobs.Contains(id);

    /// <summary>Ascending numbers as Slurm lists them: <c>0-3,7</c>.</summary>
    public static string Ranges(IReadOnlyList<int> numbers) => string.Join(',', numbers
        .Select((number, position) => (number, Run: number - position))
        .GroupBy(entry => entry.Run, entry => entry.number)
        .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}-{range.Last()}"));

    // Null if the cluster does not say.
    private int? MaxArraySize()
    {
        try
        {
            string? value = run("scontrol", ["show", "config"]).Split('\n')
                .Select(line => line.Split('=', StringSplitOptions.TrimEntries))
                .FirstOrDefault(setting => setting is ["MaxArraySize", _])?[1];
            return int.TryParse(value, CultureInfo.InvariantCulture, out int size) ? size : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static string Run(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's squeue defaults could hide a running job, or show an ended one for ever.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new InputException($"{program} failed: {error.Result.Trim()}");
        }
        catch (Win32Exception)
        {
            throw new InputException($"Slurm's {program} is not on PATH; with another launcher, use --shard I/N");
        }
    }
}
