using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Tests.Matching;

public class FlaggedExportTests
{
    [Fact]
    public void ACheckThatFiresWithAFlagIsNotTakenForABoundary()
    {
        var dem = DetectorErrorModel.Parse("""
            error(0.2) D0 D1 D2
            error(0.1) D0 L0
            error(0.1) D1
            error(0.1) D2
            detector(0, 0, 0, 0) D0
            detector(5, 0, 0, -1, 0) D1
            detector(5, 0, 1, -1, 0) D2
            """);
        Fault misread = DemExports.Decomposed(dem, trustCoordinates: true)!.Faults[0];
        Assert.Equal(["0 2", "1"], misread.Components.Select(part => string.Join(' ', part.Detectors)));
    }
}
