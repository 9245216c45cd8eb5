using System.Globalization;
using CsCheck;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Matching;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Files;

namespace FpnCompiler.Decoding.Tests.Matching;

public class MatchingDecoderTests
{
    private const string TwoChecksAndAFlag = "detector(0,0,0,0) D0; detector(1,0,0,0) D1; detector(2,0,0,-1,0) D2; ";

    [FactNeeding("shared")]
    public void WeightsEqualThoseOfAnExactReference()
    {
        string stem = Outside.Data("matching/surface_code_rotated_memory_x_13_0.01");
        string[] Lines(string kind) => File.ReadAllLines($"{stem}_1000_shots_no_buckets_{kind}_pymatchingv0.7_exact.txt");
        (string[] weights, string[] predictions) = (Lines("weights"), Lines("predictions"));
        var dem = DetectorErrorModel.Load($"{stem}.dem");
        var model = new Decomposition(dem, new ModelStructure(dem).Roles, EdgeCuts.Suggested);
        var whole = new Subgraph(model, _ => true);
        double[] odds = new FlagTable(0, whole.Edges.Length, dem.Faults
            .SelectMany((fault, f) => whole.EdgesOf(f).Select(edge => new FlaggedFault(fault.Probability, [], [edge])))).QuietOdds;
        var matcher = new Matcher(whole.Graph(odds));
        IDecoder decoder = Decoders.Create("mwpm", dem);

        using Stream stream = File.OpenRead($"{stem}_1000_shots.b8");
        var batch = new ShotBatch();
        new ShotReader(stream, "shots", ShotFormat.B8, dem.DetectorCount, 1, ShotParts.Both).Read(batch, 1000);
        Assert.Equal(1000, batch.Count);
        ulong[] flips = [0];
        for (int shot = 0; shot < batch.Count; shot++)
        {
            Assert.True(matcher.TryMatch(batch.Detectors(shot), out ReadOnlySpan<int> edges));
            Assert.Equal(double.Parse(weights[shot], CultureInfo.InvariantCulture),
                edges.ToArray().Sum(e => Probabilities.Weight(odds[e])), 1e-5);
            Assert.True(decoder.TryDecode(batch.Detectors(shot), flips));
            Assert.Equal(predictions[shot], $"{flips[0]}");
        }
    }

    [Theory]
    [InlineData("mwpm")]
    [InlineData("mwpm-classes")]
    [InlineData("correlated")]
    public void AFlagDecidesBetweenAHookAndADataError(string name)
    {
        DetectorErrorModel dem = Models.Parse(TwoChecksAndAFlag + "error(0.001) D0 D1; error(0.002) D0 D1 D2 L0; error(0.001) D2");
        Assert.Equal("", Models.Predict(name, dem, 0, 1));
        Assert.Equal("L0", Models.Predict(name, dem, 0, 1, 2));
        Assert.Equal("", Models.Predict(name, dem, 2));
    }

    [Theory]
    [InlineData("mwpm")]
    [InlineData("correlated")]
    public void AFlagAloneCanPredictAFlip(string name) => Assert.Equal(
        "L0", Models.Predict(name, Models.Parse(TwoChecksAndAFlag + "error(0.001) D0 D1; error(0.01) D2 L0; error(0.001) D2"), 2));

    [Fact]
    public void TheMemberWithTheNearestFlagsStandsForItsClass()
    {
        // The likeliest member wins only where no other differs from the shot in fewer flags.
        DetectorErrorModel dem = Models.Parse(TwoChecksAndAFlag + "detector(3,0,0,-1,0) D3; detector(4,0,0,-1,0) D4; "
            + "error(0.1) D0 D1 L0; error(1e-9) D0 D1 D2 L1; error(1e-9) D0 D1 D3 D4 L2; error(0.01) D2; error(0.01) D3; error(0.01) D4");
        Assert.Equal("L0", Models.Predict("mwpm-classes", dem, 0, 1));
        Assert.Equal("L1", Models.Predict("mwpm-classes", dem, 0, 1, 2));
        Assert.Equal("L0", Models.Predict("mwpm-classes", dem, 0, 1, 3));
        Assert.Equal("L2", Models.Predict("mwpm-classes", dem, 0, 1, 3, 4));
        Assert.Equal("L0", Models.Predict("mwpm", dem, 0, 1, 2));
    }

    [Fact]
    public void TheOtherBasisTipsAClosePair()
    {
        DetectorErrorModel dem = Models.Parse(
            "detector(0,0,0,0) D0; detector(0,0,0,3) D1; detector(1,0,0,3) D2; "
            + "error(0.01) D0; error(0.001) D0 L0; error(0.003) D0 D1 D2 L0; error(0.003) D1 D2");
        Assert.Equal("", Models.Predict("mwpm", dem, 0, 1, 2));
        Assert.Equal("L0", Models.Predict("correlated", dem, 0, 1, 2));
        Assert.Equal("", Models.Predict("correlated", dem, 0));
        Assert.Equal("correlated", Decoders.Create("auto", dem).Name);
    }

    [Fact]
    public void WrongHintsDoNotCostDistance()
    {
        // Two faults on a ring of five. The other basis is likelier to go through D8 than D7, which hints at the far side of the ring.
        DetectorErrorModel dem = Models.Parse(
            "error(1e-9) D0 D1 L0 ^ D5 D7; error(1e-9) D1 D2 ^ D6 D7; error(2e-9) D2 D3 ^ D5 D8; error(2e-9) D3 D4 ^ D6 D8; error(1e-9) D0 D4");
        Assert.Equal("L0", Models.Predict("correlated", dem, 0, 2, 5, 6));
    }

    [Fact]
    public void AHookOfTwoEdgesCountsAsOneFault()
    {
        DetectorErrorModel dem = Models.Parse(
            "error(0.001) D0 D1 L0; error(0.001) D2 D3; error(0.003) D0 D2; error(0.003) D1 D3; error(0.001) D0 D1 L0 ^ D2 D3");
        Assert.Equal("", Models.Predict("mwpm", dem, 0, 1, 2, 3));
        Assert.Equal("L0", Models.Predict("correlated", dem, 0, 1, 2, 3));
    }

    [Fact]
    public void FlagsAreInferredWithoutCoordinates()
    {
        DetectorErrorModel dem = Models.Parse(
            "error(0.001) D0 D1; error(0.001) D1 D2; error(0.001) D0 D2; error(0.002) D0 D1 D3 L0; error(0.002) D1 D2 D3; error(0.001) D3");
        DetectorRoles roles = new ModelStructure(dem).Roles;
        Assert.Equal([3], Enumerable.Range(0, 4).Where(roles.IsFlag));
        Assert.Equal("L0", Models.Predict("mwpm", dem, 0, 1, 3));
    }

    [Fact]
    public void JointLikelihoodSumsOverTheWaysToShareOutEdges()
    {
        DetectorErrorModel dem =
            Models.Parse("error(1e-3) D0; error(2e-3) D1; error(3e-3) D2; error(4e-6) D0 D1; error(5e-6) D1 D2");
        var model = new Decomposition(dem, DetectorRoles.ObservedIn(dem, [0, 1, 0]));
        double log = JointLikelihood.Of(model).Log([], [0, 2], [1]);
        Assert.Equal(Math.Log(6e-9 + (4e-6 * 3e-3) + (5e-6 * 1e-3)), log, 0.01);
    }

    [Theory]
    [InlineData("mwpm")]
    [InlineData("mwpm-classes")]
    [InlineData("correlated")]
    public void ExplainsWhateverARandomModelProducesOrRefusesIt(string name) => Gen.Int.ForAll(
        seed =>
        {
            var random = new Random(seed);
            double[] chances = [0, 1e-300, 1e-6, 0.01, 0.1, 0.3, 0.5];
            bool labelled = random.Next(2) == 0;
            var dem = new DetectorErrorModel(
                [.. Enumerable.Range(0, 14).Select(_ => new Fault(chances[random.Next(7)], Some(7, 3), Some(2, 1)))],
                [.. Enumerable.Range(0, 7).Select(_ => labelled ? [0, 0, 0, random.GetItems([-1, 0, 3], 1)[0]] : ImmutableArray<double>.Empty)],
                2);
            IDecoder decoder;
            try
            {
                decoder = Decoders.Create(name, dem);
            }
            catch (InputException refusal)
            {
                Assert.Contains("relay-bp", refusal.Message, StringComparison.Ordinal);
                Assert.Contains(dem.Faults, fault => fault.Detectors.Length > 2);
                return;
            }

            var batch = new ShotBatch();
            new DemSampler(dem).Sample(1, 0, 50, batch);
            bool cliques = name == "mwpm-classes" && dem.Faults.Any(fault => fault.Detectors.Length > 2);
            Assert.All(Enumerable.Range(0, batch.Count), shot => Assert.True(decoder.TryDecode(batch.Detectors(shot), new ulong[1]) || cliques));

            ImmutableArray<int> Some(int range, int most) =>
                [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => random.Next(range)).Distinct().Order()];
        },
        cases: 200);
}
