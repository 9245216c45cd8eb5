using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Cluster;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Tests.Cluster;

/// <summary>
/// The submitter's logic, with a stand-in that runs array tasks in this process. The command line's tests use a real Slurm.
/// </summary>
public sealed class SlurmSweepTests : IDisposable
{
    private static readonly Experiment[] Experiments = [Toys.Majority(0.1, Toys.Hostile), Toys.Majority(0.2)];

    private readonly ScratchFolder folder = new();
    private readonly List<string[]> submissions = [];
    private readonly HashSet<int> doomed = [];
    private readonly List<string> notes = [];
    private readonly List<string> listing = [];
    private string doomedState = "FAILED|None";
    private bool queued;
    private bool listed = true;
    private bool alwaysDoomed;

    private string Csv => folder["it's $(touch pwned) \"=a\".csv"];

    private IEnumerable<string> Arrays => submissions.Select(arguments => Value(arguments, "--array="));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void OnlyMissingShardsAreSubmittedAgain()
    {
        doomed.UnionWith([1, 3, 4]);
        SimulationOutcome outcome = Run(new SlurmOptions { Tasks = 5, Partition = "p q", Time = "1:00", Account = "$(a)" });
        Assert.Equal(["0-4", "1,3-4"], Arrays);
        Assert.Superset(new HashSet<string> { "--partition=p q", "--time=1:00", "--account=$(a)" }, submissions[0].ToHashSet());
        Assert.Equal([1003, 1003], outcome.Results.Select(result => result.Shots));
        Assert.Empty(outcome.Problems);
        Toys.AssertBatchesTile(Csv);

        Run(new SlurmOptions { Tasks = 5 });
        Assert.Equal(2, submissions.Count);
    }

    [Fact]
    public void AShardThatKeepsFailingIsReported()
    {
        (alwaysDoomed, _) = (true, doomed.Add(1));
        SimulationOutcome outcome = Run(new SlurmOptions { Tasks = 2, Resubmissions = 1 });
        Assert.Equal(["0-1", "1"], Arrays);
        Assert.Contains("shards 1 are unfinished: job 2 ended with 1 failed", Assert.Single(outcome.Problems));
    }

    [Fact]
    public void ADetachedJobIsNotSubmittedTwice()
    {
        var slurm = new SlurmOptions { Tasks = 2, Detach = true };
        doomed.Add(0);
        Run(slurm);
        queued = true;
        Assert.InRange(Run(slurm).Results[0].Shots, 501, 502);
        Assert.Equal(["0-1"], Arrays);

        queued = false;
        Assert.Equal(1003, Run(slurm).Results[0].Shots);
        Assert.Equal(["0-1", "0"], Arrays);
    }

    [Fact]
    public void AShardThatUsedUpItsTimeIsNotMissing()
    {
        doomed.Add(1);
        Assert.Empty(Run(new SlurmOptions { Tasks = 2 }, new Limits { MaxSeconds = 0 }).Problems);
        Assert.Equal(["0-1", "1"], Arrays);
    }

    [Fact]
    public void ACancelledJobIsNotResubmittedUntilTheCommandIsRunAgain()
    {
        doomedState = "CANCELLED|None";
        doomed.Add(1);
        Assert.Contains("job 1 was cancelled", Assert.Single(Run(new SlurmOptions { Tasks = 2 }).Problems));
        Assert.Equal(["0-1"], Arrays);

        Assert.Empty(Run(new SlurmOptions { Tasks = 2 }).Problems);
        Assert.Equal(["0-1", "1"], Arrays);
    }

    [Theory]
    [InlineData("PartitionTimeLimit")]
    [InlineData("QOSMaxWallDurationPerJobLimit")]
    public void AJobThatCanNeverStartEndsTheWaitWithSlurmsReason(string reason)
    {
        doomedState = $"PENDING|{reason}";
        doomed.Add(0);
        Assert.Contains($"Slurm's reason is {reason}", Assert.Single(Run(new SlurmOptions { Tasks = 1 }).Problems));
        Assert.Single(submissions);
    }

    [Theory]
    [InlineData("Priority", "main")]
    [InlineData("PartitionTimeLimit", "short,long")]
    public void AReasonThatMayPassIsShown(string reason, string partitions)
    {
        doomedState = $"PENDING|{reason}|{partitions}";
        doomed.UnionWith([0, 1]);
        Assert.Empty(Run(new SlurmOptions { Tasks = 2, Detach = true }).Problems);
        Assert.Contains($"2 pending ({reason})", notes[^1]);
    }

    [Fact]
    public void AJobThatSqueueCannotSeeIsNotSubmittedAgain()
    {
        listed = false;
        doomed.Add(0);
        Assert.Contains("squeue does not list job 1", Assert.Single(Run(new SlurmOptions { Tasks = 1 }).Problems));
        Assert.Single(submissions);
    }

    [Fact]
    public void AnArrayBeyondTheClustersLimitIsNamed() => Assert.StartsWith(
        "--tasks 1002 is more than this cluster's MaxArraySize, 1001",
        Assert.Throws<InputException>(() => Run(new SlurmOptions { Tasks = 1002 })).Message);

    [Theory]
    [InlineData(null, "--array=0-2%2")]
    [InlineData(null, "-a 1-3%2")]
    [InlineData(3, "--arr=%2")]
    public void AThrottleIsKeptWhenResubmitting(int? tasks, string words)
    {
        doomed.Add(1);
        Run(SbatchArguments.Resolve(
            new SlurmOptions { Tasks = tasks, SbatchArguments = [.. words.Split(' '), "--mem=1G"] }));
        Assert.Equal(["0-2%2", "1%2"], Arrays);
        Assert.Contains("--mem=1G", submissions[1]);
    }

    [Theory]
    [InlineData("--clusters=X", "local cluster")]
    [InlineData("-MX", "local cluster")]
    [InlineData("--test", "no job")]
    [InlineData("--job-name=mine", "by the name")]
    [InlineData("--time=9", "--time is given too")]
    [InlineData("--array=0-7", "--tasks says 4")]
    [InlineData("--array=1,3", "takes 0-N")]
    public void AnSbatchArgumentThatCannotWorkIsRefusedByName(string word, string cause)
    {
        var options =
            new SlurmOptions { Tasks = 4, Time = "5", SbatchArguments = ["--time-min=1", "--wait-all-nodes=1", word] };
        string message = Assert.Throws<InputException>(() => SbatchArguments.Resolve(options)).Message;
        Assert.Contains(word.Split('=')[0], message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void NodesRunModelsAndPostselectionUnderTheSameId()
    {
        Experiment model = Experiment.OfModel(() => DetectorErrorModel.Parse("error(1) D0 L0\nerror(0.1) D1"));
        TaskResult result = Run(
            new SlurmOptions { Tasks = 2 }, experiments: [model with { PostselectedDetectors = "0" }]).Results.Single();
        Assert.Equal((1003, 1003), (result.Shots, result.Discards));
    }

    [FactNeeding("sh")]
    public void TheShellTakesEveryWordOfTheScriptLiterally()
    {
        Run(new SlurmOptions { Tasks = 1, Command = ["printf", @"%s\n", Toys.Hostile] });
        Outside.Run("env", "SLURM_ARRAY_TASK_ID=0", "sh", submissions[0][^1]);
        string[] words = File.ReadAllLines(Path.Combine(Value(submissions[0], "--chdir="), "shard-0.log"));
        Assert.Equal([Toys.Hostile, "simulate", "--job", Value(submissions[0], "--chdir=")], words[..4]);
        Assert.StartsWith(Csv, words[3]);
    }

    [Fact]
    public void ANewerPlanIsRefused()
    {
        folder.Write("plan.json", """{"formatVersion": 2}""");
        var options = new SimulationOptions { Shard = new Shard(0, 1) };
        Assert.Contains("version", Assert.Throws<InputException>(() => SlurmSweep.RunShard(folder.Root, options)).Message,
            StringComparison.OrdinalIgnoreCase);
    }

    private static string Value(string[] arguments, string prefix) =>
        arguments.Single(word => word.StartsWith(prefix, StringComparison.Ordinal))[prefix.Length..];

    private SimulationOutcome Run(SlurmOptions slurm, Limits? limits = null, Experiment[]? experiments = null) =>
        new SlurmSweep(
            experiments ?? Experiments,
            new SimulationOptions { Csv = Csv, Notify = notes.Add, Limits = limits ?? new Limits { MaxShots = 1003 } },
            slurm,
            new SlurmClient((program, arguments) => program switch
            {
                "sbatch" => Sbatch([.. arguments], slurm.ArraySize),
                "scontrol" => "MaxArraySize            = 1001\nMaxJobCount = 5\n",
                _ => (queued ? "1_0|RUNNING|None\n" : "") + (listed ? string.Concat(listing) : ""),
            }),
            default).Run();

    private string Sbatch(string[] arguments, int count)
    {
        submissions.Add(
            count <= 1001 ? arguments : throw new InputException("sbatch failed: Invalid job array specification"));
        IEnumerable<int> indices = Value(arguments, "--array=").Split('%')[0].Split(',')
            .Select(range => Array.ConvertAll(range.Split('-'), int.Parse))
            .SelectMany(range => Enumerable.Range(range[0], range[^1] - range[0] + 1));
        foreach (int index in indices)
        {
            bool fails = alwaysDoomed ? doomed.Contains(index) : doomed.Remove(index);
            listing.Add($"{submissions.Count}_{index}|{(fails ? doomedState : "COMPLETED|None")}\n");
            if (!fails)
            {
                SlurmSweep.RunShard(Value(arguments, "--chdir="), new SimulationOptions { Shard = new Shard(index, count), Threads = 1 });
            }
        }

        return $"{submissions.Count};cluster\n";
    }
}
