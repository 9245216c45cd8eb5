namespace FpnCompiler.Cli.Tests;

public class CodesCommandTests
{
    [Fact]
    public void ListHasSingleCodesAndFamilies()
    {
        string output = Fpnc.Run("codes", "list").Output;
        Assert.Matches(@"hsc-4-5-160 +160 +18 +8 +6 ", output);
        Assert.Contains("surface-D", output);
    }

    [Fact]
    public void ShowGivesRanksKindAndDistances()
    {
        (int exitCode, string output, _) = Fpnc.Run("codes", "show", "hsc-4-5-60");
        Assert.Equal(0, exitCode);
        Assert.All(
            ["matchable", "X checks  24, rank 23, weight 5", "dX        6 (exact)", "dZ        4 (exact)"], line => Assert.Contains(line, output));
    }

    [Theory]
    [InlineData("a.txt", "X0,")]
    [InlineData("a.yaml", "formatVersion")]
    [InlineData("a.json", "{")]
    [InlineData("a.NPZ", "PK")]
    [InlineData("a.mtx", "%%MatrixMarket matrix coordinate complex")]
    [InlineData("hx.mtx", "%%MatrixMarket matrix coordinate integer", "hz.mtx")]
    public void ExportFollowsTheExtensionAndReadsBack(string name, string start, string? zName = null)
    {
        using var folder = new ScratchFolder();
        string[] pair = zName is null ? [] : ["--out-hz", folder[zName]];
        Assert.Equal(0, Fpnc.Run(["codes", "export", "toric-3", "--out", folder[name], .. pair]).ExitCode);
        Assert.StartsWith(start, File.ReadAllText(folder[name]));
        Assert.Equal(Fpnc.Run("codes", "export", "toric-3", "--format", "mtx"), Fpnc.Run("codes", "export", folder[name], "--format", "mtx"));
    }

    [Theory]
    [InlineData("a.mat", null, "not written as .mat")]
    [InlineData("a.npy", "npz", "not written as .npy")]
    [InlineData("a.code", null, "give --format")]
    [InlineData("a.xlsx", "tanner", "not written as .xlsx")]
    [InlineData("a.npz", "yaml", "promises the npz format")]
    [InlineData("in.yaml", null, "would be overwritten")]
    public void ExportRefusesAMisleadingNameAndItsOwnInput(string name, string? format, string cause)
    {
        const string spec = "checks: [XXXX, ZZZZ]";
        using var folder = new ScratchFolder();
        string input = folder.Write("in.yaml", spec);
        string[] options = format is null ? [] : ["--format", format];
        (int exitCode, _, string error) = Fpnc.Run(["codes", "export", input, "--out", folder[name], .. options]);
        Assert.Contains(cause, error);
        Assert.Equal((2, spec), (exitCode, File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root)))));
    }

    [Fact]
    public void ShowGivesASubsystemCodesGaugesAndStabilizers()
    {
        string output = Fpnc.Run("codes", "show", "bacon-shor-3").Output;
        Assert.Contains("X gauges  6, rank 6, weight 2", output);
        Assert.Contains("Z stabs   2, rank 2, weight 6, products of 3 gauges", output);
    }

    [Fact]
    public void SearchPrintsSpecs() =>
        Assert.Contains("n: 30, k: 8, distance: 3", Fpnc.Run("codes", "search", "5", "5", "--max-qubits", "50", "--max-length", "4").Output);

    [Fact]
    public void ABadFileGetsOneLineAndExitCodeTwo()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("bad.txt", "X0,0,1\nZ0,1,2\n");
        Assert.Equal(
            (2, "", $"error: {path}:2: Z0 anticommutes with X0 (line 1): they share an odd number of qubits (1)\n"),
            Fpnc.Run("codes", "show", path));
    }
}
