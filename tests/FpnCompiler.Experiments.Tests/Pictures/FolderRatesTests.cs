using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Report;

namespace FpnCompiler.Experiments.Tests.Pictures;

/// <summary>Two noise models go under one target name, so only hashes can tell their rates apart.</summary>
public sealed class FolderRatesTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    private string Csv => folder["results.csv"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ARecompiledFolderLosesItsOldRates()
    {
        Compile(Options(measure: 1));
        Simulate(new Sweep { Inputs = [folder.Root, folder["memory_z.dem"]] }, shots: 11);
        Assert.Equal([11, 11], Shots(Read().Own));
        Assert.Empty(warnings);

        foreach (CompileOptions other in new[] { Options(measure: 5), Options(measure: 1) with { P = 0.002 } })
        {
            Compile(other);
            Assert.Empty(Read().Own);
            Assert.Empty(Read().Unchecked);
        }

        Assert.Contains("2 of the 2 tasks", warnings[0]);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.004)]
    public void OtherValuesOfPAreShownForTheSameNoiseModelOnly(double compiledP)
    {
        Compile(Options(measure: 1) with { P = compiledP });
        Simulate(new Sweep { Inputs = ["surface-3"], Compile = Options(measure: 1), P = [0.002, 0.004] }, shots: 11);
        Simulate(new Sweep { Inputs = ["surface-3"], Compile = Options(measure: 5), P = [0.003, 0.005] }, shots: 22);
        FolderRates rates = Read(Csv);
        Assert.Equal([11, 11], Shots(rates.Own));
        Assert.Empty(rates.Unchecked);

        ImmutableArray<Curve> curves = ErrorRatePlot.Curves(ResultsFile.Read([Csv]), new PlotOptions(), warnings.Add);
        Assert.Equal(
            [[0.002, 0.004], [0.003, 0.005]], curves.Select(curve => curve.Points.Select(point => point.X).ToArray()));
        Assert.Contains("different circuits", warnings[^1]);
    }

    [Fact]
    public void RowsThatSinterRewroteAreStillTiedAndItsOwnAreSetApart()
    {
        Compile(Options(measure: 1) with { P = 1e-5 });
        Simulate(new Sweep { Inputs = [folder.Root] }, shots: 11);
        Assert.Contains("1E-05", File.ReadAllText(Csv));
        File.WriteAllText(Csv, File.ReadAllText(Csv).Replace("1E-05", "1e-05") + "33,1,0,1,pymatching,ab,{},\n");
        FolderRates rates = Read(Csv);
        Assert.Equal([11], Shots(rates.Own));
        Assert.Equal([33], Shots(rates.Unchecked));
        Assert.Empty(Read().Unchecked);
    }

    private static long[] Shots(TaskResult[] tasks) => [.. tasks.Select(task => task.Shots)];

    private static CompileOptions Options(int measure) => new()
    {
        Strategy = Strategy.Direct,
        Rounds = 1,
        Target = Target.Parse(Target.Load("uniform").Yaml.Replace("  measure: 1", $"  measure: {measure}")),
    };

    private void Compile(CompileOptions options) =>
        Compiler.Compile(CssCode.Load("surface-3"), options).WriteTo(folder.Root);

    private void Simulate(Sweep sweep, long shots) => Assert.Empty(Simulation.Run(
        (sweep with { Bases = [Basis.Z], Decoders = ["mwpm"] }).Experiments(),
        new SimulationOptions { Limits = new Limits { MaxShots = shots }, Csv = Csv, Threads = 1 }).Problems);

    private FolderRates Read(params string[] named) =>
        FolderRates.Read(new CompiledFolder(folder.Root), named, warnings.Add);
}
