namespace FpnCompiler.Circuits.Tests;

public class DetectorBasesTests
{
    // Two chains, D0 D2 and D1 D3, each with its own observable, and Y faults across them.
    private const string TwoChains = """
        error(0.1) D0 L0
        error(0.1) D0 D2
        error(0.1) D2
        error(0.1) D1 L1
        error(0.1) D1 D3
        error(0.1) D3
        error(0.1) D0 D1 L0 L1
        error(0.1) D0 D1 D2 D3
        error(0.1) D4
        error(0.1) D0 D2 D4

        """;

    [Fact]
    public void UnionsOfFaultsDoNotJoinBases()
    {
        var bases = DetectorBases.Infer(DetectorErrorModel.Parse(TwoChains + "error(0) D0 D1"));
        Assert.Equal([0, 1, 0, 1, 4], Enumerable.Range(0, 5).Select(bases.PartOf));
        Assert.Equal([true, true, true, true, false], bases.Observed());
        Assert.Equal([false, true, false, true, false], bases.Observed(1));
    }

    [Fact]
    public void AFaultThatIsNoUnionJoinsThem()
    {
        var bases = DetectorBases.Infer(DetectorErrorModel.Parse(TwoChains + "error(0.1) D0 D1"));
        Assert.Equal([0, 0, 0, 0, 4], Enumerable.Range(0, 5).Select(bases.PartOf));
    }
}
