using System.Globalization;
using FpnCompiler.Analysis.Tests;
using FpnCompiler.Circuits;

namespace FpnCompiler.Cli.Tests;

/// <summary>Compares with what real Stim wrote when <c>RecordedStim/record.sh</c> was run.</summary>
public class RecordedStimTests
{
    private const int RecordedShots = 200_000;
    private const int Shots = 20_000;

    [Fact]
    public void OneCircuitHasEveryInstructionAndTarget()
    {
        Instruction[] all = [.. Circuit.Load(Recorded("every-instruction.stim")).Flattened()];
        Assert.Empty(Gate.All.Except(all.Select(each => each.Gate)));
        Assert.Empty(
            Enum.GetValues<TargetKind>().Except(all.SelectMany(each => each.Targets, (_, target) => target.Kind)));
    }

    [Theory]
    [InlineData("every-instruction.dem")]
    [InlineData("gauges.dem", "--allow_gauge_detectors")]
    [InlineData("steane.dem")]
    [InlineData("surface-3.dem", "--flatten")]
    [InlineData("surface-3.decomposed.dem", "--decompose_errors")]
    public void DemGivesStimsModel(string model, params string[] flags)
    {
        (int exit, string text, string error) =
            Fpnc.Run(["dem", "--in", Recorded(model.Split('.')[0] + ".stim"), .. flags]);
        Assert.Equal((0, ""), (exit, error));
        Models.AssertSame(DetectorErrorModel.Load(Recorded(model)), DetectorErrorModel.Parse(text), 1e-6);
    }

    [Theory]
    [InlineData("every-instruction", "auto")]
    [InlineData("gauges", "auto")]
    [InlineData("gauges", "dem")]
    [InlineData("steane", "dem")]
    [InlineData("surface-3", "frame")]
    public void SampleGivesStimsRatesAndPairs(string name, string sampler)
    {
        string[] shots = Fpnc.Run(
            "sample", "--in", Recorded(name + ".stim"), "--sampler", sampler,
            "--shots", $"{Shots}", "--seed", "1", "--append_observables")
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[][] counts = [.. File.ReadLines(Recorded(name + ".counts")).Select(line => line.Split(' '))];
        Assert.Equal((Shots, counts.Length), (shots.Length, shots[0].Length));
        for (int bit = 0; bit < counts.Length; bit++)
        {
            AssertSameRate(counts[bit][0], shots.Count(shot => shot[bit] == '1'));
            AssertSameRate(counts[bit][1], shots.Count(shot => shot.AsSpan(bit).StartsWith("11")));
        }
    }

    [Theory]
    [InlineData("01")]
    [InlineData("b8")]
    [InlineData("dets")]
    [InlineData("r8")]
    [InlineData("hits")]
    [InlineData("ptb64")]
    public void StimsShotsAreReadAndWrittenAgain(string name)
    {
        ShotFormat format = ShotFormats.Parse(name)!.Value;
        Assert.Equal(File.ReadAllBytes(Recorded($"surface-3.{name}")), Converted(ShotFormat.ZeroOne, format));
        Assert.Equal(File.ReadAllBytes(Recorded("surface-3.01")), Converted(format, ShotFormat.ZeroOne));

        string[] decode = ["decode", "--dem", Recorded("surface-3.dem"), "--in"];
        Assert.Equal(
            Fpnc.Run([.. decode, Recorded("surface-3.01")]),
            Fpnc.Run([.. decode, Recorded($"surface-3.{name}"), "--in_format", name]));
    }

    private static string Recorded(string name) =>
        Path.Combine(Outside.Root, "tests", "FpnCompiler.Cli.Tests", "RecordedStim", name);

    private static byte[] Converted(ShotFormat from, ShotFormat to)
    {
        int detectors = DetectorErrorModel.Load(Recorded("surface-3.dem")).DetectorCount;
        using Stream input = File.OpenRead(Recorded($"surface-3.{from.Name()}"));
        using var output = new MemoryStream();
        var reader = new ShotReader(input, "shots", from, detectors, observableCount: 0);
        var writer = new ShotWriter(to, ShotParts.Detectors);
        for (var batch = new ShotBatch(); reader.Read(batch, 50);)
        {
            writer.Write(output, batch);
        }

        writer.Finish();
        return output.ToArray();
    }

    // Five standard deviations of the difference, and a few counts more for the Poisson tail of rare events.
    private static void AssertSameRate(string recorded, int count)
    {
        double rate = double.Parse(recorded, CultureInfo.InvariantCulture) / RecordedShots;
        double variance = Shots * rate * (1 - rate) * (1 + ((double)Shots / RecordedShots));
        Assert.Equal(rate * Shots, count, 4 + (5 * Math.Sqrt(variance)));
    }
}
