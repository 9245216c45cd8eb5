using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Tests.Running;

public sealed class SweepTests : IDisposable
{
    private const string Yaml = """
        formatVersion: 1
        codes: [steane, circuits/mine.stim]
        strategies: [paper, Direct]
        bases: z
        decoders: [relay-bp]
        p: [1e-3, 0.002]
        target: uniform
        rounds: 2
        redundantChecks: drop
        effort: 3
        maxShots: 1e6
        maxErrors: 1_000
        maxSeconds: 1.5
        seed: 18446744073709551615
        csv: results.csv
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryKeyIsReadAndPathsAreBesideTheFile()
    {
        (Sweep sweep, SimulationOptions options) = SweepFile.Load(folder.Write("sweep.yaml", Yaml));
        Assert.Equal(["steane", folder["circuits/mine.stim"]], sweep.Inputs.ToArray());
        Assert.Equal([Strategy.Paper, Strategy.Direct], sweep.Strategies.ToArray());
        Assert.Equal((Basis.Z, "relay-bp", 0.002), (sweep.Bases.Single(), sweep.Decoders.Single(), sweep.P[1]));
        Assert.Equal(("uniform", 2, true, 3),
            (sweep.Compile.Target.Name, sweep.Compile.Rounds, sweep.Compile.DropRedundantChecks, sweep.Compile.Effort));
        Assert.Equal(new Limits { MaxShots = 1_000_000, MaxErrors = 1000, MaxSeconds = 1.5 }, options.Limits);
        Assert.Equal((ulong.MaxValue, folder["results.csv"]), (options.Seed, options.Csv));
    }

    [Theory]
    [InlineData("formatVersion: 1", "formatVersion: 2", 1)]
    [InlineData("Direct", "dreict", 3)]
    [InlineData("[relay-bp]", "[]", 5)]
    [InlineData("0.002", "2", 6)]
    [InlineData("1e-3, 0.002", "0,5e-3", 6)]
    [InlineData("csv: results.csv", "postselect: some", 15)]
    [InlineData("maxShots", "max_shots", 11)]
    [InlineData("1e6", "0.5", 11)]
    [InlineData("1e6", "1.000", 11)]
    public void AFaultIsRefusedWithItsLine(string right, string wrong, int line) =>
        Assert.Equal(line, Assert.Throws<InputException>(() => SweepFile.Parse(Yaml.Replace(right, wrong), "sweep.yaml")).Place?.Line);

    [Fact]
    public void MutatedFilesAreReadOrRefused() => Toys.Fuzz(
        300, Yaml, text => Assert.All(SweepFile.Parse(text, folder["sweep.yaml"]).Sweep.P, p => Assert.InRange(p, 0, 0.5)));

    [Fact]
    public void EveryCombinationIsListedOnce()
    {
        var sweep = new Sweep
        {
            Inputs = ["steane", "surface-3", "steane"],
            Strategies = [Strategy.Direct, Strategy.Paper],
            P = [1e-3, 2e-3, 1e-3],
            Decoders = ["mwpm", "relay-bp"],
        };
        ImmutableArray<Experiment> experiments = sweep.Experiments();
        Assert.Equal(32, experiments.Length);
        Assert.Distinct(experiments.Select(experiment => (experiment.Decoder, experiment.Circuit().ToString())));
    }

    [Fact]
    public void AFolderBesideTheSweepWinsOverTheCatalogAndIsNoted()
    {
        string path = folder.Write("sweep.yaml", "codes: steane\nbases: z\npostselect: [0, 'coords[0]=1']\n");
        Directory.CreateDirectory(folder["steane"]);
        folder.Write("steane/memory_z.stim", Toys.Majority(0.1).Circuit().ToString());
        List<string> notes = [];
        Experiment experiment = Assert.Single(SweepFile.Load(path).Sweep.Experiments(notes.Add));
        Assert.Equal((3, "0,coords[0]=1"), (experiment.Circuit().QubitCount, experiment.PostselectedDetectors));
        Assert.Contains("in place of the catalog's code", Assert.Single(notes));
    }

    [Theory]
    [InlineData("target: paper", "target cannot be changed")]
    [InlineData("strategies: fast", "strategy cannot be changed")]
    [InlineData("effort: 1", "effort cannot be changed")]
    [InlineData("redundantChecks: keep", "redundantChecks cannot be changed")]
    [InlineData("hz: z.txt", "Z checks cannot be changed")]
    [InlineData("rounds: 3", "rounds cannot be changed from 9")]
    [InlineData("maxQubits: 50", "at most 50 qubits")]
    [InlineData("bases: [x, z]", "both bases")]
    public void AnOptionThatAFinishedCircuitWouldIgnoreIsRefused(string line, string cause)
    {
        folder.Write("r=9.stim", Toys.Majority(0.1).Circuit().ToString());
        Sweep sweep = SweepFile.Parse($"codes: r=9.stim\n{line}\n", folder["sweep.yaml"]).Sweep;
        Assert.Contains(cause, Assert.Throws<InputException>(() => sweep.Experiments()).Cause);
    }

    [Fact]
    public void AFinishedCircuitIsRunOnlyWithinTheLimitOnQubits()
    {
        var sweep = new Sweep { Inputs = [folder.Write("qubits=3.stim", Toys.Majority(0.1).Circuit().ToString())] };
        Assert.Single((sweep with { Compile = new() { MaxQubits = 3 } }).Experiments());
        Assert.Throws<InputException>(() => (sweep with { Compile = new() { MaxQubits = 2 } }).Experiments());
    }

    [Fact]
    public void ACircuitsNameGivesItsMetadata()
    {
        string path = folder.Write("d=3,p=0.1,b=X.stim", Toys.Majority(0.1).Circuit().ToString());
        Assert.Equal(
            """{"code":"d=3,b=X","d":3,"p":0.1,"b":"X","basis":null,"k":1}""",
            Assert.Single(new Sweep { Inputs = [path] }.Experiments()).Metadata.ToJsonString());
        Assert.Contains(
            "cannot be changed", Assert.Throws<InputException>(() => new Sweep { Inputs = [path], P = [0.2] }.Experiments()).Cause);
    }
}
