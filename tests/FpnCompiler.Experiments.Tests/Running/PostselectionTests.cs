using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Running;

namespace FpnCompiler.Experiments.Tests.Running;

/// <summary>Discards and the rates of single observables.</summary>
public sealed class PostselectionTests : IDisposable
{
    // No detector tells of L0 or L1, so a decoder never predicts them.
    private static readonly Experiment Toy = Experiment.OfModel(() => DetectorErrorModel.Parse("""
        error(0.3) D0
        error(0.2) D1
        error(0.1) L0
        error(0.05) L1
        detector(0, 0, 0, 1) D0
        detector(1, 0, 0) D1
        """));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(null, null, 0, 0.1, 0.05)]
    [InlineData("all", null, 0.44, 0.1, 0.05)]
    [InlineData("D1", null, 0.2, 0.1, 0.05)]
    [InlineData("coords[3] != 0", null, 0.3, 0.1, 0.05)]
    [InlineData("coords[0]>0,D0-0", "L0", 0.496, 0, 0.05)]
    public void RatesAreThoseOfTheKeptShots(
        string? detectors, string? observables, double discarded, double first, double second)
    {
        TaskResult result =
            Run(Toy with { PostselectedDetectors = detectors, PostselectedObservables = observables }, 100_000);
        Assert.Equal(discarded, (double)result.Discards / result.Shots, 0.006);
        Assert.Equal(1 - ((1 - first) * (1 - second)), result.BlockRate.Value, 0.006);
        Assert.Equal(first, result.ObservableRates[0].Value, 0.006);
        Assert.Equal(second, result.ObservableRates[1].Value, 0.006);
    }

    [Fact]
    public void ResumedCountsEqualAPlainLoop() => Gen.Select(Gen.Long[1, 3000], Gen.Long[1, 300], Gen.Int[1, 4]).ForAll(
        drawn =>
        {
            (long firstShots, long errors, int threads) = drawn;
            Experiment experiment = Toy with { PostselectedDetectors = "0" };
            var options =
                new SimulationOptions { Seed = 1, Threads = threads, Csv = folder[Path.GetRandomFileName() + ".csv"] };
            Simulation.Run(
                [experiment], options with { Limits = new Limits { MaxShots = firstShots, MaxErrors = errors } });
            Simulation.Run([experiment], options with { Limits = new Limits { MaxErrors = errors } });
            TaskResult stored = Assert.Single(ResultsFile.Read([options.Csv], Assert.Fail));
            Assert.Equal(
                PlainLoop(errors), (stored.Shots, stored.Discards, stored.Observables!.Errors.GetValueOrDefault(1)));
        },
        cases: 12);

    [Fact]
    public void PostselectionIsPartOfTheId()
    {
        Experiment[] tasks =
        [
            Toy, Toy with { PostselectedDetectors = "0" }, Toy with { PostselectedDetectors = "1" },
            Toy with { PostselectedObservables = "0" },
        ];
        Assert.Distinct(tasks.Select(task => new PreparedTask(task).Identity.Id));
        Assert.Equal(
            new PreparedTask(tasks[1]).Identity.Id,
            new PreparedTask(Toy with { PostselectedDetectors = " d0" }).Identity.Id);
    }

    [Theory]
    [InlineData("2", null, "there are 2")]
    [InlineData("1-0", null, "chooses no detectors")]
    [InlineData("L0", null, "chooses no detectors")]
    [InlineData("coords[3]>1", null, "no detector has coords[3]>1")]
    [InlineData("coords[0]<0,1", null, "could be a decimal one")]
    [InlineData("coords[0]==0, 1", null, "D1 for a detector")]
    [InlineData(null, "0-1", "every observable")]
    public void AChoiceThatCannotWorkIsRefused(string? detectors, string? observables, string cause) => Assert.Contains(
        cause,
        Simulation.Run([Toy with { PostselectedDetectors = detectors, PostselectedObservables = observables }],
            new()).Problems.Single());

    private static TaskResult Run(Experiment experiment, long shots) => Assert.Single(
        Simulation.Run([experiment],
            new SimulationOptions { Limits = new Limits { MaxShots = shots }, Seed = 1, Threads = 1 }).Results);

    private static (long Shots, long Discards, long SecondWrong) PlainLoop(long maxErrors)
    {
        var task = new PreparedTask(Toy);
        var batch = new ShotBatch();
        long shots = 0, discards = 0, errors = 0, secondWrong = 0;
        for (; errors < maxErrors; shots++)
        {
            int index = (int)(shots % ShotWorker.BlockShots);
            if (index == 0)
            {
                task.Sampler.Sample(task.SeedOf("seed=1"), shots / ShotWorker.BlockShots, ShotWorker.BlockShots, batch);
            }

            bool kept = !batch.Detectors(index).Contains(0);
            discards += kept ? 0 : 1;
            errors += kept && batch.Observables(index)[0] != 0 ? 1 : 0;
            secondWrong += kept && batch.Observables(index)[0] >= 2 ? 1 : 0;
        }

        return (shots, discards, secondWrong);
    }
}
