using CsCheck;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding.BeliefPropagation;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Tests.BeliefPropagation;

public class RelayBpTests
{
    private const int Detectors = 7;

    // Faults as a mask of detectors and a probability, and a shot as a mask.
    private static readonly Gen<((int Mask, double P)[] Faults, int Shot)> SmallProblems = Gen.Select(
        Gen.Select(Gen.Int[1, (1 << Detectors) - 1], Gen.Double[0.001, 0.3]).Array[1, 11], Gen.Int[0, (1 << Detectors) - 1]);

    [Theory]
    [InlineData(60, 12, 200)]
    [InlineData(1, 1, 0)]
    [InlineData(1, 1, int.MaxValue)]
    public void ExplainsAShotExactlyWhenBruteForceCan(int legs, int legLength, int order) => SmallProblems.ForAll(problem =>
    {
        var options = new RelayOptions { MaxLegs = legs, LegLength = legLength, StatisticsOrder = order };
        int? chosen = ChosenFaults(problem.Faults, problem.Shot, options);
        Assert.Equal(Explanations(problem.Faults, problem.Shot).Any(), chosen is not null);
        if (chosen is int set)
        {
            Assert.Contains(set, Explanations(problem.Faults, problem.Shot));
        }
    }, cases: 200);

    [Fact]
    public void NearlyAlwaysFindsTheLikeliestExplanation()
    {
        int solvable = 0, likeliest = 0;
        SmallProblems.ForAll(problem =>
        {
            if (ChosenFaults(problem.Faults, problem.Shot, new RelayOptions()) is int set)
            {
                double Cost(int faults) => Members(faults).Sum(f => Math.Log((1 - problem.Faults[f].P) / problem.Faults[f].P));
                solvable++;
                likeliest += Cost(set) < Explanations(problem.Faults, problem.Shot).Min(Cost) + 0.05 ? 1 : 0;
            }
        }, cases: 300);

        Assert.True(solvable > 100 && likeliest >= 0.95 * solvable, $"{likeliest} of {solvable}");
    }

    [Fact]
    public void TheFallbackCrossesAChainTooLongForBeliefs()
    {
        string chain = string.Concat(Enumerable.Range(0, 300).Select(d => $"error(0.01) D{d} D{d + 1}{(d == 150 ? " L0" : "")}\n"));
        var decoder = Relay(DetectorErrorModel.Parse(chain, "chain"), new RelayOptions { MaxLegs = 1, LegLength = 1 });
        ulong[] observables = [0];
        Assert.True(decoder.TryDecode([0, 300], observables));
        Assert.Equal(1UL, observables[0]);
        Assert.False(decoder.TryDecode([0], observables));
    }

    [Theory]
    [InlineData(new[] { 0 }, 0UL)]
    [InlineData(new[] { 0, 1 }, 1UL)]
    public void TheOtherBasisDecidesBetweenTwoFaults(int[] fired, ulong expected)
    {
        var dem = DetectorErrorModel.Parse("error(0.02) D0\nerror(0.001) D0 L0\nerror(0.001) D1\nerror(0.005) D0 D1 L0", "y");
        Assert.Equal([true, false], DetectorBases.Infer(dem).Observed());
        ulong[] observables = [0];
        Assert.True(Relay(dem).TryDecode(fired, observables));
        Assert.Equal(expected, observables[0]);
    }

    [Fact]
    public void GivesUpWhenOnlyTheOtherBasisHasNoExplanation() => Assert.False(
        Relay(DetectorErrorModel.Parse("error(0.1) D0 L0\nerror(0.1) D1 D2", "two")).TryDecode([0, 1], new ulong[1]));

    [Fact]
    public void FindsTheBasesThatTheCoordinatesName()
    {
        DetectorErrorModel dem = Trials.Paper("color-5", Basis.X, 1e-3);
        Assert.Equal(
            dem.Coordinates.Select(at => at[3] < 0 ? at[4] == 0 : at[3] < 3), DetectorBases.Infer(dem).Observed());
    }

    [Theory]
    [InlineData("steane")]
    [InlineData("color-5")]
    [InlineData("hcc-4-6-24")]
    public void IsAutosChoiceAndCorrectsEverySingleFault(string code)
    {
        DetectorErrorModel dem = Trials.Paper(code, Basis.X, 1e-6);
        IDecoder decoder = Decoders.Create("auto", dem);
        Assert.Equal("relay-bp", decoder.Name);
        Assert.Equal(0, Trials.Failures(decoder, Trials.SingleFaults(dem)));
    }

    [Theory]
    [InlineData("steane")]
    [InlineData("color-5")]
    public void AutoKnowsASmallColourCodeWithoutCoordinates(string code)
    {
        DetectorErrorModel dem = Trials.Paper(code, Basis.X, 1e-3);
        var bare = new DetectorErrorModel(dem.Faults, [.. dem.Coordinates.Select(_ => ImmutableArray<double>.Empty)], dem.ObservableCount);
        Assert.Equal("relay-bp", Decoders.Create("auto", bare).Name);
    }

    [Fact]
    public void TheOtherBasisHelpsABicycleCode()
    {
        int Failures(bool withXDetectors)
        {
            DetectorErrorModel dem = ErrorAnalysis.ToDem(Circuit.Parse(new BicycleCircuit(6, 6).Text(3, 0.005, withXDetectors), "bb-72"));
            Assert.Equal(12, dem.ObservableCount);
            return Trials.Failures(Relay(dem), Trials.Sample(dem, 400));
        }

        (int both, int one) = (Failures(true), Failures(false));
        Assert.True(both < 0.7 * one, $"{both} with both bases, {one} with one");
    }

    [Fact]
    public void DecodesTheGrossCodeAtItsPublishedNoise()
    {
        string circuit = new BicycleCircuit(12, 6).Text(12, 0.003);
        Assert.Equal(circuit, File.ReadAllText(Path.Combine(Outside.Root, "examples", "bb-144-depth-7.stim")));
        DetectorErrorModel dem = ErrorAnalysis.ToDem(Circuit.Parse(circuit, "bb-144"));

        // 936 by 8784 is the known size of this circuit's matrix in one basis.
        BasisModel memory = new SplitModel(new ModelStructure(dem)).Memory;
        Assert.Equal((936, 8784), (memory.Checks.Length, memory.Symptoms.Length));
        Assert.Equal(0, Trials.Failures(Relay(dem), Trials.Sample(dem, 200)));
    }

    [Theory]
    [InlineData("relay-bp")]
    [InlineData("restriction")]
    [InlineData("restriction-baseline")]
    public void AShotsResultIsItsOwnAndCostsNoAllocation(string name)
    {
        DetectorErrorModel dem = Trials.Paper("hcc-4-6-24", Basis.X, 3e-3);
        ShotBatch shots = Trials.Sample(dem, 300);
        IDecoder decoder = Decoders.Create(name, dem), fork = decoder.Fork();
        ulong[] forwards = new ulong[shots.Count], backwards = new ulong[shots.Count];
        for (int shot = 0; shot < shots.Count; shot++)
        {
            Assert.True(decoder.TryDecode(shots.Detectors(shot), forwards.AsSpan(shot, 1)));
            Assert.True(fork.TryDecode(shots.Detectors(shots.Count - 1 - shot), backwards.AsSpan(shots.Count - 1 - shot, 1)));
        }

        Assert.Equal(forwards, backwards);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Trials.Failures(decoder, shots);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static IEnumerable<int> Members(int set) => Enumerable.Range(0, 31).Where(bit => ((set >> bit) & 1) != 0);

    private static IEnumerable<int> Explanations((int Mask, double P)[] faults, int shot) =>
        Enumerable.Range(0, 1 << faults.Length).Where(set => Members(set).Aggregate(0, (sum, f) => sum ^ faults[f].Mask) == shot);

    /// <summary>Each fault flips an observable of its own, so the prediction names the faults chosen.</summary>
    private static RelayBpDecoder Relay(DetectorErrorModel dem, RelayOptions? options = null) =>
        new(new ModelStructure(dem), options);

    private static int? ChosenFaults((int Mask, double P)[] faults, int shot, RelayOptions options)
    {
        var dem = new DetectorErrorModel(
            [.. faults.Select((fault, f) => new Fault(fault.P, [.. Members(fault.Mask)], [f]))],
            [.. Enumerable.Repeat(ImmutableArray<double>.Empty, Detectors)], faults.Length);
        ulong[] observables = [0];
        return Relay(dem, options).TryDecode([.. Members(shot)], observables) ? (int)observables[0] : null;
    }
}
