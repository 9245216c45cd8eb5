using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding.Tests.BeliefPropagation;
using FpnCompiler.Files;

namespace FpnCompiler.Decoding.Tests.Colour;

public class RestrictionTests
{
    [Theory]
    [InlineData("hcc-4-6-24", Basis.X)]
    [InlineData("hcc-4-6-24", Basis.Z)]
    [InlineData("color-5", Basis.X)]
    [InlineData("color-5", Basis.Z)]
    public void CorrectsEverySingleFault(string code, Basis basis)
    {
        DetectorErrorModel dem = Trials.Paper(code, basis, 1e-6);
        Assert.Equal(0, Trials.Failures(Decoders.Create("restriction", dem), Trials.SingleFaults(dem)));
    }

    [Fact]
    public void TheBaselineMissesSingleFaults()
    {
        DetectorErrorModel dem = Trials.Paper("hcc-4-6-24", Basis.X, 1e-6);
        Assert.NotEqual(0, Trials.Failures(Decoders.Create("restriction-baseline", dem), Trials.SingleFaults(dem)));
    }

    [Fact]
    public void BeatsItsBaseline()
    {
        DetectorErrorModel dem = Trials.Paper("hcc-4-6-24", Basis.X, 1e-3);
        ShotBatch shots = Trials.Sample(dem, 2000);
        int full = Trials.Failures(Decoders.Create("restriction", dem), shots);
        int baseline = Trials.Failures(Decoders.Create("restriction-baseline", dem), shots);
        Assert.True(full < 0.8 * baseline, $"{full} against {baseline}");
    }

    // Restriction does not reach the full distance on the 4.8.8 lattice.
    [Theory]
    [InlineData("color-5", 2)]
    [InlineData("color-488-5", 1)]
    [InlineData("hcc-4-6-120", 2)]
    public void InfersColoursAndCorrectsDataErrors(string name, int weight)
    {
        CssCode code = CssCode.Load(name);
        ImmutableArray<int>[] checks = [.. code.Checks.Where(check => check.Basis == Basis.X).Select(check => check.Qubits)];
        ImmutableArray<ImmutableArray<int>> logicals = code.Logicals(Basis.X);
        Fault Error(params int[] qubits) => new(0.001, Odd(checks, qubits), Odd(logicals, qubits));
        DetectorErrorModel Model(IEnumerable<Fault> faults) =>
            new([.. faults], [.. checks.Select(_ => ImmutableArray<double>.Empty)], code.K);

        IDecoder decoder = Decoders.Create("restriction", Model(Enumerable.Range(0, code.N).Select(q => Error(q))));
        IEnumerable<Fault> errors = Enumerable.Range(0, code.N)
            .SelectMany(a => Enumerable.Range(0, weight == 2 ? a : 0).Select(b => Error(a, b)).Append(Error(a)));
        Assert.Equal(0, Trials.Failures(decoder, Trials.SingleFaults(Model(errors))));
    }

    [Theory]
    [InlineData("error(0.1) D0 D1 D2 D3 L0")]
    [InlineData("error(0.1) D0 D1 D2 L0\nerror(0.1) D0 D1 D3\nerror(0.1) D2 D3")]
    public void RefusesWhatIsNoColourCode(string text)
    {
        var dem = DetectorErrorModel.Parse(text, "model");
        InputException refusal = Assert.Throws<InputException>(() => Decoders.Create("restriction", dem));
        Assert.Contains("relay-bp", refusal.Message, StringComparison.Ordinal);
    }

    private static ImmutableArray<int> Odd(IEnumerable<ImmutableArray<int>> supports, int[] qubits) =>
        [.. supports.Index().Where(support => qubits.Count(support.Item.Contains) % 2 == 1).Select(support => support.Index)];
}
