using CsCheck;

namespace FpnCompiler.Experiments.Tests.Results;

public class ErrorRateTests
{
    // The values are those of sinter.shot_error_rate_to_piece_error_rate.
    [Theory]
    [InlineData(0.3, 25, 1, 0.017994044806638243)]
    [InlineData(0.6, 10, 2, 0.12052311142021144)]
    [InlineData(0.7, 3, 1, 0.8684031498640387)]
    [InlineData(0.001, 6, 32, 0.00016673832559677138)]
    public void TheSecondPerRoundRateIsSinters(double block, int rounds, int observables, double expected) =>
        Assert.Equal(1, new ErrorRate(block, 0, 1).SinterPerRound(rounds, observables).Value / expected, 1e-9);

    [Theory]
    [InlineData(1, 10, 0.0025286, 0.4450161)]
    [InlineData(5, 10, 0.1870860, 0.8129140)]
    [InlineData(9, 10, 0.5549839, 0.9974714)]
    // So many shots give the Poisson limits, half the chi-squared quantiles.
    [InlineData(1, 1_000_000_000_000, 0.0253178e-12, 5.571643e-12)]
    [InlineData(100, 1_000_000_000_000_000, 81.36399e-15, 121.62679e-15)]
    public void IntervalsAreClopperPearson(long failures, long shots, double low, double high)
    {
        var rate = ErrorRate.Of(failures, shots);
        Assert.Equal(1, rate.Low / low, 1e-4);
        Assert.Equal(1, rate.High / high, 1e-4);
    }

    [Theory]
    [InlineData(1, 10, "1.00e-1 [2.5e-3, 4.5e-1]")]
    [InlineData(10_000, 1_000_000_000, "1.00e-5 [9.80e-6, 1.02e-5]")]
    public void NarrowIntervalsShowMoreDigits(long failures, long shots, string text) =>
        Assert.Equal(text, ErrorRate.Of(failures, shots).ToString());

    [Fact]
    public void NoFailuresGiveAnUpperBound()
    {
        Assert.Equal("< 3.0e-6", ErrorRate.Of(0, 1_000_000).ToString());
        Assert.Equal(2.995732e-15, ErrorRate.Of(0, 1_000_000_000_000_000).High, 1e-20);
        Assert.Equal(new ErrorRate(0, 0, 1), ErrorRate.Of(0, 0));
    }

    [Fact]
    public void IntervalsCoverTheTruthAtLeast95TimesIn100() => Gen.Select(Gen.Int[1, 30], Gen.Double[0.1, 0.9]).ForAll(drawn =>
    {
        (int shots, double p) = drawn;
        double covered = 0, chance = Math.Pow(1 - p, shots);
        for (int k = 0; k <= shots; chance *= p / (1 - p) * (shots - k) / ++k)
        {
            var rate = ErrorRate.Of(k, shots);
            covered += k == 0 || k == shots || (rate.Low <= p && p <= rate.High) ? chance : 0;
        }

        Assert.InRange(covered, 0.95, 1.000001);
    });

    [Fact]
    public void TheNormalIntervalTakesOverSmoothly()
    {
        (ErrorRate exact, ErrorRate normal) = (ErrorRate.Of(1_000_000, 50_000_000), ErrorRate.Of(1_000_001, 50_000_050));
        Assert.Equal(1, exact.High / normal.High, 1e-5);
        Assert.Equal(1, exact.Low / normal.Low, 1e-5);
    }

    [Fact]
    public void RatesPerRoundCompoundToTheBlockRate()
    {
        Assert.Equal(0.1, new ErrorRate(0.271, 0, 1).PerRound(3).Value, 1e-12);
        Assert.Equal(1e-18, new ErrorRate(5e-18, 0, 1).PerRound(5).Value, 1e-27);
        Assert.Equal(1, ErrorRate.Of(4, 4).PerRound(3).High);
        Assert.Equal(0.025, ErrorRate.Of(1, 10).Over(4).Value);
    }
}
