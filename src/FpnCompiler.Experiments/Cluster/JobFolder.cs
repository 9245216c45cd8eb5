using System.Text.Json;
using System.Text.Json.Nodes;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Running;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Cluster;

/// <summary>
/// All that a job's nodes need and leave: the compiled circuits, a plan, the script, and a results file for each shard.
/// Nodes compile nothing and never share a file for writing, so they need no locks across the network.
/// </summary>
internal sealed record JobFolder(string Root)
{
    /// <summary>The job's name in Slurm.</summary>
    public string Name => Path.GetFileName(Root);

    public string Script => Path.Combine(Root, "job.sh");

    private string Plan => Path.Combine(Root, "plan.json");

    /// <summary>The folder of a job, which is the same for the same work on the same results file.</summary>
    public static JobFolder For(string csv, IEnumerable<TaskResult> tasks, Limits limits, int shards)
    {
        // These bytes name the job, so they stay as they are for jobs that are still queued.
        string work = JsonSerializer.Serialize(new { csv, limits, shards, tasks = tasks.Select(task => task.Id) });
        return new(Path.Combine(Parent(csv), "fpnc-" + Convert.ToHexStringLower(TaskIdentity.Hash(work))[..12]));
    }

    /// <summary>The shards' files of every job of a results file, earlier jobs with other limits included.</summary>
    public static string[] ShardFiles(string csv) => Directory.Exists(Parent(csv))
        ? [.. Directory.EnumerateFiles(Parent(csv), "shard-*.csv", SearchOption.AllDirectories).Order(StringComparer.Ordinal)]
        : [];

    /// <summary>A word that a POSIX shell takes literally.</summary>
    public static string Quoted(string word) => $"'{word.Replace("'", @"'\''")}'";

    public string Results(Shard shard) => ShardFile(shard, "csv");

    /// <summary>The file that says a shard ran to its end. It tells a time limit that was used up from a kill.</summary>
    public string EndMark(Shard shard) => ShardFile(shard, "ended");

    public void Write(IReadOnlyList<(Experiment Experiment, TaskResult Identity)> tasks, SimulationOptions options, SlurmOptions slurm)
    {
        using var files = new OutputFiles();
        foreach ((Experiment experiment, TaskResult identity) in tasks)
        {
            string path = InputOf(identity.Id, isModel: experiment.Model is not null);
            if (!File.Exists(path))
            {
                files.AddText(path, experiment.Model?.Invoke().ToString() ?? experiment.Circuit().ToString());
            }
        }

        Limits limits = options.Limits;
        var plan = new
        {
            formatVersion = 1,
            csv = options.Csv,
            seed = $"{options.Seed}",
            maxShots = limits.MaxShots,
            maxErrors = limits.MaxErrors,
            maxSeconds = limits.MaxSeconds,
            tasks = tasks.Select(task => new
            {
                id = task.Identity.Id,
                decoder = task.Identity.Decoder,
                metadata = task.Identity.Metadata.GetRawText(),
                family = task.Identity.Family,
                isModel = task.Experiment.Model is not null,
                postselect = task.Experiment.PostselectedDetectors,
                postselectObservables = task.Experiment.PostselectedObservables,
            }),
        };
        files.AddText(Plan, JsonText.Of(plan));
        string command = string.Join(' ', slurm.Command.Select(Quoted));
        files.AddText(Script, $"""
            #!/bin/sh
            job={Quoted(Root)}
            exec >>"$job/shard-$SLURM_ARRAY_TASK_ID.log" 2>&1
            exec {command} simulate --job "$job" --shard "$SLURM_ARRAY_TASK_ID/{slurm.ArraySize}" --threads {options.Threads}

            """);
        files.Commit();
    }

    /// <summary>The plan's experiments, and the options with the plan's seed, limits and files.</summary>
    /// <exception cref="InputException">The plan is missing or damaged.</exception>
    public (Experiment[] Experiments, SimulationOptions Options) Read(SimulationOptions options, Shard shard)
    {
        YamlValue plan = YamlReading.LoadJson(Plan);
        return ([.. plan["tasks"].Items.Select(ExperimentOf)], options with
        {
            Limits = SweepFile.ReadLimits(plan),
            Seed = SweepFile.ReadSeed(plan["seed"]),
            Csv = Results(shard),
            AlsoCounted = plan["csv"].AsString(),
        });
    }

    /// <summary>Removes the bulky files of a job that is complete and merged. Its script and logs stay.</summary>
    public void Clear()
    {
        if (Directory.Exists(Root))
        {
            string[] bulky = [".csv", ".stim", ".dem", ".ended"];
            foreach (string file in Directory.GetFiles(Root).Where(file => bulky.Contains(Path.GetExtension(file))))
            {
                File.Delete(file);
            }
        }
    }

    private static string Parent(string csv) => csv + ".slurm";

    private string ShardFile(Shard shard, string extension) => Path.Combine(Root, $"shard-{shard.Index}.{extension}");

    private string InputOf(string id, bool isModel) => Path.Combine(Root, id + (isModel ? ".dem" : ".stim"));

    private Experiment ExperimentOf(YamlValue task)
    {
        bool isModel = task.Optional("isModel")?.AsBool() ?? false;
        string path = InputOf(task["id"].AsString(), isModel);
        string? family = task.Optional("family")?.AsString();
        Experiment experiment =
            isModel ? Experiment.OfModel(() => DetectorErrorModel.Load(path)) : new(() => Circuit.Load(path));
        try
        {
            return experiment with
            {
                Family = () => family,
                PostselectedDetectors = task.Optional("postselect")?.AsString(),
                PostselectedObservables = task.Optional("postselectObservables")?.AsString(),
                Decoder = task["decoder"].AsString(),
                Metadata = JsonSerializer.Deserialize<JsonObject>(task["metadata"].AsString()) ?? [],
            };
        }
        catch (JsonException)
        {
            throw task["metadata"].Error("this must hold a JSON object");
        }
    }
}
