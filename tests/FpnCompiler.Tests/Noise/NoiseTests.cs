using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;
using static FpnCompiler.Tests.Lowering.HandSchedules;

namespace FpnCompiler.Tests.Noise;

public class NoiseTests
{
    [Fact]
    public void ThePapersDecoherenceHitsEachDataQubitOnceARoundForTheWholeRound()
    {
        Instruction[] channels = Lines(Target.Default, 1e-3, rounds: 4, Gate.PauliChannel1);
        Assert.Equal(4, channels.Length);

        // Two phases of 890 + 8·40 ns, with T1 = 1 ms and T2 = 0.5 ms.
        const double T = 2420e-9, T1 = 1e-3, T2 = 0.5e-3;
        Assert.All(channels, channel =>
        {
            Assert.Equal([0, 1, 2, 3], channel.Targets.Select(target => target.Value));
            Assert.Equal((1 - Math.Exp(-T / T1)) / 4, channel.Arguments[0], 1e-11);
            Assert.Equal(channel.Arguments[0], channel.Arguments[1]);
            Assert.Equal((1 - (2 * Math.Exp(-T / T2)) + Math.Exp(-T / T1)) / 4, channel.Arguments[2], 1e-11);
        });
    }

    [Theory]
    [InlineData("paper", 1e-4, 1e-3, new[] { 1e-4 })]
    [InlineData("uniform", 1e-3, 1e-3, new[] { 1e-3 })]
    [InlineData("si1000", 2e-3, 5e-3, new[] { 1e-4, 2.1e-3 })]
    public void PresetsHaveTheirPublishedRates(string name, double reset, double measure, double[] oneQubit)
    {
        double[] Rates(Gate gate) => [.. Lines(Target.Load(name), 1e-3, rounds: 2, gate).Select(line => line.Arguments[0]).Distinct().Order()];
        Assert.Equal([reset], Rates(Gate.XError));
        Assert.Equal([measure], Rates(Gate.M));
        Assert.Equal([1e-3], Rates(Gate.Depolarize2));
        Assert.Equal(oneQubit, Rates(Gate.Depolarize1));
    }

    [Theory]
    [InlineData("sx cz", true, "")]
    [InlineData("sx cz", false, "decoupling: true")]
    [InlineData("sx ecr", true, "decoupling: true")]
    [InlineData("sx ecr", false, "")]
    public void CalibratedNoiseIsWhatTheQasmsOwnGatesAndDelaysWouldSuffer(string gates, bool reset, string more)
    {
        var experiment = MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, Device(gates, 7, reset, more), Basis.X, rounds: 5);
        DetectorMap map = experiment.DetectorMap;
        string Records(BitParity parity) => string.Join(' ', parity.Bits.Select(bit => $"rec[-{map.BitCount - bit}]"));
        var device = new QasmNoise(2e-4, 3e-3, 0.01, T1Ns: 100_000, T2Ns: 80_000, DtNs: 2) { DecayInReadoutNs = reset ? 0 : 1000 };
        string text = device.ToStim(experiment.ToQasm())
            + string.Concat(map.Detectors.Select(detector => $"DETECTOR {Records(detector)}\n"))
            + string.Concat(map.Observables.Select((observable, i) => $"OBSERVABLE_INCLUDE({i}) {Records(observable)}\n"));

        ErrorModels.AssertSame(Circuit.Parse(text), experiment.Noisy(Target.CalibratedP));
    }

    [Fact]
    public void OnACalibratedTargetPScalesEveryRate()
    {
        Target device = Device("sx cz", 7);
        Assert.Equal(0.0015, Lines(device, 5e-4, 1, Gate.Depolarize2)[0].Arguments[0]);
        Assert.Equal(0.005, Lines(device, 5e-4, 1, Gate.M)[0].Arguments[0]);
        Assert.Equal(
            0.5, Lines(device, 5e-4, 1, Gate.PauliChannel1)[0].Arguments[2] / Lines(device, 1e-3, 1, Gate.PauliChannel1)[0].Arguments[2], 1e-3);
        Assert.Equal(0.5, Lines(device, 1, 1, Gate.M)[0].Arguments[0]);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("si1000")]
    public void AtZeroThereIsNoNoise(string name)
    {
        var experiment = MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, Target.Load(name), Basis.X, 4);
        Assert.Equal(experiment.Noiseless.ToString(), experiment.Noisy(0).ToString());
    }

    [Theory]
    [InlineData(-1e-3, "from 0 to 1")]
    [InlineData(double.NaN, "from 0 to 1")]
    [InlineData(0.11, "too large")]
    public void AnImpossiblePIsRefused(double p, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Lines(Target.Load("si1000"), p, 1, Gate.M)).Message);

    private static Instruction[] Lines(Target target, double p, int rounds, Gate gate) =>
        [.. MemoryExperiment.Lower(FourTwoTwo, FourTwoTwoRound, target, Basis.Z, rounds).Noisy(p).Flattened().Where(line => line.Gate == gate)];
}
