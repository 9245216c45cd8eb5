namespace FpnCompiler.Circuits.Tests;

public class DetectorCoordinatesTests
{
    [Fact]
    public void ChecksAndFlagsAreWrittenAsDocumentedAndReadBack()
    {
        DetectorCoordinates check = DetectorCoordinates.Check(index: 7, round: 2, isZ: true, colour: 1);
        DetectorCoordinates flag = DetectorCoordinates.Flag(qubit: 9, phase: 1, round: 2, isZ: true);
        Assert.Equal([7, 0, 2, 4], check.ToArguments().ToArray());
        Assert.Equal([9, 1, 2, -1, 3], flag.ToArguments().ToArray());
        Assert.Equal(check, DetectorCoordinates.Parse(check.ToArguments()));
        Assert.Equal(flag, DetectorCoordinates.Parse(flag.ToArguments()));
    }

    [Theory]
    [InlineData(1.0, 2.0, 3.0)]
    [InlineData(1.0, 2.0, 3.0, 6.0)]
    [InlineData(1.0, 2.0, 3.0, 0.5)]
    [InlineData(1.0, 2.0, 3.0, -2.0)]
    public void OtherConventionsAreNotRead(params double[] coordinates) =>
        Assert.Null(DetectorCoordinates.Parse([.. coordinates]));
}
