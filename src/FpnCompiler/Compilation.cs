using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design;
using FpnCompiler.Lowering;
using FpnCompiler.Networks;
using FpnCompiler.Output;
using FpnCompiler.Scheduling;
using FpnCompiler.Verification;

namespace FpnCompiler;

/// <summary>A compiled code. Circuits, error models and distances are made on first use; an instance is safe to share between threads.</summary>
public sealed class Compilation
{
    // The checks unroll the circuit, so an experiment with more faults than this is checked over fewer rounds.
    private const long MostFaultsToCheck = 4_000_000;

    private readonly Lazy<MemoryExperiment>[] experiments;
    private readonly Lazy<Circuit>[] circuits;
    private readonly Lazy<DetectorErrorModel>[] models;
    private readonly Lazy<MemoryExperiment>[] checkedExperiments;
    private readonly Lazy<MemoryDistance>[] distances;
    private readonly Lazy<ImmutableArray<int>> couplerLayers;
    private readonly Lazy<string> networkText;

    internal Compilation(CompileOptions options, int rounds, ChipDesign design)
    {
        (Options, Design, Network, Schedule) = (options, design, design.Network, design.Round.Schedule);
        static Lazy<T>[] PerBasis<T>(Func<Basis, T> make) => [.. Enum.GetValues<Basis>().Select(basis => new Lazy<T>(() => make(basis)))];
        experiments = PerBasis(basis => MemoryExperiment.Lower(Code, Schedule, options.Target, basis, rounds));
        circuits = PerBasis(basis => Experiment(basis).Noisy(options.P));
        models = PerBasis(basis => ErrorAnalysis.ToDem(Memory(basis)));
        checkedExperiments = PerBasis(ExperimentToCheck);
        distances = PerBasis(SearchDistance);
        couplerLayers = new(() => Layers.ChipLayers.Assign(Network.Couplers()));
        networkText = new(() => NetworkJson.Of(this, couplerLayers.Value));
        Report = new CompileReport(Network, design.Round, Experiment(Basis.Z));
    }

    /// <summary>The code as measured, so without redundant checks if those were dropped.</summary>
    public CssCode Code => Network.Code;

    /// <summary>The options it was compiled with.</summary>
    public CompileOptions Options { get; }

    /// <summary>The qubits and couplers.</summary>
    public Network Network { get; }

    /// <summary>Its size and speed.</summary>
    public CompileReport Report { get; }

    /// <summary>The planar layers that the couplers were split into: an upper bound on the chip's thickness.</summary>
    public int ChipLayers => couplerLayers.Value.DefaultIfEmpty().Max() + 1;

    internal string NetworkText => networkText.Value;

    internal RoundSchedule Schedule { get; }

    internal ChipDesign Design { get; }

    /// <summary>The noisy memory experiment in a basis, at <paramref name="p"/> or else the options' error rate.</summary>
    public Circuit Memory(Basis basis, double? p = null) => p is { } rate ? Experiment(basis).Noisy(rate) : circuits[(int)basis].Value;

    /// <summary>The detector error model of <see cref="Memory"/> at the options' error rate.</summary>
    public DetectorErrorModel Dem(Basis basis) => models[(int)basis].Value;

    /// <summary>Bounds on the circuit distance of a memory, from a short search whose budget counts work and not time.</summary>
    public MemoryDistance Distance(Basis basis) => distances[(int)basis].Value;

    /// <summary>Has the verifier, which knows nothing of the compiler, check both memories against the network.</summary>
    public VerificationReport CheckStructure()
    {
        var reports = new VerificationReport[checkedExperiments.Length];
        Parallel.For(0, reports.Length, i =>
        {
            MemoryExperiment experiment = checkedExperiments[i].Value;
            reports[i] = Verifier.CheckStructure(NetworkText, (experiment.Noiseless, experiment.DetectorMap));
        });
        return new([.. reports.SelectMany(report => report.Checks).Distinct()], []);
    }

    /// <summary>Writes the output folder of docs/compiler.md, whole or not at all.</summary>
    /// <param name="folder">It is made if need be. Earlier output in it is replaced, and other files stay.</param>
    /// <param name="dumpPasses">Also write each stage as text, to <c>passes.txt</c>.</param>
    public void WriteTo(string folder, bool dumpPasses = false) => OutputFolder.Write(this, folder, dumpPasses);

    internal MemoryExperiment Experiment(Basis basis) => experiments[(int)basis].Value;

    private MemoryExperiment ExperimentToCheck(Basis basis)
    {
        // Three rounds hold a first, a middle and a last one, and the middle ones are all alike.
        long affordable = MostFaultsToCheck * Report.Rounds / Math.Max(1, Dem(basis).FaultCount);
        int rounds = (int)Math.Min(Report.Rounds, Math.Max(3, affordable));
        return rounds == Report.Rounds ? Experiment(basis) : MemoryExperiment.Lower(Code, Schedule, Options.Target, basis, rounds);
    }

    private MemoryDistance SearchDistance(Basis basis)
    {
        // Distance counts faults and not their odds, so a noiseless compilation is searched at the usual rate.
        MemoryExperiment experiment = checkedExperiments[(int)basis].Value;
        bool asCompiled = experiment == Experiment(basis) && Options.P > 0;
        Circuit circuit = asCompiled ? Memory(basis) : experiment.Noisy(Options.P > 0 ? Options.P : Target.CalibratedP);
        DetectorErrorModel dem = asCompiled ? Dem(basis) : ErrorAnalysis.ToDem(circuit);
        DistanceReport found = Verifier.Distance(circuit, dem, new DistanceOptions { Work = Options.Effort * DistanceOptions.DefaultWork });
        return new MemoryDistance(found.Bounds, found.Witness, experiment.Rounds);
    }
}

/// <summary>What the compiler's own short search found of a memory's circuit distance.</summary>
/// <param name="Bounds">A proven lower bound, and an upper bound.</param>
/// <param name="Witness">The faults behind the upper bound, placed on gates and replayed in the simulator.</param>
/// <param name="Rounds">The rounds of the circuit searched: fewer than were compiled if that circuit is very large.</param>
public sealed record MemoryDistance(DistanceBounds Bounds, ImmutableArray<WitnessFault> Witness, int Rounds);
