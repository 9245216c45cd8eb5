using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;
using FpnCompiler.Experiments.Running;

namespace FpnCompiler.Experiments.Tests.Running;

public sealed class SimulationTests : IDisposable
{
    private static readonly Experiment Toy = Toys.Majority(0.1);

    private readonly ScratchFolder folder = new();

    private string Csv => folder["results.csv"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheRateIsThatOfAMajorityVote()
    {
        TaskResult result = Run(Options(shots: 400_000));
        Assert.Equal(400_000, result.Shots);
        Assert.Equal(0.028, result.BlockRate.Value, 4 * Math.Sqrt(0.028 / 400_000));
    }

    [Fact]
    public void CountsEqualAPlainLoopOnAnyNumberOfThreads() => Gen.Select(Gen.Long[1, 9000], Gen.Long[1, 200], Gen.Int[1, 7]).ForAll(
        drawn =>
        {
            TaskResult result = Run(Options(drawn.Item1, drawn.Item2) with { Threads = drawn.Item3 });
            Assert.Equal(PlainLoop(drawn.Item1, drawn.Item2), (result.Shots, result.Errors));
        },
        cases: 30);

    [Fact]
    public void ResumingGivesTheCountsOfOneRun()
    {
        Run(Options(shots: 1500) with { Csv = Csv });
        Run(Options(errors: 100) with { Csv = Csv, Threads = 3 });
        TaskResult resumed = Run(Options(errors: 250) with { Csv = Csv });
        Assert.Equal(PlainLoop(long.MaxValue, 250), (resumed.Shots, resumed.Errors));
        Toys.AssertBatchesTile(Csv);

        string before = File.ReadAllText(Csv);
        Assert.Equal(resumed.Shots, Run(Options(errors: 250) with { Csv = Csv, Seed = 99 }).Shots);
        Assert.Equal(before, File.ReadAllText(Csv));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task TwoWritersShareTheLimitAndRepeatNothing(ulong otherSeed)
    {
        await Task.WhenAll(new ulong[] { 1, otherSeed }.Select(seed => Task.Run(() =>
        {
            for (long shots = 2000; shots <= 40_000; shots += 2000)
            {
                Run(Options(shots) with { Csv = Csv, Seed = seed });
            }
        })));
        TaskResult total = Assert.Single(ResultsFile.Read([Csv], Assert.Fail));
        Assert.Equal(40_000, total.Shots);
        Assert.True(otherSeed != 1 || PlainLoop(40_000, long.MaxValue).Errors == total.Errors);
        Toys.AssertBatchesTile(Csv);
    }

    [Theory]
    [InlineData(10_001L, null, 4)]
    [InlineData(null, 50L, 3)]
    [InlineData(null, 3L, 8)]
    public void ShardsTogetherMeetTheLimitExactly(long? shots, long? errors, int count)
    {
        // What an earlier run without shards did counts too.
        Run(Options(shots: 7) with { Csv = Csv });
        foreach (int index in Enumerable.Range(1, count).Concat([0, 1]))
        {
            Run(Options(shots, errors) with { Csv = Csv, Shard = new Shard(index, count) });
        }

        TaskResult total = Assert.Single(ResultsFile.Read([Csv], Assert.Fail));
        Assert.Equal(shots ?? errors, shots is null ? total.Errors : total.Shots);
        Toys.AssertBatchesTile(Csv);
    }

    [Fact]
    public void SeedsAndShardsDrawDifferentShots()
    {
        SimulationOptions options = Options(errors: 600);
        SimulationOptions[] runs =
        [
            options with { Shard = new Shard(0, 2) }, options with { Shard = new Shard(1, 2) },
            Options(errors: 300), Options(errors: 300) with { Seed = 2 },
        ];
        Assert.Distinct(runs.Select(run => Run(run).Shots));
    }

    [Fact]
    public void GivingUpIsAnErrorAndIsReported()
    {
        Simulation.Run([Toy with { CreateDecoder = _ => new Quitter() }], Options(shots: 20_000) with { Csv = Csv });

        // It gives up unless the three bits agree, and is wrong without giving up when all three flip.
        TaskResult result = Assert.Single(ResultsFile.Read([Csv]));
        Assert.Equal(0.27, (double)result.GaveUp / result.Shots, 0.015);
        Assert.InRange(result.Errors - result.GaveUp, 5, 45);
        Assert.Contains("gave up", ResultTable.Format([result]));
        Assert.Equal(("quitter", result.BlockRate), (result.Decoder, Assert.Single(result.ObservableRates)));
    }

    [Theory]
    [InlineData("mwpm", "built-in")]
    [InlineData("two\nlines", "one line")]
    public void ADecoderOfOnesOwnNeedsANameOfItsOwn(string name, string cause) =>
        Assert.Contains(
            cause, Simulation.Run([Toy with { CreateDecoder = _ => new Quitter(name) }], Options(1)).Problems.Single());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheTimeLimitDoesNotWaitForADecoder(bool whileBuilding)
    {
        var release = new TaskCompletionSource();
        Experiment stuck =
            Toy with { CreateDecoder = _ => whileBuilding ? Blocked() : new Quitter(onDecode: () => Blocked()) };
        SimulationOutcome outcome =
            Simulation.Run([stuck], new SimulationOptions { Limits = new Limits { MaxSeconds = 0.2 }, Threads = 1 });
        release.SetResult();
        Assert.Empty(outcome.Problems);
        Assert.Equal(0, outcome.Results.Sum(result => result.Shots));

        Quitter Blocked()
        {
            release.Task.Wait();
            return new Quitter();
        }
    }

    [Fact]
    public void RunningOutOfMemoryEndsOnlyThatTask()
    {
        Experiment greedy =
            Toy with { CreateDecoder = _ => new Quitter(onDecode: () => throw new InsufficientMemoryException()) };
        SimulationOutcome outcome = Simulation.Run([greedy, Toy], Options(shots: 10));
        Assert.Contains("ran out of memory", outcome.Problems.Single());
        Assert.Equal([0, 10], outcome.Results.Select(result => result.Shots));
    }

    [Fact]
    public void ARowOfTheFirstReleaseResumes()
    {
        // That release wrote this row, and counted 203 errors in the same seed's first 7,000 shots.
        File.WriteAllText(Csv, """"
            shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts
            3000,96,0,0.042,mwpm,fc5d3d56ca47557d1b2e9a1b5fddc44757832d747fde98352a8d6fc852c93d6f,"{""basis"":null,""code"":""majority"",""fpnc"":""0.1.0"",""k"":1,""p"":0.1}","{""batches"":1,""first_shot"":0,""seed=1"":3000}"

            """");
        var sweep = new Sweep { Inputs = [folder.Write("majority.stim", Toy.Circuit().ToString())], P = [0.1] };
        Simulation.Run(sweep.Experiments(), Options(shots: 7000) with { Csv = Csv });
        TaskResult total = Assert.Single(ResultsFile.Read([Csv], Assert.Fail));
        Assert.Equal((7000, 203, 4000), (total.Shots, total.Errors, total.Observables!.Shots));
    }

    [Fact]
    public void CancellingSavesWhatWasFinished()
    {
        using var stop = new CancellationTokenSource();
        SimulationOptions options = Options(TaskResult.MostShots) with
        {
            Csv = Csv,
            Threads = 1,
            Progress = state => (state.Shots > 0 ? stop : null)?.Cancel(),
        };
        TaskResult result = Assert.Single(Simulation.Run([Toy, Toys.Majority(0.2)], options, stop.Token).Results);
        Assert.Equal(PlainLoop(result.Shots, long.MaxValue).Errors, Assert.Single(ResultsFile.Read([Csv])).Errors);
    }

    [Fact]
    public void ATimeLimitEndsARunThatHasNoOtherEnd()
    {
        SimulationOutcome outcome = Simulation.Run(
            [Toys.Majority(0)], new SimulationOptions { Limits = new Limits { MaxSeconds = 0.05 }, Threads = 1 });
        Assert.Empty(outcome.Problems);
        Assert.All(outcome.Results, result => Assert.Equal(0, result.Errors));
    }

    [Fact]
    public void ATaskThatCannotRunDoesNotStopTheOthers()
    {
        SimulationOutcome outcome = Simulation.Run([Toys.Majority(0), Toy with { Decoder = "none" }, Toy], Options(errors: 5));
        Assert.Equal(5, Assert.Single(outcome.Results).Errors);
        Assert.Collection(outcome.Problems, first => Assert.Contains("never end", first), second => Assert.Contains("no decoder", second));
    }

    [Fact]
    public void TheIdCoversCircuitDecoderAndMetadata()
    {
        Experiment[] others =
        [
            Toy, Toy with { Circuit = Toys.Majority(0.1000001).Circuit }, Toy with { Decoder = "relay-bp" }, Toys.Majority(0.1, "b"),
        ];
        Assert.Distinct(others.Select(Id));
        Assert.Equal(Id(Toy), Id(Toy with { Metadata = new() { ["p"] = 0.1, ["code"] = "majority" } }));

        static string Id(Experiment experiment) => new PreparedTask(experiment).Identity.Id;
    }

    [Fact]
    public void AnyNameSurvivesTheFileAndStartsNoFormula()
    {
        Simulation.Run([Toys.Majority(0.1, Toys.Hostile + "\né")], Options(shots: 10) with { Csv = Csv });
        Assert.Equal(Toys.Hostile + "\né", Assert.Single(ResultsFile.Read([Csv])).Text("code"));
        Assert.DoesNotMatch(",\"?[=+@]", File.ReadAllText(Csv));
        Assert.Equal(2, File.ReadAllLines(Csv).Length);
    }

    private static SimulationOptions Options(long? shots = null, long? errors = null) =>
        new() { Limits = new Limits { MaxShots = shots, MaxErrors = errors }, Seed = 1, Threads = 2 };

    private static TaskResult Run(SimulationOptions options) => Assert.Single(Simulation.Run([Toy], options).Results);

    private static (long Shots, long Errors) PlainLoop(long maxShots, long maxErrors)
    {
        var task = new PreparedTask(Toy);
        var batch = new ShotBatch();
        long shots = 0, errors = 0;
        for (; shots < maxShots && errors < maxErrors; shots++)
        {
            int index = (int)(shots % ShotWorker.BlockShots);
            if (index == 0)
            {
                task.Sampler.Sample(task.SeedOf("seed=1"), shots / ShotWorker.BlockShots, ShotWorker.BlockShots, batch);
            }

            errors += (batch.Detectors(index) is [1] ? 1UL : 0) == batch.Observables(index)[0] ? 0 : 1;
        }

        return (shots, errors);
    }

    private sealed class Quitter(string name = "quitter", Action? onDecode = null) : IDecoder
    {
        public string Name => name;

        public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
        {
            onDecode?.Invoke();
            observables.Clear();
            return detectors.IsEmpty;
        }

        public IDecoder Fork() => this;
    }
}
