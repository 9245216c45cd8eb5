using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Decoding.Tests.BeliefPropagation;
using FpnCompiler.Decoding.Tests.Matching;
using FpnCompiler.Files;

namespace FpnCompiler.Decoding.Tests;

/// <summary>Circuit-sized models as other tools write them, and ours with their hints changed.</summary>
public class OtherPeoplesModelTests
{
    private static readonly Lazy<DetectorErrorModel> Surface = new(() => Trials.Paper("surface-3", Basis.Z, 4e-3));

    public static TheoryData<string> GeneralDecoders => ["auto", "mwpm", "correlated", "mwpm-classes", "relay-bp"];

    [Theory]
    [MemberData(nameof(GeneralDecoders))]
    public void FaultsThatNearlyAlwaysHappenAreAsHarmlessAsRareOnes(string name)
    {
        DetectorErrorModel rare = Surface.Value;
        Fault[] likely = [.. rare.Faults.Select(
            (fault, f) => f % 3 == 0 ? fault with { Probability = 1 - fault.Probability } : fault)];
        Fault[] certain = [.. rare.Faults.Where((_, f) => f % 5 == 0).Select(fault => fault with { Probability = 1 })];
        var dem = new DetectorErrorModel([.. likely, .. certain], rare.Coordinates, rare.ObservableCount);
        AssertNotWorse(Failures(name, dem), than: Failures(name, rare));
    }

    [Theory]
    [InlineData("surface-3")]
    [InlineData("steane")]
    [InlineData("toric-3")]
    public void WrongOrMissingHintsDoNotMakeAutoWorse(string code)
    {
        DetectorErrorModel dem = Trials.Paper(code, Basis.Z, 3e-3);
        ShotBatch shots = Trials.Sample(dem, 1000);
        HashSet<int> alone =
            [.. dem.Faults.Where(f => f is { Detectors.Length: 1, Observables: [] }).Select(f => f.Detectors[0])];
        DetectorErrorModel[] changed =
        [
            Relabelled(dem, (_, _) => []),
            Relabelled(dem, (at, _) => at.SetItem(3, 0)),
            Relabelled(dem, (at, _) => at[3] < 0 ? at.SetItem(3, at[4]) : at),
            Relabelled(dem, (at, d) => alone.Contains(d) ? at.SetItem(3, -1) : at.SetItem(3, at[3] - (at[3] % 3))),
            Relabelled(dem, (at, _) => at[3] is >= 0 and < 3 ? at.SetItem(3, -1) : at),
            Relabelled(dem, (at, _) => at.SetItem(3, at[3] >= 3 ? -1 : 1)),
            .. Enumerable.Range(0, 3).Select(seed => RandomModels.WithRandomHints(dem, new Random(seed))),
        ];
        int withTrueHints = Trials.Failures(Decoders.Create("auto", dem), shots);
        Assert.All(changed.Select(model => Trials.Failures(Decoders.Create("auto", model), shots)),
            n => AssertNotWorse(n, withTrueHints));
    }

    [Fact]
    public void BoundaryChecksMarkedAsFlagsDoNotMakeAutoWorseAmongHeralds()
    {
        // Each edge of the memory's basis gets a likelier twin with a herald, which never fires alone.
        DetectorErrorModel plain = ErrorAnalysis.ToDem(Compiler.Compile(
            CssCode.Load("surface-3"), new CompileOptions { Strategy = Strategy.Direct }).Memory(Basis.X, 1e-3));
        Fault[] edges = [.. plain.Faults.Where(fault => fault.Detectors.All(d => plain.Coordinates[d][3] == 0))];
        IEnumerable<Fault> heralded = edges.Select(
            (edge, e) => new Fault(0.1, [.. edge.Detectors, plain.DetectorCount + e], edge.Observables));
        var dem = new DetectorErrorModel(
            [.. plain.Faults, .. heralded],
            [.. plain.Coordinates, .. edges.Select(ImmutableArray<double> (_) => [0, 0, 0, 0])],
            plain.ObservableCount);
        HashSet<int> alone =
            [.. edges.Where(f => f is { Detectors.Length: 1, Observables: [] }).Select(f => f.Detectors[0])];
        AssertNotWorse(
            Failures("auto", Relabelled(dem, (at, d) => alone.Contains(d) ? [.. at[..3], -1, 0] : at)),
            than: Failures("auto", Relabelled(dem, (_, _) => [])));
    }

    [Fact]
    public void ColoursOnASurfaceCodeChangeNeitherTheDecoderNorTheExports()
    {
        DetectorErrorModel dem =
            Relabelled(Surface.Value, (at, _) => at[3] < 0 ? at : at.SetItem(3, at[3] + (at[0] % 2)));
        Assert.Equal("correlated", Decoders.Create("auto", dem).Name);
        Assert.NotNull(DemExports.Decomposed(dem));
        Assert.Null(DemExports.ForChromobius(dem));
    }

    [Fact]
    public void RestrictionRefusesColoursAndFacesThatTheFaultsContradict()
    {
        DetectorErrorModel dem = Relabelled(
            Trials.Paper("color-5", Basis.X, 1e-3),
            (at, _) => at[3] < 0 ? at : at.SetItem(3, at[3] - (at[3] % 3) + (at[0] % 2)));
        Assert.Throws<InputException>(() => Decoders.Create("restriction", dem));
        Assert.Null(DemExports.ForChromobius(dem));

        DetectorErrorModel oneFaceEach =
            Relabelled(Trials.Paper("color-5", Basis.X, 1e-3), (at, _) => at.SetItem(0, 0));
        Assert.Throws<InputException>(() => Decoders.Create("restriction", oneFaceEach));
    }

    [Theory]
    [MemberData(nameof(GeneralDecoders))]
    public void AnEdgeIsNotSplitWhereItsHalvesAreRare(string name)
    {
        const string Model = "error(0.04) D0 ^ D1; error(1e-6) D0; error(1e-6) D1; error(1e-3) D0 L0";
        Assert.Equal("L0", Models.Predict(name, Models.Parse(Model), 0));
        Assert.Equal("L0", Models.Predict(name, Models.Parse(Model + "; error(0.01) D2 D3; error(1e-3) D1 D2 D3"), 0));
    }

    /// <summary>In two rounds, checks in corners and those of the other basis can look like heralds.</summary>
    [Fact]
    public void AShortCircuitThatComesDecomposedIsMatchedOnItsOwnEdges()
    {
        Circuit circuit = Compiler
            .Compile(CssCode.Load("surface-3"), new CompileOptions { Strategy = Strategy.Direct, Rounds = 2 })
            .Memory(Basis.Z, 2e-3);
        DetectorErrorModel split = GraphlikeDecomposition.Of(
            ErrorAnalysis.ToDem(circuit, new ErrorAnalysisOptions { DecomposeChannels = true }), allowRemnants: true);
        DetectorErrorModel dem = Relabelled(split, (_, _) => []);
        IEnumerable<Fault> edges = dem.Faults.SelectMany(
            fault => fault.Parts, (fault, part) => new Fault(fault.Probability, part.Detectors, part.Observables));
        IDecoder decoder = Decoders.Create("mwpm", dem), onEdges = Decoders.Create("mwpm", dem.WithFaults([.. edges]));

        // Far noisier than the model, as devices are.
        ShotBatch shots = Trials.Sample(
            dem.WithFaults([.. dem.Faults.Select(fault => fault with { Probability = 10 * fault.Probability })]), 2000);
        ulong[] ours = new ulong[shots.Count], theirs = new ulong[shots.Count];
        for (int shot = 0; shot < shots.Count; shot++)
        {
            Assert.True(decoder.TryDecode(shots.Detectors(shot), ours.AsSpan(shot, 1)));
            Assert.True(onEdges.TryDecode(shots.Detectors(shot), theirs.AsSpan(shot, 1)));
        }

        Assert.Equal(theirs, ours);
    }

    [Fact]
    public void ACheckInACornerIsNoHeraldBesideATrueOne()
    {
        const string Triangle = "error(0.01) D0 D1; error(0.01) D0 D2; error(0.01) D1 D2; error(0.01) D0; "
            + "error(0.01) D1 L0; error(0.01) D2 L0; ";
        DetectorErrorModel dem = Models.Parse(Triangle + "error(0.05) D3; error(0.05) D1 D2 ^ D3");
        Assert.Equal([false, false, false, true], new ModelStructure(dem).Roles.Flags);
        Assert.Equal("L0", Models.Predict("mwpm", dem, 1));

        // The herald is kept, and tips the balance.
        DetectorErrorModel close = Models.Parse(
            "error(1e-6) D0 D1; error(0.01) D0 L0; error(0.01) D1; error(1e-6) D2; error(1e-6) D0 D1 ^ D2");
        Assert.Equal("L0", Models.Predict("mwpm", close, 0, 1));
        Assert.Equal("", Models.Predict("mwpm", close, 0, 1, 2));
    }

    /// <summary>It flips its edge one time in eleven, which is still far above that edge's own chance.</summary>
    [Fact]
    public void AHeraldWithManyFalseAlarmsIsUsed()
    {
        DetectorErrorModel dem = Models.Parse(
            "error(1e-6) D0 D1; error(0.01) D0 L0; error(0.01) D1; error(1e-5) D2; error(1e-6) D0 D1 ^ D2");
        Assert.Equal("L0", Models.Predict("mwpm", dem, 0, 1));
        Assert.Equal("", Models.Predict("mwpm", dem, 0, 1, 2));
    }

    [Fact]
    public void ASuggestionSplitsWhatNothingElseDoes()
    {
        DetectorErrorModel dem = Models.Parse("error(0.01) D0 D1 L0 ^ D2 D3");
        Assert.Equal("L0", Models.Predict("mwpm", dem, 0, 1, 2, 3));
        Assert.Equal("relay-bp", Decoders.Create("auto", dem).Name);
    }

    [Theory]
    [InlineData("mwpm")]
    [InlineData("correlated")]
    [InlineData("relay-bp")]
    public void HeraldsLetADistanceFiveChainSurviveFourErasures(string name)
    {
        DetectorErrorModel dem = Models.Parse(string.Join(';', Enumerable.Range(0, 5).Select(qubit =>
        {
            string flip = qubit switch { 0 => "D0 L0", 4 => "D3", _ => $"D{qubit - 1} D{qubit}" };
            string herald = $"D{4 + qubit}";
            return $"error(0.001) {flip}; error(0.02) {herald}; error(0.02) {herald} {flip}";
        })));
        Assert.Equal("L0", Models.Predict(name, dem, 3, 4, 5, 6, 7));
        Assert.Equal("", Models.Predict(name, dem, 3));
    }

    [Theory]
    [MemberData(nameof(GeneralDecoders))]
    public void GaugeDetectorsAreAsGoodAsTheirProducts(string name)
    {
        // Each detector becomes the product of three gauge detectors, which random faults flip two rows at a time.
        DetectorErrorModel products = ErrorAnalysis.ToDem(Circuit.Parse(Repetition(length: 5, rounds: 4)));
        int count = products.DetectorCount;
        IEnumerable<Fault> faults = products.Faults
            .Select((fault, f) => fault with { Detectors = [.. fault.Detectors.Select(d => (3 * d) + (f % 3))] });
        IEnumerable<Fault> gauges = Enumerable.Range(0, count).SelectMany(row => Enumerable.Range(3 * row, 2)
            .Select(d => new Fault(0.5, row + 1 < count ? [d, d + 1, d + 3, d + 4] : [d, d + 1], [])));
        var dem = new DetectorErrorModel(
            [.. faults, .. gauges], [.. Enumerable.Repeat(ImmutableArray<double>.Empty, 3 * count)], 1);
        AssertNotWorse(Failures(name, dem), than: Failures(name, products));
    }

    [Theory]
    [InlineData("mwpm", "toric-3")]
    [InlineData("correlated", "toric-3")]
    [InlineData("relay-bp", "steane")]
    public void TheCorrectionOfASingleFaultIsNearlyAlwaysThatFault(string name, string code)
    {
        DetectorErrorModel dem = Trials.Paper(code, Basis.Z, 1e-6);
        IDecoder decoder = Decoders.Create(name, dem);
        int[] tried = [.. Enumerable.Range(0, dem.Faults.Length).Where(f => f % 7 == 0)];
        int same = tried.Count(f => decoder.TryCorrect(dem.Faults[f].Detectors.AsSpan(), out ImmutableArray<int> faults)
            && faults is [int one] && dem.Faults[one].Detectors.SequenceEqual(dem.Faults[f].Detectors));
        Assert.InRange(same, 0.9 * tried.Length, tried.Length);
    }

    [Fact]
    public void ADecoderWrittenBeforeCorrectionsSaysThatItHasNone() =>
        Assert.Throws<NotSupportedException>(() => ((IDecoder)new NeverFlips()).TryCorrect([], out _));

    private static int Failures(string name, DetectorErrorModel dem) =>
        Trials.Failures(Decoders.Create(name, dem), Trials.Sample(dem, 1000));

    /// <summary>Allows three standard deviations of the difference of two counts.</summary>
    private static void AssertNotWorse(int failures, int than) =>
        Assert.InRange(failures, 0, than + (3 * Math.Sqrt(2 * (than + 1))));

    private static DetectorErrorModel Relabelled(
        DetectorErrorModel dem, Func<ImmutableArray<double>, int, ImmutableArray<double>> label) =>
        new(dem.Faults, [.. dem.Coordinates.Select(label)], dem.ObservableCount);

    private static string Repetition(int length, int rounds)
    {
        string qubits = string.Join(' ', Enumerable.Range(0, length));
        string checks = string.Join(' ', Enumerable.Range(1, length - 1).Select(q => $"Z{q - 1}*Z{q}"));
        string detectors =
            string.Concat(Enumerable.Range(1, length - 1).Select(c => $"DETECTOR rec[-{c}] rec[-{c + length - 1}]\n"));
        return $"MPP {checks}\nREPEAT {rounds} {{\nX_ERROR(0.05) {qubits}\nMPP {checks}\n{detectors}}}\n"
            + "M 0\nOBSERVABLE_INCLUDE(0) rec[-1]";
    }

    private sealed class NeverFlips : IDecoder
    {
        public string Name => "never-flips";

        public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
        {
            observables.Clear();
            return true;
        }

        public IDecoder Fork() => this;
    }
}
