using System.Numerics;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Tests.Sampling;

public class SamplerTests
{
    private const int Shots = 1 << 15;

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(64)]
    public void FramesAgreeWithTheModelsRatesAndPairs(int width)
    {
        foreach (Circuit circuit in Circuits())
        {
            AssertAgrees(new FrameSampler(circuit) { Width = width }, ErrorAnalysis.ToDem(circuit));
        }
    }

    [Fact]
    public void TheModelSamplerAgreesWithTheModelsRatesAndPairs() =>
        Assert.All(Circuits().Select(ErrorAnalysis.ToDem), dem => AssertAgrees(new DemSampler(dem), dem));

    [Fact]
    public void FramesAgreeWithAModelOfGaugeDetectors()
    {
        Circuit circuit = RandomCircuits.OfEveryGate(7, 120, independentNoise: true, gauges: 8);
        DetectorErrorModel dem = ErrorAnalysis.ToDem(circuit, new ErrorAnalysisOptions { AllowGaugeDetectors = true });
        Assert.Contains(dem.Faults, fault => fault.Probability == 0.5);
        AssertAgrees(new FrameSampler(circuit), dem);
    }

    [FactNeeding("shared")]
    public void BothAgreeWithStimsModelOfAFlaggedCircuit()
    {
        var dem = DetectorErrorModel.Load(Outside.Data("stim/flagged_30_8_3.dem"));
        AssertAgrees(new FrameSampler(Circuit.Load(Outside.Data("stim/flagged_30_8_3.stim"))), dem);
        AssertAgrees(new DemSampler(dem), dem);
    }

    [Fact]
    public void TheModelSamplerHandlesWideLikelyAndManyFaults()
    {
        var dem = DetectorErrorModel.Parse($$"""
            error(0.2) {{string.Join(' ', Enumerable.Range(0, 20).Select(i => $"D{i}"))}} L700
            error(0.75) D0 D20 L31
            error(0.5) D21 L33
            error(1) D22 L64
            error(0) D23
            error(0.1) D24 D25 L0 ^ D25 D26 L0
            repeat 3 {
                error(0.9) D36 D37 L1 L32 L65
                repeat 2 {
                    error(0.05) D36 L63
                    shift_detectors 1
                }
            }
            repeat 0 {
                error(0.3) D0
            }
            repeat 15 {
                error(0.1) D27 D28 D29 D30 D31 D32 D33 D34 D35
            }
            """);
        AssertAgrees(new DemSampler(dem), dem);
    }

    [Theory]
    [InlineData("PAULI_CHANNEL_2(0.3, 0, 0, 0.6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) 0 1", 0.6, 0.3, 0)]
    [InlineData("E(0.5) X0\nELSE_CORRELATED_ERROR(0.5) Y1", 0.5, 0.25, 0)]
    [InlineData("E(0.5) X0\nTICK\nELSE_CORRELATED_ERROR(1) X1", 0.5, 0.5, 0)]
    [InlineData("DEPOLARIZE2(1) 0 1", 4 / 15.0, 4 / 15.0, 4 / 15.0)]
    [InlineData("HERALDED_ERASE(0.4) 0\nCX rec[-1] 1", 0, 0.2, 0.2)]
    [InlineData("HERALDED_PAULI_CHANNEL_1(0.1, 0.2, 0.3, 0.05) 2 2 2 2 0\nCX rec[-1] 1\nCX sweep[0] 0", 0, 0.15, 0.5)]
    public void DisjointNoiseIsSampledExactly(string noise, double onlyFirst, double onlySecond, double both)
    {
        var batch = new ShotBatch();
        ShotSampler.For(Circuit.Parse($"{noise}\nM 0 1\nDETECTOR rec[-2]\nDETECTOR rec[-1]")).Sample(1, 0, Shots, batch);
        AssertRate(onlyFirst, Enumerable.Range(0, Shots).Count(shot => batch.Detectors(shot) is [0]));
        AssertRate(onlySecond, Enumerable.Range(0, Shots).Count(shot => batch.Detectors(shot) is [1]));
        AssertRate(both, Enumerable.Range(0, Shots).Count(shot => batch.Detectors(shot) is [0, 1]));
    }

    [Theory]
    [InlineData(10, typeof(DemSampler))]
    [InlineData(1000, typeof(FrameSampler))]
    public void TheApproximationAddsUpOverRepeats(int rounds, Type expected) => Assert.IsType(expected, ShotSampler.For(Circuit.Parse(
        $"REPEAT {rounds} {{\nE(1e-6) X0\nELSE_CORRELATED_ERROR(1e-6) X1\nMR 0 1\nDETECTOR rec[-1]\nDETECTOR rec[-2]\n}}")));

    [Fact]
    public void FramesTakeOverWhereTheModelIsTooLarge() => Assert.IsType<FrameSampler>(
        ShotSampler.For(Circuit.Parse("REPEAT 19000000 {\nX_ERROR(0.1) 0\nM(0.1) 0\nDETECTOR rec[-1]\nDETECTOR rec[-1]\n}")));

    [Fact]
    public void ARandomDetectorIsRefusedUnlessFramesAreAskedFor()
    {
        var circuit = Circuit.Parse("RX 0\nM 0\nDETECTOR rec[-1]");
        Assert.Throws<InputException>(() => ShotSampler.For(circuit));
        var batch = new ShotBatch();
        new FrameSampler(circuit).Sample(1, 0, Shots, batch);
        AssertRate(0.5, Enumerable.Range(0, Shots).Count(shot => batch.Detectors(shot) is [0]));
    }

    [Fact]
    public void ASeedFixesTheBytesOnAnyThreadsAndWidth()
    {
        Circuit circuit = RandomCircuits.Repetition(20);
        foreach (IShotSampler sampler in new IShotSampler[] { new DemSampler(ErrorAnalysis.ToDem(circuit)), new FrameSampler(circuit) })
        {
            byte[] bytes = Bytes(sampler, 5000, seed: 7, threads: 1);
            Assert.Equal(bytes, Bytes(sampler, 5000, seed: 7, threads: 3));
            Assert.Equal(bytes[..(1100 * 6)], Bytes(sampler, 1100, seed: 7, threads: 2));
            Assert.NotEqual(bytes, Bytes(sampler, 5000, seed: 8, threads: 1));
            Assert.NotEqual(bytes[..600], bytes[(1024 * 6)..][..600]);
        }

        Assert.All([512, 256], width => Assert.Equal(
            Bytes(new FrameSampler(circuit) { Width = 64 }, 600, 7, 1), Bytes(new FrameSampler(circuit) { Width = width }, 600, 7, 1)));
    }

    [Theory]
    [InlineData(ShotParts.Detectors)]
    [InlineData(ShotParts.Observables)]
    [InlineData(ShotParts.Both)]
    internal void PackedRowsHoldTheSameShotsAsLists(ShotParts parts)
    {
        var sampler = new DemSampler(ErrorAnalysis.ToDem(RandomCircuits.OfEveryGate(2, 200)));
        var batch = new ShotBatch();
        sampler.Sample(7, 0, 700, batch);
        Assert.Equal(new ShotWriter(ShotFormat.B8, parts).Encode(batch).ToArray(), Bytes(sampler, 700, 7, 1, parts));
    }

    [Fact]
    public void GroupsOfPtb64SpanBatches()
    {
        // So many detectors make batches of fewer than 1,024 shots.
        var sampler = new DemSampler(DetectorErrorModel.Parse("error(0.3) D70000 L0"));
        using MemoryStream transposed = new(), packed = new();
        new SamplingRun { Shots = 2048, Threads = 2 }.Write(
            sampler,
            [new(transposed, ShotFormat.Ptb64, ShotParts.Observables),
                new(packed, ShotFormat.B8, ShotParts.Observables)]);
        Assert.Equal(
            packed.ToArray(),
            transposed.ToArray().SelectMany(eight => Enumerable.Range(0, 8).Select(i => (byte)((eight >> i) & 1))));
    }

    private static IEnumerable<Circuit> Circuits() =>
        Enumerable.Range(0, 5).Select(seed => RandomCircuits.OfEveryGate(seed, 200, independentNoise: true))
            .Append(RandomCircuits.Repetition(9));

    private static byte[] Bytes(IShotSampler sampler, int shots, ulong seed, int threads, ShotParts parts = ShotParts.Both)
    {
        using var stream = new MemoryStream();
        new SamplingRun { Shots = shots, Seed = seed, Threads = threads }.Write(sampler, [new(stream, ShotFormat.B8, parts)]);
        return stream.ToArray();
    }

    // The mean of ±1 for a parity is the product of 1 − 2p over the faults that flip it, so rates and pairs are known exactly.
    private static void AssertAgrees(IShotSampler sampler, DetectorErrorModel dem)
    {
        ulong[][] columns = Columns(sampler);
        ILookup<int, int> flipping = Enumerable.Range(0, dem.Faults.Length)
            .SelectMany(fault => Bits(dem.Faults[fault]), (fault, bit) => (fault, bit))
            .ToLookup(each => each.bit, each => each.fault);
        for (int bit = 0; bit < columns.Length; bit++)
        {
            double rate = Odd(flipping[bit]);
            AssertRate(rate, columns[bit].Sum(BitOperations.PopCount));
            foreach (int other in flipping.Select(group => group.Key).Where(other => other < bit && rate > 0))
            {
                var either = new HashSet<int>(flipping[bit]);
                either.SymmetricExceptWith(flipping[other]);
                int both = columns[bit].Zip(columns[other], (a, b) => BitOperations.PopCount(a & b)).Sum();
                AssertRate(Math.Max(0, (rate + Odd(flipping[other]) - Odd(either)) / 2), both);
            }
        }

        IEnumerable<int> Bits(Fault fault) => fault.Detectors.Concat(fault.Observables.Select(i => dem.DetectorCount + i));

        double Odd(IEnumerable<int> faults) => (1 - faults.Aggregate(1.0, (bias, i) => bias * (1 - (2 * dem.Faults[i].Probability)))) / 2;
    }

    private static ulong[][] Columns(IShotSampler sampler)
    {
        var batch = new ShotBatch();
        sampler.Sample(1, 0, Shots, batch);
        ulong[][] columns = [.. Enumerable.Range(0, batch.DetectorCount + batch.ObservableCount).Select(_ => new ulong[Shots / 64])];
        for (int shot = 0; shot < Shots; shot++)
        {
            foreach (int detector in batch.Detectors(shot))
            {
                columns[detector][shot / 64] |= 1UL << shot;
            }

            ReadOnlySpan<ulong> flips = batch.Observables(shot);
            for (int i = 0; i < batch.ObservableCount; i++)
            {
                columns[batch.DetectorCount + i][shot / 64] |= ((flips[i / 64] >> i) & 1) << shot;
            }
        }

        return columns;
    }

    // Five standard deviations, and a few counts more for the Poisson tail of rare events.
    private static void AssertRate(double rate, int count) =>
        Assert.Equal(rate * Shots, count, rate is 0 or 1 ? 0 : 4 + (5 * Math.Sqrt(Shots * rate * (1 - rate))));
}
