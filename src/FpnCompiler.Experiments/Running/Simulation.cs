using System.Diagnostics;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Experiments.Running;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>Samples and decodes experiments until their limits are reached, saving as it goes.</summary>
public sealed class Simulation
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.2);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly SimulationOptions options;
    private readonly Limits limits;
    private readonly ResultsStore store;
    private readonly string stream;
    private readonly double deadline;
    private readonly CancellationToken cancellation;
    private readonly List<double> taskSeconds = [];
    private readonly Dictionary<string, int> failuresDescribed = [];

    private Simulation(SimulationOptions options, CancellationToken cancellation)
    {
        (this.options, this.cancellation) = (options, cancellation);
        store = new ResultsStore(options.Csv, options.AlsoCounted);
        limits = options.Limits.OrDefault();
        deadline = limits.MaxSeconds ?? double.PositiveInfinity;
        stream = $"{BatchCounts.StreamPrefix}{options.Seed}" + (options.Shard is { } shard ? $" shard={shard}" : "");
    }

    private double Now => clock.Elapsed.TotalSeconds;

    private bool MustStop => cancellation.IsCancellationRequested || Now >= deadline;

    /// <summary>Runs the experiments one after another, each on all threads.</summary>
    /// <param name="experiments">The tasks. One that cannot run is reported in the outcome, and the others go on.</param>
    /// <param name="options">The limits, seed and results file.</param>
    /// <param name="cancellation">Ends the run early; the shots finished by then are saved and returned.</param>
    /// <exception cref="InputException">The results file cannot be read or written.</exception>
    public static SimulationOutcome Run(
        IReadOnlyList<Experiment> experiments, SimulationOptions options, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1);
        return new Simulation(options, cancellation).Run(experiments);
    }

    private SimulationOutcome Run(IReadOnlyList<Experiment> experiments)
    {
        store.Refresh();
        var identities = new TaskResult?[experiments.Count];
        List<string> problems = [];
        List<double> setupSeconds = [];

        // Each task gets an equal part of the time that is left, so what quick tasks leave over goes to a further pass.
        var queue = new Queue<int>(Enumerable.Range(0, experiments.Count));
        int unprepared = experiments.Count;
        for (int inPass = queue.Count; queue.Count > 0 && !MustStop; inPass = inPass > 1 ? inPass - 1 : queue.Count)
        {
            int index = queue.Dequeue();
            Experiment experiment = experiments[index];
            double preparing = Now;
            int known = problems.Count;
            PreparedTask? task = PreparedTask.Try(experiment, limits, problems, () => MustStop);
            if (identities[index] is null && (task is not null || problems.Count > known))
            {
                unprepared--;
                task?.Announce(options.Notify, store.Totals);
            }

            if (task is null)
            {
                continue;
            }

            identities[index] = task.Identity;
            setupSeconds.Add(Now - preparing);

            // Later tasks need time to build their decoders too, or the last would never be reached.
            double share = Math.Max(deadline - Now - (setupSeconds.Average() * (inPass - 1)), (deadline - Now) / 4) / inPass;
            var progress = new SimulationProgress(index + 1, experiments.Count, task.Label, 0, 0, null);
            try
            {
                Collect(task, Now + share, progress, queue.Count);
                if (!QuotaOf(task).Met)
                {
                    queue.Enqueue(index);
                }
            }
            catch (OutOfMemoryException)
            {
                problems.Add(PreparedTask.OutOfMemory(experiment));
            }
        }

        if (unprepared > 0)
        {
            options.Notify?.Invoke($"stopped before {unprepared} of the {experiments.Count} tasks had a decoder built");
        }

        return new SimulationOutcome(
            [.. identities.OfType<TaskResult>().DistinctBy(task => task.Id)
                .Select(task => store.Totals.Total(task.Id) ?? task)],
            [.. problems]);
    }

    private Quota QuotaOf(PreparedTask task) => Quota.Of(store.Totals, task.Identity.Id, limits, options.Shard);

    private void Collect(PreparedTask task, double until, SimulationProgress progress, int tasksAfter)
    {
        double began = Now;
        string id = task.Identity.Id;
        TaskResult before = store.Totals.Total(id) ?? task.Identity;
        bool worked = false;
        while (!Over())
        {
            worked = true;
            long first = store.Totals.Next(id, stream);
            int threads = options.Threads ?? Environment.ProcessorCount;
            using var pool = new ShotPool(task, task.SeedOf(stream), first, QuotaOf(task), threads);
            for (double saved = Now; !pool.Finished && !Over();)
            {
                bool urgent = pool.Wait(TimeSpan.FromSeconds(Math.Clamp(until - Now, 0, Tick.TotalSeconds)));
                Report(pool);

                // A kill loses what is not saved: a twentieth of the time spent, and at most a minute.
                if (!pool.Finished && (urgent || Now - saved >= Math.Clamp(Now / 20, Tick.TotalSeconds, 60)))
                {
                    saved = Now;
                    if (!Save(task, pool))
                    {
                        break;
                    }
                }
            }

            // One shot of a huge model can take minutes, so the end of the run does not wait for it.
            while (!pool.TryStop(Tick) && !MustStop)
            {
                Report(pool);
            }

            Save(task, pool);
        }

        if (worked)
        {
            taskSeconds.Add(Now - began);
        }

        bool Over() => MustStop || Now >= until || QuotaOf(task).Met;

        void Report(ShotPool pool)
        {
            TaskResult total = store.Totals.Total(id) ?? task.Identity;
            (long shots, long errors) = pool.Pending;
            Quota quota = QuotaOf(task);
            double shotsToErrors = (quota.Errors - errors) * ((total.Shots + shots + 1.0) / Math.Max(total.Errors + errors, 1e-9));
            double shotsLeft = Math.Max(0, Math.Min(quota.Shots - shots, shotsToErrors));
            double here = shotsLeft * (Now - began) / Math.Max(total.Shots - before.Shots + shots, 1e-9);
            double left = Math.Min(deadline - Now, here + (tasksAfter * taskSeconds.Append(Now - began + here).Average()));
            options.Progress?.Invoke(progress with
            {
                Shots = total.Shots + shots,
                Errors = total.Errors + errors,
                SecondsLeft = left < Limits.MostSeconds ? Math.Max(0, left) : null,
            });
        }
    }

    // Returns false if another writer with the same seed has gone further, so that the pool is repeating its work.
    private bool Save(PreparedTask task, ShotPool pool)
    {
        (DecodedShots taken, double seconds) = pool.Take();
        string id = task.Identity.Id;
        DecodedShots kept = taken;
        store.Append(totals =>
        {
            kept = taken.Clip(totals.Next(id, stream), QuotaOf(task));
            TaskResult counts = kept.Counts(task.Identity, task.Sampler.ObservableCount) with { Seconds = seconds };
            return counts.Shots == 0 ? [] : [BatchCounts.RowOf(counts, stream, kept.Start)];
        });
        int toDescribe = options.FailuresToDescribe - failuresDescribed.GetValueOrDefault(id);
        foreach (Failure failure in kept.Failures.Take(toDescribe))
        {
            failuresDescribed[id] = failuresDescribed.GetValueOrDefault(id) + 1;
            options.DescribeFailure?.Invoke(FailureText.Of(task, stream, failure));
        }

        return store.Totals.Next(id, stream) <= taken.End;
    }
}
