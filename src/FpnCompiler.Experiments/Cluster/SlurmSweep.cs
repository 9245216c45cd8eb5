using System.Diagnostics;
using FpnCompiler.Experiments.Cluster;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Experiments.Running;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>Runs experiments as a Slurm job array, with one shard for each array task.</summary>
internal sealed class SlurmSweep
{
    // A busy controller drops requests now and then.
    private const int QueryAttempts = 5;

    private static readonly TimeSpan WaitForExactReason = TimeSpan.FromSeconds(5);

    private readonly SimulationOptions options;
    private readonly SlurmOptions slurm;
    private readonly SlurmClient client;
    private readonly CancellationToken cancellation;
    private readonly string csv;
    private readonly ResultsStore store;
    private readonly List<string> problems = [];
    private readonly List<(Experiment Experiment, TaskResult Identity)> tasks;
    private readonly JobFolder job;

    /// <summary>
    /// Compiles the tasks, so that the nodes only sample and decode. The options are as for a local run, but the
    /// results file must be on a file system that the nodes share, and threads are per array task. A cancellation ends
    /// the waiting, and the job goes on.
    /// </summary>
    public SlurmSweep(
        IReadOnlyList<Experiment> experiments, SimulationOptions options,
        SlurmOptions slurm, SlurmClient client, CancellationToken cancellation)
    {
        csv = Path.GetFullPath(
            options.Csv is { Length: > 0 } given
                ? given
                : throw new InputException("a Slurm job needs a results file; give --csv"));
        this.options = options with { Csv = csv, Limits = options.Limits.OrDefault(), Threads = options.Threads ?? 1 };
        (this.slurm, this.client, this.cancellation) = (slurm, client, cancellation);
        store = new ResultsStore(csv);
        store.Refresh();
        tasks = Identify(experiments);
        job = JobFolder.For(csv, tasks.Select(task => task.Identity), this.options.Limits, slurm.ArraySize);
    }

    /// <summary>Merges what earlier jobs left, submits the shards that have work to do, and unless detached waits and repeats.</summary>
    /// <exception cref="InputException">Slurm is absent or refuses the job.</exception>
    public SimulationOutcome Run()
    {
        SubmitUntilDone();
        return new([.. tasks.Select(task => store.Totals.Total(task.Identity.Id) ?? task.Identity)], [.. problems]);
    }

    /// <summary>
    /// Does one array task's work, as a job's script asks. The options give the shard, threads and callbacks, and the
    /// job's plan the rest. A cancellation saves what is finished.
    /// </summary>
    /// <exception cref="InputException">No shard is given, or the folder is damaged.</exception>
    public static SimulationOutcome RunShard(string jobFolder, SimulationOptions options, CancellationToken cancellation = default)
    {
        Shard shard = options.Shard ?? throw new InputException("a job's folder needs a shard to run");
        var job = new JobFolder(jobFolder);
        (Experiment[] experiments, options) = job.Read(options, shard);
        SimulationOutcome outcome = Simulation.Run(experiments, options, cancellation);
        if (!cancellation.IsCancellationRequested && outcome.Problems.IsEmpty)
        {
            OutputFiles.WriteWhole(job.EndMark(shard), "");
        }

        return outcome;
    }

    private bool Interrupted() => cancellation.IsCancellationRequested;

    // Building each decoder here finds a misfit before the job has waited in the queue.
    private List<(Experiment, TaskResult)> Identify(IReadOnlyList<Experiment> experiments)
    {
        List<(Experiment Experiment, TaskResult Identity)> found = [];
        foreach (Experiment experiment in experiments.TakeWhile(_ => !Interrupted()))
        {
            if (PreparedTask.Try(experiment, options.Limits, problems, Interrupted) is { } task)
            {
                task.Announce(options.Notify, store.Totals);
                found.Add((experiment, task.Identity));
            }
        }

        return [.. found.DistinctBy(task => task.Identity.Id)];
    }

    private void SubmitUntilDone()
    {
        if (Interrupted())
        {
            return;
        }

        // The queue is asked before each merge: a shard that ended between a merge and the question would look
        // unfinished.
        ArrayTask[] queue = client.Tasks(job);
        HashSet<string> endedEarlier = [.. queue.Where(task => !task.IsActive).Select(task => task.Id)];
        if (queue.FirstOrDefault(task => task.IsActive) is { } earlier)
        {
            options.Notify?.Invoke($"job {earlier.Job} is in the queue for this work already, with the settings that it was submitted with");
            queue = Await(queue);
        }

        string? lastJob = null;
        for (int submissions = 0; ; submissions++)
        {
            int[] missing = MergeAndFindMissing();
            if (queue.Any(task => task.IsActive))
            {
                LeaveInQueue([.. queue.Where(task => task.IsActive)]);
                return;
            }

            if (missing.Length == 0)
            {
                job.Clear();
                return;
            }

            ArrayTask[] ended = [.. queue.Where(task => !endedEarlier.Contains(task.Id))];
            if (WhyNotToSubmit(ended, lastJob, submissions) is { } cause)
            {
                problems.Add(
                    $"shards {SlurmClient.Ranges(missing)} are unfinished: {cause}; their logs are in {job.Root}, "
                        + "and the same command submits them again");
                return;
            }

            if (Interrupted() || (slurm.Detach && submissions > 0))
            {
                return;
            }

            job.Write(tasks, options, slurm);
            lastJob = client.Submit(job, missing, options.Threads!.Value, slurm);
            options.Notify?.Invoke($"submitted job {lastJob} for shards {SlurmClient.Ranges(missing)}");
            queue = Await(Query());
        }
    }

    private string? WhyNotToSubmit(ArrayTask[] ended, string? lastJob, int submissions)
    {
        if (ended.FirstOrDefault(task => task.IsCancelled) is { } cancelled)
        {
            return $"job {cancelled.Job} was cancelled";
        }

        // It may be alive where squeue does not look, and another submission would then make a second copy.
        if (lastJob is not null && !client.HasListed(lastJob) && JobFolder.ShardFiles(csv).Length == 0)
        {
            return $"squeue does not list job {lastJob}, which may have gone to another cluster";
        }

        ArrayTask[] last = [.. ended.Where(task => task.Job == lastJob)];
        return submissions <= slurm.Resubmissions ? null
            : last.Length > 0 ? $"job {lastJob} ended with {ArrayTask.Summary(last)}"
            : $"job {lastJob} has ended";
    }

    private void LeaveInQueue(ArrayTask[] active)
    {
        string cancel = $"`scancel --name={job.Name}`";
        if (active.All(task => task.CannotStart))
        {
            problems.Add(
                $"job {active[0].Job} cannot start; Slurm's reason is {active[0].Reason}. It stays in the queue: "
                    + $"end it with {cancel}, and submit it with other settings");
        }
        else
        {
            options.Notify?.Invoke(
                $"the job is in the queue ({ArrayTask.Summary(active)}): the same command merges its results, "
                    + $"and {cancel} ends it");
        }
    }

    private int[] MergeAndFindMissing()
    {
        ResultsFile.Merge(JobFolder.ShardFiles(csv), csv);
        store.Refresh();
        return [.. Enumerable.Range(0, slurm.ArraySize).Where(index => HasWork(new Shard(index, slurm.ArraySize)))];
    }

    private bool HasWork(Shard shard) => !(options.Limits.MaxSeconds is not null && File.Exists(job.EndMark(shard)))
        && tasks.Exists(task => !Quota.Of(store.Totals, task.Identity.Id, options.Limits, shard).Met);

    // Returns the queue once nothing in it can go on, or at once if detached or interrupted.
    private ArrayTask[] Await(ArrayTask[] queue)
    {
        var clock = Stopwatch.StartNew();
        string? shown = null;
        while (!slurm.Detach && queue.Any(WorthWaitingFor))
        {
            string summary = ArrayTask.Summary(queue.Where(task => task.IsActive));
            if (summary != shown)
            {
                options.Notify?.Invoke($"array tasks: {summary}");
                shown = summary;
            }

            // At most a minute, which is well within the time for which Slurm lists a cancelled job.
            var pause = TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 10, 1, 60));
            if (cancellation.WaitHandle.WaitOne(pause))
            {
                break;
            }

            queue = Query();
        }

        return queue;

        bool WorthWaitingFor(ArrayTask task) =>
            task.IsActive && (!task.CannotStart || (task.HasFirstReason && clock.Elapsed < WaitForExactReason));
    }

    private ArrayTask[] Query()
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return client.Tasks(job);
            }
            catch (InputException) when (attempt < QueryAttempts)
            {
                options.Notify?.Invoke("squeue did not answer; asking again");
                cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(attempt * attempt));
            }
        }
    }
}
