using CsCheck;
using FpnCompiler.Analysis.Tests;
using FpnCompiler.Circuits;

namespace FpnCompiler.Cli.Tests;

public sealed class DecomposeErrorsTests : IDisposable
{
    private const string Decompose = "--decompose_errors";
    private const string Ignore = "--ignore_decomposition_failures";
    private const string Block = "--block_decompose_from_introducing_remnant_edges";

    // X on qubit i fires detector i, and X on qubit 4 flips the observable.
    private const string Readout =
        "\nM 0 1 2 3 4\nDETECTOR rec[-5]\nDETECTOR rec[-4]\nDETECTOR rec[-3]\nDETECTOR rec[-2]\n"
            + "OBSERVABLE_INCLUDE(0) rec[-1]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("DEPOLARIZE2(0.1) 0 1", "D0 ^ D1")]
    [InlineData("X_ERROR(0.1) 0 1\nE(0.1) X0 X1", "D0 D1")]
    [InlineData("E(0.1) X0 X2\nE(0.1) X1 X3 X4\nE(0.1) X0 X1\nE(0.1) X2 X3\nE(0.1) X0 X1 X2 X3 X4", "D0 D2 ^ D1 D3 L0")]
    [InlineData("E(0.1) X0 X1\nE(0.1) X0 X1 X2 X4", "D0 D1 ^ D2 L0")]
    [InlineData("E(0.1) X0 X1\nE(0.1) X0 X1 X2 X4", "D0 D1 D2 L0", Block, Ignore)]
    [InlineData("E(0.1) X0 X1 X2", "D0 D1 D2", Ignore)]
    public void SplitsAsStimDescribes(string noise, string parts, params string[] flags) =>
        Assert.Contains($") {parts}\n", Dem(noise + Readout, [Decompose, .. flags]).Output);

    [Theory]
    [InlineData("E(0.1) X0 X1 X2")]
    [InlineData("E(0.1) X0 X1\nE(0.1) X0 X1 X2", Block)]
    public void NamesAnErrorThatCannotBeSplit(string noise, params string[] flags)
    {
        (int exit, _, string error) = Dem(noise + Readout, [Decompose, .. flags]);
        Assert.Equal(2, exit);
        Assert.Contains("the error D0 D1 D2 cannot be split", error);
    }

    [Fact]
    public void AModelStaysFoldedIfItsChannelsSuffice() => Assert.Contains(
        "repeat 9999",
        Dem("REPEAT 100000 {\nDEPOLARIZE2(0.1) 0 1\nMR 0 1\nDETECTOR rec[-1]\nDETECTOR rec[-2]\n}", Decompose).Output);

    [Fact]
    public void ThePartsAddUpToTheUndecomposedModel() => Gen.Int.ForAll(
        seed =>
        {
            string circuit = RandomCircuits.OfEveryGate(seed, 150).ToString();
            Models.AssertSame(
                DetectorErrorModel.Parse(Dem(circuit).Output),
                Models.Undecomposed(DetectorErrorModel.Parse(Dem(circuit, Decompose, Ignore).Output)),
                1e-9);
        },
        20);

    private (int Exit, string Output, string Error) Dem(string circuit, params string[] flags) =>
        Fpnc.Run(["dem", "--in", folder.Write("c.stim", circuit), .. flags]);
}
