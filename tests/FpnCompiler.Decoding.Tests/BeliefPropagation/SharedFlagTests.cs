using FpnCompiler.Analysis;
using FpnCompiler.Analysis.Distance;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding.BeliefPropagation;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Design.Fused;
using FpnCompiler.Design.Passes;

namespace FpnCompiler.Decoding.Tests.BeliefPropagation;

/// <summary>Models in which a flag watches a gadget of each basis.</summary>
public class SharedFlagTests
{
    private static readonly Lazy<DetectorErrorModel> Fused = new(() =>
    {
        var options = new CompileOptions { Strategy = Strategy.Compact, Rounds = 2 };
        var trees = (GadgetDesign)Compiler.Compile(CssCode.Load("hsc-5-5-30"), options).Design;
        FusedDesign design = FusedDesigns.Of(trees, new DesignContext(options.Target, 1, ShareFlags: true)).First();
        return ErrorAnalysis.ToDem(new Compilation(options, 2, design).Memory(Basis.X, 6e-3));
    });

    [Fact]
    public void TheCoordinatesSplitWhatTheFaultsJoin()
    {
        DetectorErrorModel dem = Fused.Value;
        bool?[] isZ = [.. dem.Coordinates.Select(at => DetectorCoordinates.Parse(at)!.Value.IsZ)];
        Assert.Contains(null, isZ);
        Assert.Equal(isZ.Select(z => z != true), Assert.Single(DetectorGroups.Bases(dem)).HasDetector);

        BasisModel other = new SplitModel(new ModelStructure(dem)).Other;
        Assert.Equal(isZ.Count(z => z != false), other.Checks.Length + other.Flags.Length);
    }

    [Fact]
    public void FlagsThatOnlyLackABasisAreSplitByTheFaults()
    {
        DetectorErrorModel marked = Trials.Paper("steane", Basis.X, 1e-3);
        var dem = new DetectorErrorModel(marked.Faults, [.. marked.Coordinates.Select(at => at[..4])], 1);
        Assert.Null(new ModelStructure(dem).SharedFlags);
    }

    [Fact]
    public void DecodingBasisByBasisIsAsGoodAsDecodingWhole()
    {
        ShotBatch shots = Trials.Sample(Fused.Value, 800);
        int whole = Trials.Failures(new RelayBpDecoder(new ModelStructure(Fused.Value, useCoordinates: false)), shots);
        Assert.InRange(whole, 30, 300);
        Assert.InRange(Trials.Failures(Decoders.Create("relay-bp", Fused.Value), shots), 0, 1.15 * whole);
    }

    [Fact]
    public void ACorrectionFiresTheShotsDetectors()
    {
        IDecoder decoder = Decoders.Create("relay-bp", Fused.Value);
        ShotBatch shots = Trials.Sample(Fused.Value, 20);
        for (int shot = 0; shot < shots.Count; shot++)
        {
            Assert.True(decoder.TryCorrect(shots.Detectors(shot), out ImmutableArray<int> faults));
            Symptoms sum = Symptoms.Sum([.. faults.Select(fault => Fused.Value.Faults[fault].Symptoms)]);
            Assert.Equal(shots.Detectors(shot), sum.Detectors.AsSpan());
        }
    }
}
