using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Tests.BeliefPropagation;

namespace FpnCompiler.Decoding.Tests.Matching;

/// <summary>
/// Compares with what the real PyMatching predicted; PyMatching/README.md says how that was recorded.
/// </summary>
public class PyMatchingTests
{
    private const int Shots = 400;

    public static TheoryData<string> Circuits => ["surface-3", "repetition-5", "toric-3"];

    [Theory]
    [MemberData(nameof(Circuits))]
    public void MwpmPredictsTheSameOnEveryShot(string circuit)
    {
        (DetectorErrorModel dem, ShotBatch shots) = Load(circuit);
        IDecoder decoder = Decoders.Create("mwpm", dem);
        ulong[] theirs = Predictions(circuit, "plain"), ours = new ulong[Shots];
        for (int shot = 0; shot < Shots; shot++)
        {
            Assert.True(decoder.TryDecode(shots.Detectors(shot), ours.AsSpan(shot, 1)));
        }

        Assert.Contains(theirs, prediction => prediction != 0);
        Assert.Equal(theirs, ours);
    }

    [Theory]
    [MemberData(nameof(Circuits))]
    public void CorrelatedFailsNoMoreOften(string circuit)
    {
        (DetectorErrorModel dem, ShotBatch shots) = Load(circuit);
        int theirs =
            Predictions(circuit, "correlated").Where((flips, shot) => flips != shots.Observables(shot)[0]).Count();
        Assert.InRange(Trials.Failures(Decoders.Create("correlated", dem), shots), 0, theirs + Math.Sqrt(theirs));
    }

    private static string PathOf(string file) =>
        Path.Combine(Outside.Root, "tests", "FpnCompiler.Decoding.Tests", "Matching", "PyMatching", file);

    private static ulong[] Predictions(string circuit, string mode) =>
        [.. File.ReadLines(PathOf($"{circuit}.{mode}.01"))
            .Select(bits => Convert.ToUInt64(string.Concat(bits.Reverse()), 2))];

    private static (DetectorErrorModel, ShotBatch) Load(string circuit)
    {
        var dem = DetectorErrorModel.Load(PathOf($"{circuit}.dem"));
        using Stream stream = File.OpenRead(PathOf($"{circuit}.dets"));
        var shots = new ShotBatch();
        new ShotReader(stream, circuit, ShotFormat.Dets, dem.DetectorCount, dem.ObservableCount, ShotParts.Both)
            .Read(shots, Shots);
        return (dem, shots);
    }
}
