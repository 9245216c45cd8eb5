namespace FpnCompiler.Cli.Tests;

public sealed class SimulatorCommandTests : IDisposable
{
    private const string Certain = "X_ERROR(1) 1\nM 0 1\nDETECTOR(4) rec[-2]\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(1) rec[-1]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DemPrintsTheModel() => Assert.Equal(
        (0, "error(1) D1 L1\ndetector(4) D0\ndetector D1\n", ""),
        Fpnc.Run("dem", "--in", folder.Write("c.stim", Certain), "--approximate_disjoint_errors"));

    [Fact]
    public void DemFoldsUnlessAskedToFlatten()
    {
        string circuit = folder.Write("c.stim", "REPEAT 50 {\nMR(0.1) 0\nDETECTOR rec[-1]\n}");
        Assert.Contains("repeat", Fpnc.Run("dem", "--in", circuit).Output);
        Assert.Contains("error(0.1) D49\n", Fpnc.Run("dem", "--in", circuit, "--flatten").Output);
    }

    [Theory]
    [InlineData("01\n01\n")]
    [InlineData("01\n01\n", "--sampler", "frame")]
    [InlineData("0101\n0101\n", "--append_observables")]
    [InlineData("\u0002\u0002", "--out_format=b8")]
    [InlineData("shot D1 L1\nshot D1 L1\n", "--out-format", "dets")]
    [InlineData("1,3\n1,3\n", "--out-format", "hits", "--append-observables")]
    [InlineData("\u0001\0\u0001\0", "--out-format", "R8")]
    public void SamplePrintsShots(string expected, params string[] options) =>
        Assert.Equal((0, expected, ""), Fpnc.Run(["sample", "--in", folder.Write("c.stim", Certain), "--shots", "2", .. options]));

    [Fact]
    public void SampleWritesObservablesApartAndReadsModels()
    {
        string model = folder.Write("m.dem", "error(1) D1 L1");
        Assert.Equal((0, "", ""), Fpnc.Run("sample", "--in", model, "--out", folder["d"], "--out_format", "dets", "--obs_out", folder["o"]));
        Assert.Equal(("shot D1\n", "01\n"), (File.ReadAllText(folder["d"]), File.ReadAllText(folder["o"])));
    }

    [Fact]
    public void SampleTellsAModelByItsContent() =>
        Assert.Equal((0, "01\n", ""), Fpnc.Run("sample", "--in", folder.Write("model.txt", "error(1) D1")));

    [Theory]
    [InlineData("MX 0\nDETECTOR rec[-1]", "out", "c.stim:2: detector D0 is not deterministic", "sample")]
    [InlineData("MX 0\nDETECTOR rec[-1]", "out", "c.stim:2: detector D0 is not deterministic", "sample", "--sampler", "dem")]
    [InlineData(Certain, "x.b8", "x.b8 is 01, despite its name; for b8, give --out-format b8", "sample")]
    [InlineData(Certain, "x.npy", "x.npy is 01, despite its name", "sample")]
    [InlineData(Certain, "x.json", "x.json is dem, despite its name", "dem")]
    [InlineData(Certain, "out", "--obs-out-format has no effect without --obs-out", "sample", "--obs_out_format", "b8")]
    [InlineData(Certain, "out", "no effect without --decompose-errors", "dem", "--ignore_decomposition_failures")]
    public void WhatStimAcceptsInSilenceGetsAWarning(
        string circuit, string output, string warning, params string[] command)
    {
        var run = Fpnc.Run([.. command, "--in", folder.Write("c.stim", circuit), "--out", folder[output]]);
        Assert.Equal((0, true), (run.ExitCode, File.Exists(folder[output])));
        Assert.StartsWith("warning: ", run.Error);
        Assert.Contains(warning, run.Error);
    }

    [Theory]
    [InlineData("H 0\nT 0", "c.stim:2:1: T is not supported", "dem")]
    [InlineData("", "c.stim: the circuit is empty", "dem")]
    [InlineData("MX 0\nDETECTOR rec[-1]", "if that is meant, add --allow-gauge-detectors", "dem")]
    [InlineData("MX 0\nOBSERVABLE_INCLUDE(0) rec[-1]", "c.stim:2: observable L0 is not deterministic", "sample", "--sampler", "dem")]
    [InlineData("error(0.1) D0", "c.stim: this is a detector error model; ", "dem")]
    [InlineData("error(0.1) D0", "--sampler frame needs a circuit", "sample", "--sampler", "frame")]
    [InlineData("HERALDED_ERASE(0.1) 0", "only those up to 0.05 may", "dem", "--approximate_disjoint_errors", "0.05")]
    [InlineData("E(0.1) X0\nELSE_CORRELATED_ERROR(0.5) Z0", "c.stim:2: ELSE", "dem", "--approximate_disjoint_errors=0.2")]
    [InlineData(Certain, "opposite things", "dem", "--flatten", "--fold_loops")]
    [InlineData(Certain, "ptb64 needs a multiple of 64 shots", "sample", "--out-format", "ptb64", "--shots", "65")]
    [InlineData(Certain, "--shots must not be negative", "sample", "--shots", "-1")]
    [InlineData(Certain, "--threads must be at least 1", "sample", "--threads", "0")]
    [InlineData(Certain, "there is no format 'r9'", "sample", "--out-format", "r9")]
    public void BadInputWritesNothing(string circuit, string message, params string[] command)
    {
        var run = Fpnc.Run([.. command, "--in", folder.Write("c.stim", circuit), "--out", folder["out"]]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Single(Directory.GetFiles(folder.Root));
    }
}
