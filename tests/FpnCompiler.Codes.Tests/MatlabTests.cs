using static FpnCompiler.Codes.Tests.Samples;

namespace FpnCompiler.Codes.Tests;

public class MatlabTests
{
    /// <summary>
    /// SciPy's compressed savemat of n and a structure: the Steane code's sparse Hx, full Hz and name.
    /// </summary>
    internal static byte[] FromSciPy { get; } =
    [
        .. new MatWriter(bigEndian: false).Header(),
        .. Convert.FromBase64String(
            "DwAAAKsAAAB4nONjYGAQYGJgYAPSHEAMZIIBK5TPCMcsDMn5KamsQJoVKsYPxB4VIKIKSOQl5qYyMPABWQsYEOaxAg3kQTKPGYjZofph"
            + "9hhA2YxINMwdTGh8GBukTwFNjAUqDjKfkwFiLxOUZkQCID0gd95Acicbmr/R3QkybwUDDHywZ8AL0OVhfGL14dKPSx0mDfKfBQPCfyxQ"
            + "ncjxysaA8J8AlF9ckpqYB4xHADJ9GaoPAAAAJgAAAHic42NgYLAAYjYg5gBiPgYIYIXyGeGYkSEPSPNAxdmh6gAisgD9"),
    ];

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void FullAndSparseMatricesAreReadInEitherByteOrder(bool bigEndian, bool sparse) =>
        Assert.Equal(Steane, Reference.Supports(LoadFile("a.mat", new MatWriter(bigEndian).Steane(sparse))));

    [Fact]
    public void SciPysCompressedStructureIsRead() => Assert.Equal(Steane, Reference.Supports(LoadFile("a", FromSciPy)));

    [Fact]
    public void OtherVersionsAndDamageAreNamed()
    {
        var writer = new MatWriter(bigEndian: false);
        AssertRefused(() => LoadFile("a.mat", [.. writer.Header(version: 2), .. new byte[400]]), 0, "version 7.3");
        AssertRefused(() => LoadFile("a.mat", new byte[40]), 0, "not a MAT-file of version 5");
        AssertRefused(() => LoadFile("a.mat", writer.Steane(sparse: true)[..^12]), 0, "cut short");
        AssertRefused(() => LoadFile("a.mat", writer.Header()), 0, "no matrix");
    }
}
