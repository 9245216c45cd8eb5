using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis;

/// <summary>Somewhere to write shots.</summary>
/// <param name="Stream">Written to and left open.</param>
/// <param name="Format">The format.</param>
/// <param name="Parts">Which bits of each shot.</param>
internal sealed record ShotOutput(Stream Stream, ShotFormat Format, ShotParts Parts)
{
    public ShotWriter NewWriter() => new(Format, Parts);
}

/// <summary>Samples on many threads and writes the shots in order. The bytes do not depend on the number of threads.</summary>
internal sealed record SamplingRun
{
    public required long Shots { get; init; }

    public ulong Seed { get; init; }

    /// <summary>The most threads to sample on.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Draws the shots and writes them to each output.</summary>
    /// <exception cref="Files.InputException">A format cannot hold this number of shots.</exception>
    public void Write(IShotSampler sampler, IReadOnlyList<ShotOutput> outputs)
    {
        foreach (ShotOutput output in outputs)
        {
            ShotWriter.CheckCount(output.Format, Shots);
        }

        // A group of ptb64 may span batches, so all workers share its writer, and use it in turn.
        ShotWriter?[] shared =
            [.. outputs.Select(output => output.Format == ShotFormat.Ptb64 ? output.NewWriter() : null)];

        // Batches shrink as shots grow, which bounds each thread's memory.
        int size = Math.Clamp((1 << 26) / (1 + sampler.DetectorCount + sampler.ObservableCount), 1, 1024);
        long batches = (Shots / size) + (Shots % size > 0 ? 1 : 0);
        int count = (int)Math.Clamp(Math.Min(Threads, batches), 1, 4 * Environment.ProcessorCount);
        Worker[] workers = [.. Enumerable.Range(0, count).Select(_ => new Worker(sampler, outputs, shared))];
        var running = new Queue<Task<Worker>>();
        for (long next = 0; next < batches || running.Count > 0;)
        {
            if (next < batches && running.Count < count)
            {
                long batch = next++;
                running.Enqueue(count == 1 ? Task.FromResult(Fill(batch)) : Task.Run(() => Fill(batch)));
            }
            else
            {
                running.Dequeue().GetAwaiter().GetResult().Write();
            }
        }

        Worker Fill(long batch) => workers[batch % count].Fill(Seed, batch, (int)Math.Min(size, Shots - (batch * size)));
    }

    private sealed class Worker(IShotSampler sampler, IReadOnlyList<ShotOutput> outputs, ShotWriter?[] shared)
    {
        private readonly ShotBatch batch = new();
        private readonly ShotWriter[] writers = [.. outputs.Select(output => output.NewWriter())];
        private readonly bool allPacked = outputs.All(output => output.Format == ShotFormat.B8 || output.Parts == ShotParts.Observables);
        private ReadOnlyMemory<byte>[] encoded = [];
        private byte[] buffer = [];

        public Worker Fill(ulong seed, long index, int shots)
        {
            ReadOnlyMemory<byte> packed = default;
            if (allPacked && sampler is DemSampler direct)
            {
                packed = direct.SamplePacked(seed, index, shots, batch, ref buffer);
            }
            else
            {
                sampler.Sample(seed, index, shots, batch);
            }

            encoded = [.. writers.Select((writer, i) => shared[i] is null ? writer.Encode(batch, packed) : default)];
            return this;
        }

        public void Write()
        {
            for (int i = 0; i < encoded.Length; i++)
            {
                outputs[i].Stream.Write((shared[i]?.Encode(batch) ?? encoded[i]).Span);
            }
        }
    }
}
