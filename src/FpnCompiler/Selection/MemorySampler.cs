using FpnCompiler.Algorithms;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding;
using FpnCompiler.Design.Passes;
using FpnCompiler.Emit;

namespace FpnCompiler.Selection;

/// <summary>
/// Samples both memories of a design, and decodes them with <c>auto</c>. Work is counted from the shots and never
/// timed, in units of about a microsecond, so the counts are the same on any machine.
/// </summary>
internal sealed class MemorySampler
{
    // Batches of each memory between two looks at the budget. The cores share them out.
    private const int BatchesPerStep = 4;
    private const int LeastStepsPerBudget = 4;
    private const int MostShotsPerBatch = 2048;

    private readonly Memory[] memories;
    private long batches;

    /// <param name="compilation">The design.</param>
    /// <param name="p">The physical error rate.</param>
    /// <param name="seed">Samplers with different seeds are independent.</param>
    /// <param name="only">See <see cref="MemoryCounts.Only"/>.</param>
    public MemorySampler(Compilation compilation, double p, ulong seed, Basis? only)
    {
        Counts = new MemoryCounts { Only = only };
        Memory MemoryIn(Basis basis) => new(
            p == compilation.Options.P
                ? compilation.Dem(basis)
                : ErrorAnalysis.ToDem(compilation.Experiment(basis).ForSampling(p)),
            SplitMix.At((2 * seed) + (ulong)basis));
        memories = InParallel.Map(Enum.GetValues<Basis>(), MemoryIn);
    }

    public MemoryCounts Counts { get; private set; }

    /// <summary>The work done so far.</summary>
    public double Work { get; private set; }

    /// <summary>Samples until this much more work is done, or there are this many failures in all.</summary>
    public void Run(double work, long failures)
    {
        double end = Work + work;
        while (Work < end && Counts.Failures < failures)
        {
            // The first batches are small, as nothing is known yet of what a shot costs.
            double affordable = Work == 0 ? 1 : work * Counts.Shots / Work / (BatchesPerStep * LeastStepsPerBudget);
            Step((int)Math.Clamp(Math.Min(affordable, Counts.Shots), 1, MostShotsPerBatch));
        }
    }

    private void Step(int shotsPerBatch)
    {
        (long Failures, double Work)[] results = InParallel.Map(
            [.. Enumerable.Range(0, memories.Length * BatchesPerStep)],
            i => memories[i / BatchesPerStep].Sample(batches + (i % BatchesPerStep), shotsPerBatch));
        long FailuresIn(Basis basis) => results.Chunk(BatchesPerStep).ElementAt((int)basis).Sum(r => r.Failures);
        batches += BatchesPerStep;
        Counts += new MemoryCounts(BatchesPerStep * shotsPerBatch, FailuresIn(Basis.X), FailuresIn(Basis.Z));
        Work += results.Sum(result => result.Work);
    }

    private sealed class Memory(DetectorErrorModel dem, ulong seed)
    {
        // Matching takes time in proportion to the detection events, and belief propagation counts its own steps.
        private const double WorkPerShot = 0.1;
        private const double WorkPerEvent = 1;
        private const double WorkPerEdgeUpdate = 0.005;

        private readonly DemSampler sampler = new(dem);
        private readonly IDecoder decoder = Decoders.Create("auto", dem);
        private readonly IDecoder?[] forks = new IDecoder?[BatchesPerStep];

        public (long Failures, double Work) Sample(long batchIndex, int shots)
        {
            IDecoder own = forks[batchIndex % BatchesPerStep] ??= decoder.Fork();
            long EdgeUpdates() => (own as NormalisingDecoder)?.EdgeUpdates ?? 0;
            var batch = new ShotBatch();
            sampler.Sample(seed, batchIndex, shots, batch);
            ulong[] prediction = new ulong[batch.ObservableWords];
            long failures = 0, events = 0, updatesBefore = EdgeUpdates();
            for (int shot = 0; shot < shots; shot++)
            {
                ReadOnlySpan<int> fired = batch.Detectors(shot);
                bool isRight = own.TryDecode(fired, prediction) && batch.Observables(shot).SequenceEqual(prediction);
                failures += isRight ? 0 : 1;
                events += fired.Length;
            }

            long updates = EdgeUpdates() - updatesBefore;
            return (failures, (WorkPerShot * shots) + (WorkPerEvent * events) + (WorkPerEdgeUpdate * updates));
        }
    }
}
