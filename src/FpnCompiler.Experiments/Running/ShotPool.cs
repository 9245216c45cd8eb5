using System.Diagnostics;
using System.Runtime.ExceptionServices;
using FpnCompiler.Decoding;

namespace FpnCompiler.Experiments.Running;

/// <summary>
/// Threads that sample and decode one stream. They claim runs of shots sized to take a few milliseconds each, and the
/// results are handed on in stream order. What a shot holds depends only on its position, never on who claimed it.
/// </summary>
internal sealed class ShotPool : IDisposable
{
    private const double ClaimSeconds = 0.01;
    private const int LargestClaim = 1 << 16;
    private const int StackBytes = 16 << 20;

    // Memory stays bounded: the owner is woken to collect this many entries, and threads wait rather than run far ahead
    // of a slow shot.
    private const int MostEntries = 1 << 18;
    private const int MostWaiting = 1 << 12;

    private readonly object sync = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly Dictionary<long, DecodedShots> waiting = [];
    private readonly Thread[] threads;
    private readonly long end;
    private DecodedShots ready;
    private long unclaimed;
    private long errorsLeft;
    private double busySeconds;
    private TimeSpan cpuAtTake = Environment.CpuUsage.TotalTime;
    private ExceptionDispatchInfo? thrown;

    public ShotPool(PreparedTask task, ulong seed, long first, Quota quota, int threadCount)
    {
        (unclaimed, end, errorsLeft) = (first, first + quota.Shots, quota.Errors);
        ready = new DecodedShots(first, first);
        int forks = (int)Math.Min(threadCount, quota.Shots) - 1;
        IDecoder[] decoders = [task.Decoder, .. Enumerable.Range(0, forks).Select(_ => task.Decoder.Fork())];
        threads =
        [
            .. decoders.Select(decoder => new ShotWorker(task, decoder, seed))
                .Select(worker => new Thread(() => Work(worker), StackBytes) { IsBackground = true }),
        ];
        Array.ForEach(threads, thread => thread.Start());
    }

    /// <summary>The shots and failures that <see cref="Take"/> would give now.</summary>
    public (long Shots, long Errors) Pending
    {
        get
        {
            lock (sync)
            {
                return (ready.End - ready.Start, ready.Failures.Count);
            }
        }
    }

    /// <summary>Whether the quota is met or the pool was stopped.</summary>
    public bool Finished => stopping.IsCancellationRequested;

    private bool MustBeTaken => Finished || ready.Size >= MostEntries;

    /// <summary>Waits for a time at most; true if results should be taken at once.</summary>
    public bool Wait(TimeSpan time)
    {
        lock (sync)
        {
            if (!MustBeTaken)
            {
                Monitor.Wait(sync, time);
            }

            thrown?.Throw();
            return MustBeTaken;
        }
    }

    /// <summary>The shots finished in order since the last call, and the processor time spent meanwhile.</summary>
    public (DecodedShots Shots, double Seconds) Take()
    {
        lock (sync)
        {
            // The threads' own clocks run on while a busy machine holds them back, and the process's clock counts its other work.
            TimeSpan cpu = Environment.CpuUsage.TotalTime;
            (DecodedShots, double) taken = (ready, Math.Min(busySeconds, (cpu - cpuAtTake).TotalSeconds));
            ready = new DecodedShots(ready.End, ready.End);
            busySeconds = 0;
            cpuAtTake = cpu;
            Monitor.PulseAll(sync);
            return taken;
        }
    }

    /// <summary>Stops each thread after its current shot, and waits a while; false if one is still decoding.</summary>
    public bool TryStop(TimeSpan time)
    {
        Dispose();
        bool stopped = threads.All(thread => thread.Join(time));
        thrown?.Throw();
        return stopped;
    }

    /// <summary>Tells the threads to stop. What they finished can still be taken.</summary>
    public void Dispose()
    {
        // The source has no timer or handle to release, and a thread in a slow shot will still read it.
        lock (sync)
        {
            stopping.Cancel();
            Monitor.PulseAll(sync);
        }
    }

    private void Work(ShotWorker worker)
    {
        try
        {
            long size = 1;
            while (Claim(size) is var (start, stop))
            {
                long began = Stopwatch.GetTimestamp();
                DecodedShots done = worker.Decode(start, stop, stopping.Token);
                double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
                Complete(done, seconds);

                // One claim's time is noisy, so the size moves towards the ideal by a bounded factor.
                double ideal = (stop - start) * ClaimSeconds / Math.Max(seconds, 1e-9);
                size = (long)Math.Clamp(ideal, Math.Max(1, size / 2), Math.Min(4 * size, LargestClaim));
            }
        }
        catch (Exception e)
        {
            thrown = ExceptionDispatchInfo.Capture(e);
            Dispose();
        }
    }

    private (long Start, long End)? Claim(long size)
    {
        const int Block = ShotWorker.BlockShots;
        lock (sync)
        {
            while (!Finished && (waiting.Count >= MostWaiting || ready.Size >= 2 * MostEntries))
            {
                Monitor.Wait(sync, TimeSpan.FromSeconds(ClaimSeconds));
            }

            if (Finished || unclaimed == end)
            {
                return null;
            }

            // Two threads that share a block both sample it, so all but the smallest claims end where a block does.
            long start = unclaimed, stop = start + size;
            if (size >= Block / 16)
            {
                stop = (stop + Block - 1) / Block * Block;
            }

            unclaimed = Math.Min(stop, end);
            return (start, unclaimed);
        }
    }

    private void Complete(DecodedShots done, double seconds)
    {
        lock (sync)
        {
            busySeconds += seconds;
            waiting.Add(done.Start, done);
            while (waiting.Remove(ready.End, out DecodedShots? next))
            {
                ready = ready.Then(next);
                errorsLeft -= next.Failures.Count;
            }

            if (ready.End == end || errorsLeft <= 0)
            {
                stopping.Cancel();
            }

            if (MustBeTaken)
            {
                Monitor.PulseAll(sync);
            }
        }
    }
}
