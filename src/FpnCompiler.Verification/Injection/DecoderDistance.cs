using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;
using FpnCompiler.Files;
using FpnCompiler.Verification.Bounds;

namespace FpnCompiler.Verification.Injection;

/// <summary>Finds the lightest set of faults that a decoder gets wrong, by injecting them.</summary>
internal static class DecoderDistance
{
    /// <summary>The default number of sets of each weight.</summary>
    public const long DefaultMaxSets = 200_000;

    private const int SamplesPerBatch = 256;

    /// <summary>
    /// Decodes sets of up to floor((d - 1) / 2) faults: all of a weight if there are at most
    /// <paramref name="maxSets"/>, else that many, aimed at the lightest logicals. A decoder that weighs faults may
    /// rightly prefer several likely ones to a few unlikely ones; in a model built at a very low error rate, the number
    /// of faults decides.
    /// </summary>
    /// <param name="circuit">The circuit on which to place a failing set, or null.</param>
    /// <param name="dem">Its model.</param>
    /// <param name="decoder">A decoder for that model. It is forked for each thread.</param>
    /// <param name="distance">
    /// The model's distance. The lower bound stands for d, since only that much is sure to be correctable.
    /// </param>
    /// <param name="maxSets">The most sets of each weight to decode.</param>
    public static DecoderReport Of(
        Circuit? circuit, DetectorErrorModel dem, IDecoder decoder, DistanceBounds distance,
        long maxSets = DefaultMaxSets)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSets);
        var sets = new FaultSets(dem, distance);
        var trials = new List<WeightTrial>();
        int[] failure = [];
        int correctable = distance.IsInfinite ? 1 : (distance.Lower - 1) / 2;
        for (int weight = 1; weight <= correctable && failure.Length == 0; weight++)
        {
            int size = weight;
            Progress.Current?.Say($"weight {size}");
            bool all = sets.CountOf(size) <= maxSets;
            Tally tally = all
                ? Decode(dem, decoder, sets.FaultCount, first => sets.StartingWith((int)first, size))
                : Decode(dem, decoder, ((maxSets - 1) / SamplesPerBatch) + 1,
                    batch => sets.Sample(batch, size)
                        .Take((int)Math.Min(SamplesPerBatch, maxSets - (batch * SamplesPerBatch))));
            trials.Add(new WeightTrial(size, tally.Sets, all, tally.Failures));
            failure = tally.FirstFailure;
        }

        return new DecoderReport(decoder.Name, [.. trials], Witnesses.Place(circuit, dem, [.. failure]).Faults);
    }

    private static Tally Decode(
        DetectorErrorModel dem, IDecoder decoder, long batches, Func<long, IEnumerable<int[]>> setsOf)
    {
        var total = new Tally();
        var gate = new Lock();
        using var injectors = new ThreadLocal<Injector>(() => new Injector(dem, decoder.Fork()));
        Parallel.For(0, batches, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, batch =>
        {
            (Injector injector, long count, long failures) = (injectors.Value!, 0, 0);
            int[]? first = null;
            foreach (int[] set in setsOf(batch))
            {
                count++;
                if (!injector.IsCorrected(set))
                {
                    failures++;
                    first ??= [.. set];
                }
            }

            // The failure reported is that of the earliest batch, whichever thread ends first.
            lock (gate)
            {
                total.Sets += count;
                total.Failures += failures;
                if (first is not null && batch < total.FirstBatch)
                {
                    (total.FirstBatch, total.FirstFailure) = (batch, first);
                }
            }
        });
        return total;
    }

    private sealed class Tally
    {
        public long Sets { get; set; }

        public long Failures { get; set; }

        public long FirstBatch { get; set; } = long.MaxValue;

        public int[] FirstFailure { get; set; } = [];
    }
}
