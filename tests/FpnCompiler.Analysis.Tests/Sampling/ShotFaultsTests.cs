using CsCheck;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Tests.Sampling;

public class ShotFaultsTests
{
    [Fact]
    public void AShotsFaultsAddUpToItAndReplayToIt() => Gen.Select(Gen.Int, Gen.Int[0, 700], Gen.Bool).ForAll(
        test =>
        {
            (int seed, int shot, bool frames) = test;
            Circuit circuit = seed % 2 == 0 ? RandomCircuits.WithRepeats(seed) : RandomCircuits.OfEveryGate(seed, 150);
            IShotSampler sampler = frames ? new FrameSampler(circuit) : new DemSampler(ErrorAnalysis.ToDem(circuit));
            var batch = new ShotBatch();
            sampler.Sample(5, 3, 701, batch);
            ulong[] words = batch.Observables(shot).ToArray();
            string expected = new Symptoms(
                [.. batch.Detectors(shot)],
                [.. Enumerable.Range(0, batch.ObservableCount).Where(i => ((words[i / 64] >> i) & 1) != 0)]).Text;

            ImmutableArray<DrawnFault> faults = ShotFaults.Of(sampler, circuit, 5, 3, shot);
            Assert.Equal(expected, new Symptoms(
                Odd(faults.SelectMany(fault => fault.Symptoms.Detectors)),
                Odd(faults.SelectMany(fault => fault.Symptoms.Observables))).Text);
            Assert.Equal(expected, ErrorAnalysis.Replay(circuit, faults.Select(fault => fault.Location!)).Text);
        },
        60);

    [Fact]
    public void FaultsOfOneSymptomAreToldApart()
    {
        var sampler = new DemSampler(DetectorErrorModel.Parse(
            "error(0) D0\nrepeat 3 {\nerror(1e-30) D0\nerror(1) D0\nshift_detectors 1\n}\n"
                + "error(0.4) D0\nerror(1e-30) D0"));
        string[] shots =
        [
            .. Enumerable.Range(0, 40).Select(shot => string.Join(
                ", ",
                sampler.FaultsOf(1, 0, shot)
                    .Select(fault => FormattableString.Invariant($"{fault.Probability} D{fault.Detectors[0]}")))),
        ];
        Assert.Equal(["1 D0, 1 D1, 1 D2", "1 D0, 1 D1, 1 D2, 0.4 D3"], shots.Distinct().Order());
    }

    private static ImmutableArray<int> Odd(IEnumerable<int> indices) =>
        [.. indices.CountBy(index => index).Where(count => count.Value % 2 == 1).Select(count => count.Key).Order()];
}
